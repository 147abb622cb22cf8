import type { Random } from '../math/random.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import type { History } from '../trial/data.js';
import { countUpTo, Estimators } from '../trial/estimators.js';
import { historyColumns, type HistoryColumns } from '../trial/history-columns.js';
import { timeFollowed } from '../trial/history.js';
import { simulator } from './from-draw.js';
import { isPlain, plainSimulator } from './plain-replicate.js';

/**
 * Draws the time at which someone who died would have been censored: from the Kaplan–Meier estimate of censoring by time
 * since entry, given that it comes later than the death. What that estimate leaves over falls on the longest follow-up.
 */
function censoringAfter(histories: readonly History[]): (dead: History) => (random: Random) => number {
  const reversed = new Estimators(
    histories.map((history) => ({ ...history, entry: 0, followUp: timeFollowed(history), died: !history.died })),
  );
  const { times } = reversed.deaths;
  const censoredBy = times.map((time) => 1 - reversed.survival(time));
  return (dead) => {
    const [entry, uncensored] = [dead.entry ?? 0, reversed.survival(timeFollowed(dead))];
    return (random) => entry + (times[countUpTo(censoredBy, 1 - uncensored * random.uniform())] ?? reversed.longest);
  };
}

/** Draws when each subject would be censored. Without a death model, everyone's follow-up ends when it did. */
function censorings({ subjects, structure }: Design): (random: Random) => Float64Array {
  const later = censoringAfter(subjects);
  const followUp = Float64Array.from(subjects, (one) => one.followUp);
  const dead = subjects.flatMap((one, i) => (one.died && structure.terminal ? { i, draw: later(one) } : []));
  return (random) => {
    const times = followUp.slice();
    for (const { i, draw } of dead) times[i] = draw(random);
    return times;
  };
}

/**
 * Makes trials like the design's own under any draw: the same people, covariates, clusters and censoring, with fresh
 * frailties and outcomes. Without a death model, everyone's follow-up ends as it did.
 */
export function replicator(design: Design): (draw: Draw, random: Random) => HistoryColumns {
  const [censor, simulate] = [censorings(design), inColumns(design)];
  const { died } = historyColumns(design.subjects);
  return (draw, random) => ({
    ...simulate(draw, censor(random), random),
    ...(!design.structure.terminal && { died }),
  });
}

function inColumns(design: Design): ReturnType<typeof plainSimulator> {
  if (isPlain(design)) return plainSimulator(design);
  const simulate = simulator(design);
  return (draw, censoring, random) => historyColumns(simulate(draw, censoring, random));
}
