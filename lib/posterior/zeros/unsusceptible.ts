import { axis, colour, GREY, panels, plain, translucent, type Panel } from '../../display/charts.js';
import { formatNumber, formatPercent, listSome } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { pooled } from '../../math/convergence.js';
import { bandwidthFor, evenlySpaced, kernelDensity } from '../../math/density.js';
import { mean, sd } from '../../math/statistics.js';
import type { Normal } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { zeroChances } from '../linear.js';
import { modeWarnings } from '../estimates/modes.js';
import type { Stage } from '../work.js';

/** The posterior of one quantity of the structural zeros, beside its prior. Intervals are 95%. */
export interface PriorAndPosteriorRow extends Estimate {
  /** `share`, the mean chance of being unsusceptible, or a slope such as `zero[treat]`. */
  name: string;
  /** The lower end of the prior's interval. */
  priorLower: number;
  /** The upper end of the prior's interval. */
  priorUpper: number;
  /** The posterior SD over the prior SD: near 1 when the data add little. */
  sdRatio: number;
}

interface Learning {
  name: string;
  prior: ArrayLike<number>;
  posterior: ArrayLike<number>;
  /** The prior's density, where it has a closed form. */
  priorDensity?: (value: number) => number;
}

const PRIOR_DRAWS = 2000;
/** The share's 95% interval is over 25 points wide, or runs from a small share to three times that and over 15%. */
const hardlyIdentified = ({ lower, upper }: Estimate): boolean =>
  upper - lower > 0.25 || upper > Math.max(0.15, 3 * lower);
/** The data add little to a prior when they leave more than this of its SD. */
const LITTLE_LEARNT = 0.7;

function densityPanel({ name, prior, posterior, priorDensity }: Learning): Panel {
  const ends = [prior, posterior].map((draws) => estimate(draws, 0.995));
  const [from, to] =
    name === 'share' ? [0, 1] : [Math.min(...ends.map((e) => e.lower)), Math.max(...ends.map((e) => e.upper))];
  const fine = evenlySpaced(ends[1].lower, ends[1].upper, 60);
  const x = [...evenlySpaced(from, to, 80), ...fine].sort((a, b) => a - b);
  const density = (draws: ArrayLike<number>): number[] => {
    // A share is mirrored at 0 and 1, so that no density is lost beyond them.
    const images = name === 'share' ? [x, x.map((v) => -v), x.map((v) => 2 - v)] : [x];
    const parts = images.map((points) => kernelDensity(draws, points, bandwidthFor(draws)));
    return x.map((_, k) => parts.reduce((total, part) => total + part[k], 0));
  };
  const line = { type: 'scatter', mode: 'lines', x };
  const filled = { fill: 'tozeroy', fillcolor: translucent(colour(0), 0.2) };
  return {
    data: [
      {
        ...line,
        name: 'Prior',
        y: priorDensity ? x.map(priorDensity) : density(prior),
        line: { color: GREY, dash: 'dash' },
      },
      { ...line, ...filled, name: 'Posterior', y: density(posterior), line: { color: colour(0) } },
    ],
    layout: {
      title: { text: name === 'share' ? 'Unsusceptible share' : plain(name) },
      xaxis: axis(name === 'share' ? 'Share of participants' : 'Log odds ratio'),
      yaxis: axis('Density', { rangemode: 'tozero' }),
    },
  };
}

function describe(fit: Fitted, quantities: Learning[]): Result<PriorAndPosteriorRow> {
  const rows = quantities.map(({ name, prior, posterior }) => {
    const { lower, upper } = estimate(prior);
    return { name, ...estimate(posterior), priorLower: lower, priorUpper: upper, sdRatio: sd(posterior) / sd(prior) };
  });
  const [share, ...slopes] = rows;
  const span = (lower: number, upper: number): string => `${formatPercent(lower)} to ${formatPercent(upper)}`;
  const headline =
    `Unsusceptible share: ${formatPercent(share.mean)} (95% interval ${span(share.lower, share.upper)}; ` +
    `under the prior, ${span(share.priorLower, share.priorUpper)}).`;
  const vague = slopes.filter(({ sdRatio }) => sdRatio > LITTLE_LEARNT);
  const warnings = [...fit.doubts];
  if (hardlyIdentified(share)) {
    warnings.push(
      `The data hardly identify the unsusceptible share: it may be anything from ${span(share.lower, share.upper)}. ` +
        'People who cannot have events look much like people with a low rate, so these probabilities lean on the ' +
        'prior. Do not use them to label anyone; report counterfactual(), which does not need to tell the two apart.',
    );
  }
  const little = `The data hardly narrow ${listSome(vague.map(({ name }) => name))}: the posterior keeps over ${formatPercent(LITTLE_LEARNT)} of the prior's SD.`;
  return new Result<PriorAndPosteriorRow>({
    title: 'Structural zeros: prior against posterior',
    rows,
    columns: [
      ...['name', 'mean', 'lower', 'upper', 'priorLower', 'priorUpper'].map((key) => ({ key })),
      { key: 'sdRatio', format: (ratio) => formatNumber(ratio, 2) },
    ],
    notes: [headline, ...(vague.length > 0 ? [little] : [])],
    warnings: [...warnings, ...modeWarnings(fit)],
    plot: () =>
      panels(quantities.map(densityPanel), {
        title: 'What the data say about structural zeros',
        columns: Math.min(2, quantities.length),
        rowHeight: 190,
        caption: `${headline} Where the two curves are alike, the answer comes from the prior.`,
      }),
  });
}

/** Sets the prior of logistic structural zeros against their posterior: `result()` is ready once the stage has run. */
export function priorAndPosterior(
  fit: Fitted,
  draws: readonly Draw[],
): Stage & { result: () => Result<PriorAndPosteriorRow> } {
  const { zero, priors, subjects } = fit.design;
  const random = fit.random('prior of the structural zeros');
  const from = (normal: Normal): number => normal.mean + normal.sd * random.normal();
  const priorSlopes = Array.from({ length: PRIOR_DRAWS }, () => Float64Array.from(priors.zero, from));
  const [prior, posterior]: number[][] = [[], []];
  const slopes = zero.columns.map(({ name, scale }, k): Learning => {
    const [centre, spread] = [priors.zero[k].mean / scale, priors.zero[k].sd / scale];
    return {
      name: `zero[${name}]`,
      prior: priorSlopes.map((values) => values[k] / scale),
      posterior: pooled(fit.reported.get(`zero[${name}]`)!),
      priorDensity: (value) => kernelDensity([centre], [value], spread)[0],
    };
  });
  const chances = new Float64Array(subjects.length);
  const share = (intercept: number, values: Float64Array): number => {
    zeroChances(fit.design, intercept, values, chances);
    return mean(chances);
  };
  return {
    count: Math.max(PRIOR_DRAWS, draws.length),
    step(s) {
      if (s < PRIOR_DRAWS) prior.push(share(from(priors.zeroIntercept), priorSlopes[s]));
      if (s < draws.length) posterior.push(share(draws[s].zeroIntercept[0], draws[s].zero));
    },
    result: () => describe(fit, [{ name: 'share', prior, posterior }, ...slopes]),
  };
}
