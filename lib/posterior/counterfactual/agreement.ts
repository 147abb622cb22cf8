// Whether the model reproduces the difference between the arms. A standardised contrast may rightly differ from the
// crude one, so this sets the arms as they are against replicates of the same people in the same arms and clusters.
import { mean } from '../../math/statistics.js';
import { departures, type Departure } from '../checks/departures.js';
import { groupCurves, type GroupCurves } from '../checks/group-curves.js';
import { tallyEach } from '../checks/ledger.js';
import { measureCopies, type Copies } from '../checks/replicates.js';
import { splitIntoGroups, type Members } from '../checks/splits.js';
import { tablesOf } from '../checks/tally.js';
import type { Fitted } from '../fitted.js';
import type { WorkOptions } from '../options.js';

export interface Agreement {
  replicates: number;
  /** At most one in the events, and one in the deaths. */
  disagreements: Disagreement[];
}

export interface Disagreement {
  departure: Departure;
  time: number;
  /** Control, then treated: the mean events or survival by then, and the mean of that over the replicates. */
  observed: number[];
  expected: number[];
}

/** With the trial itself these make a round number, of which 5% is whole. */
const REPLICATES = { usual: 199, ofALargeTrial: 99 };

function atTime(
  copies: Copies<GroupCurves>,
  { table }: Departure,
  t: number,
): Pick<Disagreement, 'observed' | 'expected'> {
  const curve = table.outcome === 'deaths' ? 'survival' : 'mean events';
  const [observed, ...replicated] = copies.map((arms) => arms.map((arm) => arm[curve][t]));
  return { observed, expected: observed.map((_, arm) => mean(replicated.map((one) => one[arm]))) };
}

/** A departure that lasts throughout follow-up is shown at `time`. */
export async function agreement(
  fit: Fitted,
  { column, arms, time }: { column: string; arms: Members[]; time: number },
  { progress, signal }: WorkOptions,
): Promise<Agreement> {
  const replicates = fit.design.subjects.length > 2500 ? REPLICATES.ofALargeTrial : REPLICATES.usual;
  const kept = fit.thinned(replicates);
  const draws = Array.from({ length: replicates }, (_, s) => kept[s % kept.length]);
  // A user's function has been told by now that the work is done.
  const options = { progress: typeof progress === 'function' ? false : progress, signal };
  const tables = tablesOf(fit, splitIntoGroups(fit, column, arms)).filter(({ outcome }) => outcome !== 'first events');
  const tallies = await measureCopies(fit, draws, options, (histories) => tallyEach(tables, histories));
  const found = departures(tables.map((table, k) => ({ ...table, tallies: tallies.map((one) => one[k]) })));
  if (found.length === 0) return { replicates, disagreements: [] };

  // The curves cost more than the tests, so they are made only to show what a test found.
  const times = found.map(({ to }) => (to < Infinity ? to : time));
  const curves = await measureCopies(fit, draws, options, (histories) => groupCurves(arms, times, histories));
  const disagreements = found.map((departure, t) => ({ departure, time: times[t], ...atTime(curves, departure, t) }));
  return { replicates, disagreements };
}
