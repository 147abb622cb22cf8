import { maximise, type Maximum, type Objective } from '../../math/maximise.js';
import { sd, sum } from '../../math/statistics.js';
import type { Design } from '../../model/design.js';
import { JointFrailtyLikelihood } from './likelihood.js';
import type { ParameterLayout } from './parameters.js';
import type { FrailtyFamily } from './spec.js';

export interface JointFrailtyMaximum extends Maximum {
  layout: ParameterLayout;
  /** The baselines' time unit. */
  reference: number;
  evaluations: number;
}

/** No covariate effects, the crude rates, and a Weibull shape from the spread of the log death times. */
function startingValues(design: Design, likelihood: JointFrailtyLikelihood): Float64Array {
  const { layout } = likelihood;
  const x = new Float64Array(layout.cluster.onRate);
  const spread = sd(design.subjects.filter(({ died }) => died).map(({ followUp }) => Math.log(followUp)));
  x[layout.death.logShape] = spread > 1 ? -Math.log(spread) : 0;
  for (const part of ['recurrent', 'death'] as const) {
    const process = likelihood[part];
    process.update(x);
    x[layout[part].intercept] = Math.log(sum(process.counts) / sum(process.cumulative));
  }
  x[layout.participant.onRate] = 1;
  x[layout.participant.onDeath] = 0.2;
  return x;
}

/**
 * Maximises the likelihood without the cluster frailty, which is cheap, and from there with it.
 * `pause` is awaited before each evaluation, with a rough share of the work done; it may throw to cancel.
 */
export async function maximiseLikelihood(
  design: Design,
  family: FrailtyFamily,
  pause?: (fraction: number) => Promise<void>,
): Promise<JointFrailtyMaximum> {
  const likelihood = new JointFrailtyLikelihood(design, family);
  const { layout, reference } = likelihood;
  const nested = design.clusters > 1;
  let evaluations = 0;
  let work = 0;
  const objective: Objective = async (x, gradient) => {
    evaluations++;
    work += nested && x.length === layout.cluster.onRate ? 0.1 : 1;
    await pause?.(1 - Math.exp(-work / (2 * x.length)));
    return likelihood.evaluate(x, gradient);
  };
  let maximum = await maximise(objective, startingValues(design, likelihood));
  if (nested) maximum = await maximise(objective, Float64Array.of(...maximum.x, 0.2, 0.1), maximum.information);
  return { ...maximum, layout, reference, evaluations };
}
