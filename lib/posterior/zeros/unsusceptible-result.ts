import { formatNumber, formatPercent, listSome } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import type { Estimate } from '../estimate.js';
import { modeWarnings } from '../estimates/modes.js';
import { unsusceptibleFigure } from './unsusceptible-figure.js';
import type { PriorAndPosteriorRow, UnsusceptibleAnswer } from './unsusceptible.js';

/** The share's 95% interval is over 25 points wide, or runs from a small share to three times that and over 15%. */
const hardlyIdentified = ({ lower, upper }: Estimate): boolean =>
  upper - lower > 0.25 || upper > Math.max(0.15, 3 * lower);
/** The data add little to a prior when they leave more than this of its SD. */
const LITTLE_LEARNT = 0.7;

const span = (lower: number, upper: number): string => `${formatPercent(lower)} to ${formatPercent(upper)}`;

function shareWarnings(share: Estimate): Warning[] {
  if (!hardlyIdentified(share)) return [];
  return [
    warning(
      'shareUnidentified',
      `The data hardly identify the unsusceptible share: it may be anything from ${span(share.lower, share.upper)}. ` +
        'People who cannot have events look much like people with a low rate, so these probabilities lean on the ' +
        'prior. Do not use them to label anyone; report counterfactual(), which does not need to tell the two apart.',
    ),
  ];
}

export function unsusceptibleResult(answer: UnsusceptibleAnswer): Result<PriorAndPosteriorRow> {
  const { fit, rows } = answer;
  const [share, ...slopes] = rows;
  const headline =
    `Unsusceptible share: ${formatPercent(share.mean)} (95% interval ${span(share.lower, share.upper)}; ` +
    `under the prior, ${span(share.priorLower, share.priorUpper)}).`;
  const vague = slopes.filter(({ sdRatio }) => sdRatio > LITTLE_LEARNT);
  const little = `The data hardly narrow ${listSome(vague.map(({ name }) => name))}: the posterior keeps over ${formatPercent(LITTLE_LEARNT)} of the prior's SD.`;
  return new Result<PriorAndPosteriorRow>({
    title: 'Structural zeros: prior against posterior',
    rows,
    columns: [
      ...['name', 'mean', 'lower', 'upper', 'priorLower', 'priorUpper'].map((key) => ({ key })),
      { key: 'sdRatio', format: (ratio) => formatNumber(ratio, 2) },
    ],
    notes: [headline, ...(vague.length > 0 ? [little] : [])],
    warnings: [...fit.doubts, ...shareWarnings(share), ...modeWarnings(fit)],
    plot: () => unsusceptibleFigure(answer, headline),
  });
}
