import { pooled } from '../../math/convergence.js';
import { kernelDensity } from '../../math/density.js';
import { mean, sd } from '../../math/statistics.js';
import type { Normal } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import type { Stage } from '../work.js';
import { zeroChances } from './chances.js';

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

export interface Learning {
  name: string;
  prior: ArrayLike<number>;
  posterior: ArrayLike<number>;
  /** The prior's density, where it has a closed form. */
  priorDensity?: (value: number) => number;
}

/** Both lists have the share first, and then the slopes. */
export interface UnsusceptibleAnswer {
  fit: Fitted;
  rows: PriorAndPosteriorRow[];
  quantities: Learning[];
}

const PRIOR_DRAWS = 2000;

function rowOf({ name, prior, posterior }: Learning): PriorAndPosteriorRow {
  const { lower, upper } = estimate(prior);
  return { name, ...estimate(posterior), priorLower: lower, priorUpper: upper, sdRatio: sd(posterior) / sd(prior) };
}

/** Sets the prior of logistic structural zeros against their posterior: `answer()` is ready once the stage has run. */
export function priorAndPosterior(fit: Fitted, draws: readonly Draw[]): Stage & { answer: () => UnsusceptibleAnswer } {
  const { zero, priors } = fit.design;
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
  const chances = zeroChances(fit.design);
  const share = (intercept: number, values: Float64Array): number =>
    mean(chances({ zeroIntercept: Float64Array.of(intercept), zero: values }));
  return {
    count: Math.max(PRIOR_DRAWS, draws.length),
    step(s) {
      if (s < PRIOR_DRAWS) prior.push(share(from(priors.zeroIntercept), priorSlopes[s]));
      if (s < draws.length) posterior.push(share(draws[s].zeroIntercept[0], draws[s].zero));
    },
    answer() {
      const quantities = [{ name: 'share', prior, posterior }, ...slopes];
      return { fit, rows: quantities.map(rowOf), quantities };
    },
  };
}
