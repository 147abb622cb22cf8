import { sd, sum } from '../math/statistics.js';

/** The LPML of one model less that of another, which is no higher. */
export interface DifferenceRow {
  /** The model with the higher LPML. */
  model: string;
  /** The model that it is set against. */
  against: string;
  /** The difference in LPML. */
  difference: number;
  /** Its standard error, from the participants' paired differences. */
  se: number;
  /** Whether the difference is under two standard errors. */
  withinNoise: boolean;
}

/** One model's log CPO of each participant, by id. */
export interface Predictive {
  label: string;
  lpml: number;
  logCpo: Map<string, number>;
}

function pair(better: Predictive, worse: Predictive): DifferenceRow {
  const gaps = [...better.logCpo].map(([id, logCpo]) => logCpo - worse.logCpo.get(id)!);
  const [difference, se] = [sum(gaps), Math.sqrt(gaps.length) * sd(gaps)];
  return { model: better.label, against: worse.label, difference, se, withinNoise: !(Math.abs(difference) > 2 * se) };
}

/** Every pair of models, those of the best one first. */
export function lpmlDifferences(models: Predictive[]): DifferenceRow[] {
  const ranked = models.toSorted((a, b) => b.lpml - a.lpml);
  return ranked.flatMap((better, k) => ranked.slice(k + 1).map((worse) => pair(better, worse)));
}
