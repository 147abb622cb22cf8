// The counterfactual of everyone at one time, from which subgroups and the tipping point start.
import { checkPositive } from '../../base/checks.js';
import type { FromOption } from '../curves/times.js';
import type { Fitted } from '../fitted.js';
import { WORK, type LevelOption, type WorkOptions } from '../options.js';
import { checkedCounterfactual, type CheckedAnswer } from './checked.js';
import type { ContrastOptions } from './contrast.js';
import type { OverOption } from './population.js';

/** Which two treatments to compare, over whom, and when. */
export interface OneTimeOptions extends Omit<ContrastOptions, 'subgroup'>, OverOption, LevelOption, WorkOptions {
  /** By when to count events. Unless set, the time with which the counterfactual leads. */
  time?: number;
}

export const ONE_TIME = ['time', 'control', 'treated', 'over', 'level', ...WORK];

export interface OneTime {
  overall: CheckedAnswer;
  time: number;
}

export async function atOneTime(fit: Fitted, column: string, options: OneTimeOptions & FromOption): Promise<OneTime> {
  const { time, ...rest } = options;
  const times = time === undefined ? undefined : [checkPositive('The time', time)];
  const overall = await checkedCounterfactual(fit, column, { ...rest, times });
  return { overall, time: overall.headline };
}

/** Gives, call after call, the weights that the participants had in each of the counterfactual's draws. */
export function weightsOf({ fit, contrast, population }: CheckedAnswer): () => Float64Array {
  const [equal, random] = [new Float64Array(contrast.members.length).fill(1), fit.random('population')];
  return () => population?.draw(random) ?? equal;
}
