import type { Random } from '../math/random.js';
import type { Design, Subject } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import type { History } from '../trial/data.js';
import { countUpTo, Estimators } from '../trial/estimators.js';
import { timeFollowed } from '../trial/history.js';
import { simulator } from './from-draw.js';

/**
 * Draws the time at which someone who died would have been censored: from the Kaplan–Meier estimate of censoring by time
 * since entry, given that it comes later than the death. What that estimate leaves over falls on the longest follow-up.
 */
function censoringAfter(histories: readonly History[]): (dead: History, random: Random) => number {
  const reversed = new Estimators(
    histories.map((history) => ({ ...history, entry: 0, followUp: timeFollowed(history), died: !history.died })),
  );
  const { times } = reversed.deaths;
  const censoredBy = times.map((time) => 1 - reversed.survival(time));
  return (dead, random) => {
    const share = 1 - reversed.survival(timeFollowed(dead)) * random.uniform();
    return (dead.entry ?? 0) + (times[countUpTo(censoredBy, share)] ?? reversed.longest);
  };
}

/**
 * Makes trials like the design's own under any draw: the same people, covariates, clusters and censoring, with fresh
 * frailties and outcomes. Without a death model, everyone's follow-up ends when and as it did.
 */
export function replicator(design: Design): (draw: Draw, random: Random) => Subject[] {
  const { subjects, structure } = design;
  const [later, simulate] = [censoringAfter(subjects), simulator(design)];
  return (draw, random) => {
    const censoring = subjects.map((one) => (one.died && structure.terminal ? later(one, random) : one.followUp));
    const simulated = simulate(draw, censoring, random);
    return structure.terminal ? simulated : simulated.map((one, i) => ({ ...one, died: subjects[i].died }));
  };
}
