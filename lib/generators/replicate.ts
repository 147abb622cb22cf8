import type { Random } from '../math/random.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import type { History } from '../trial/data.js';
import { countUpTo, Estimators } from '../trial/estimators.js';
import { simulateSubjects } from './from-draw.js';

/**
 * Draws the time at which someone who died would have been censored: from the Kaplan–Meier estimate of censoring,
 * given that it comes later than the death. What that estimate leaves over falls on the longest follow-up.
 */
function censoringAfter(histories: readonly History[]): (death: number, random: Random) => number {
  const reversed = new Estimators(histories.map((history) => ({ ...history, died: !history.died })));
  const { times } = reversed.deaths;
  const censoredBy = times.map((time) => 1 - reversed.survival(time));
  return (death, random) =>
    times[countUpTo(censoredBy, 1 - reversed.survival(death) * random.uniform())] ?? reversed.longest;
}

/** Keeps of a simulated history what would have been seen: a person's late entry and gaps stay as they were. */
function asObserved(simulated: History, observed: History): History {
  const { followUp, died } = simulated;
  const atRisk = [...observed.atRisk, [observed.followUp, Infinity]]
    .map(([from, to]) => [from, Math.min(to, followUp)] as const)
    .filter(([from, to]) => from < to);
  const eventTimes = simulated.eventTimes.filter((time) => atRisk.some(([from, to]) => time >= from && time <= to));
  return { followUp, died, eventTimes, atRisk };
}

const watchedThroughout = ({ atRisk, followUp }: History): boolean =>
  atRisk.length === 1 && atRisk[0][0] === 0 && atRisk[0][1] === followUp;

/**
 * Makes trials like the design's own under any draw: the same people, covariates, clusters and censoring, with fresh
 * frailties and outcomes. Without a death model, everyone's follow-up ends when and as it did.
 */
export function replicator(design: Design): (draw: Draw, random: Random) => History[] {
  const { subjects, structure } = design;
  const later = censoringAfter(subjects);
  return (draw, random) => {
    const censoring = subjects.map(({ died, followUp }) =>
      died && structure.terminal ? later(followUp, random) : followUp,
    );
    return simulateSubjects(design, draw, censoring, random).map((simulated, i) => {
      const seen = watchedThroughout(subjects[i]) ? simulated : asObserved(simulated, subjects[i]);
      return structure.terminal ? seen : { ...seen, died: subjects[i].died };
    });
  };
}
