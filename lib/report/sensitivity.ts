// How far the answer moves with drop-out and with the priors.
import { formatNumber } from '../base/format.js';
import { warning } from '../base/warning.js';
import { intervalName } from '../posterior/estimate-result.js';
import type { Estimate } from '../posterior/estimate.js';
import type { Comparison, Findings } from './findings.js';
import { isOfTheMedian, warningsOf, type Blocks } from './sections.js';
import { against, spanOf, withInterval } from './wording.js';

function dropOut({ answer, result, tipping }: Comparison, k: number): Blocks {
  const heading = { heading: `Drop-out: ${against(answer)}` };
  if ('reason' in tipping) return [heading, `The tipping point is left out. ${tipping.reason}`];
  const own = tipping.doubts.filter(({ text }) => !result.doubts.some((one) => one.text === text));
  const shared = result.doubts.some(isOfTheMedian) ? [`The warnings of section ${k + 2} hold here too.`] : [];
  const found = [heading, [...tipping.notes.slice(0, 2), ...shared].join(' '), ...warningsOf(own)];
  if (tipping.tippingPoint === null) return found;
  const figure = tipping.plot().setDoubts([]);
  figure.layout.height = 320;
  return [...found, figure];
}

const side = ({ lower, upper }: Estimate): string =>
  upper < 1 ? 'lies below 1' : lower > 1 ? 'lies above 1' : 'holds 1';

function priors({ posterior, comparisons, refits }: Findings): Blocks {
  if (refits.length === 0)
    return [
      { heading: 'The priors' },
      'The model was not refitted under other priors. To have that done, set `sensitivity`.',
    ];
  const answers = comparisons.map(({ answer }) => answer);
  const own = answers.map(({ curves, headline }) => curves.at('ratio', headline));
  const fits = [{ priors: 'As fitted', posterior, ratios: own }, ...refits];
  const failed = refits.filter((one) => !one.posterior.fitted.verdict.converged).length;
  const verdicts = answers.flatMap((answer, k): Blocks => {
    const medians = fits.map(({ ratios }) => ratios[k].median);
    const range = `${against(answer)}: the median runs from ${formatNumber(Math.min(...medians))} to ${formatNumber(Math.max(...medians))}`;
    const changed = refits.filter(({ ratios }) => side(ratios[k]) !== side(own[k])).length;
    if (changed === 0) return [`${range}, and every interval ${side(own[k])}.`];
    const text = `The conclusion on ${against(answer)} depends on the priors: the interval ${side(own[k])} as fitted, but not in ${changed} of the ${refits.length} refits. Report the range.`;
    return [`${range}.`, { warning: warning('dependsOnPriors', text) }];
  });
  const unsound = `${failed} of the ${refits.length} refits under other priors did not converge. Do not report those rows; sample them for longer.`;
  return [
    {
      heading: `The marginal rate ratio ${spanOf(answers[0])} under other priors, with its ${intervalName(answers[0].curves.level)}`,
    },
    ...(failed > 0 ? warningsOf([warning('refitsNotConverged', unsound)]) : []),
    {
      rows: fits.map(({ priors, posterior, ratios }) => ({
        ...{ priors, converged: posterior.fitted.verdict.converged },
        ...ratios.map((ratio) => withInterval(ratio.median, ratio)),
      })),
      columns: [
        { key: 'priors' },
        ...answers.map((one, k) => ({ key: String(k), label: against(one) })),
        { key: 'converged' },
      ],
    },
    ...verdicts,
  ];
}

export const sensitivity = (findings: Findings): Blocks =>
  findings.comparisons.length === 0
    ? []
    : [...warningsOf(findings.posterior.fitted.doubts), ...findings.comparisons.flatMap(dropOut), ...priors(findings)];
