import { Curves } from '../curves/curves.js';
import type { Outcomes } from '../curves/outlook.js';
import { checkFrom, checkTimes, withPlottedTimes, type FromOption } from '../curves/times.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, WORK, type LevelOption, type WorkOptions } from '../options.js';
import { work } from '../work.js';
import { armsOf } from './arms.js';
import { contrastOf, type Contrast, type ContrastOptions } from './contrast.js';
import { checkOver, PopulationWeights, type OverOption } from './population.js';
import { movesSurvival, reachOf, type Reach } from './reach.js';

/** What to compare, in whom, and when. */
export interface CounterfactualOptions extends ContrastOptions, OverOption, FromOption, LevelOption, WorkOptions {
  /** Times since entry, in the data's unit. A few round times within follow-up unless set. */
  times?: readonly number[];
}

/**
 * `control` and `treated` are events per person by a time, allowing for death, and `prevented` is events prevented per
 * 1,000 people. `rmst` is the restricted mean survival time, and `whileAlive` the events per unit of time alive.
 * Differences are treated less control, and ratios treated over control.
 */
export type CounterfactualQuantity =
  | 'control'
  | 'treated'
  | 'difference'
  | 'ratio'
  | 'prevented'
  | `${'survival' | 'rmst'}${'Control' | 'Treated' | 'Difference'}`
  | `whileAlive${'Control' | 'Treated' | 'Ratio'}`;

export interface CounterfactualAnswer {
  fit: Fitted;
  contrast: Contrast;
  reach: Reach;
  curves: Curves<CounterfactualQuantity>;
  /** The times that were asked for. */
  times: number[];
  /** Where the averages are over the population. */
  population?: PopulationWeights;
}

/** Whether a quantity compares what the model does not let the treatment change, and so is no finding. */
export function isAssumed({ fit, reach }: CounterfactualAnswer, quantity: CounterfactualQuantity): boolean {
  const [rate, survival] = [reach.recurrent || reach.zero, movesSurvival(fit.design, reach)];
  if (['difference', 'ratio', 'prevented'].includes(quantity)) return !rate && !survival;
  if (['survivalDifference', 'rmstDifference'].includes(quantity)) return !survival;
  return quantity === 'whileAliveRatio' && !rate;
}

function record({ fit, curves }: CounterfactualAnswer, s: number, control: Outcomes, treated: Outcomes): void {
  curves.record('control', s, (t) => control.events[t]);
  curves.record('treated', s, (t) => treated.events[t]);
  curves.record('difference', s, (t) => treated.events[t] - control.events[t]);
  curves.record('ratio', s, (t) => treated.events[t] / control.events[t]);
  curves.record('prevented', s, (t) => 1000 * (control.events[t] - treated.events[t]));
  if (!fit.design.structure.terminal) return;
  for (const name of ['survival', 'rmst'] as const) {
    curves.record(`${name}Control`, s, (t) => control[name][t]);
    curves.record(`${name}Treated`, s, (t) => treated[name][t]);
    curves.record(`${name}Difference`, s, (t) => treated[name][t] - control[name][t]);
  }
  const whileAlive = ({ events, rmst }: Outcomes, t: number): number => events[t] / rmst[t];
  curves.record('whileAliveControl', s, (t) => whileAlive(control, t));
  curves.record('whileAliveTreated', s, (t) => whileAlive(treated, t));
  curves.record('whileAliveRatio', s, (t) => whileAlive(treated, t) / whileAlive(control, t));
}

/** `curveTimes` adds to the times asked for, starting from `from`. A caller that draws no figure saves time by adding no more. */
export async function counterfactual(
  fit: Fitted,
  column: string,
  options: CounterfactualOptions = {},
  curveTimes: (asked: number[], from: number) => number[] = withPlottedTimes,
): Promise<CounterfactualAnswer> {
  const level = checkedLevel('counterfactual', options, [
    'times',
    'from',
    'control',
    'treated',
    'subgroup',
    'over',
    'level',
    ...WORK,
  ]);
  const { design } = fit;
  const contrast = contrastOf(fit, column, options);
  const from = checkFrom(fit, options);
  const times = checkTimes(fit, options.times, from);
  const allTimes = curveTimes(times, from);
  const arms = armsOf(design, contrast, allTimes);

  const draws = fit.thinned(options.draws);
  const population = checkOver(options) === 'population' ? new PopulationWeights(fit, contrast.members) : undefined;
  const equalWeights = new Float64Array(contrast.members.length).fill(1);
  const answer: CounterfactualAnswer = {
    fit,
    contrast,
    reach: reachOf(design, contrast),
    times,
    population,
    curves: new Curves(allTimes, draws.length, level),
  };
  const random = fit.random('counterfactual');
  const ofWeights = fit.random('population');
  await work('Counterfactual', options, {
    count: draws.length,
    step(s) {
      const [control, treated] = arms(draws[s], population?.draw(ofWeights) ?? equalWeights, random);
      record(answer, s, control, treated);
    },
  });
  return answer;
}
