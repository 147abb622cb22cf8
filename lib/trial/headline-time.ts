// The time at which to state a result. The end of follow-up will not do: it is where the data are thinnest.
import { sorted } from '../math/statistics.js';
import type { History, TimeUnit } from './data.js';
import { Estimators } from './estimators.js';
import { earliestEntry } from './history.js';
import { roundTimes } from './units.js';

/** Pocock, Clayton and Altman (2002) end a survival curve where 10% to 20% are still followed. */
const FEWEST_FOLLOWED = { share: 0.15, people: 10 };

/** The last time at which enough of a group are alive and followed. A group of under 20 needs half of its people. */
function lastSupported(group: readonly History[]): number {
  const estimators = new Estimators(group);
  const ends = sorted(group.map(({ followUp }) => followUp));
  // With late entry, the most who are followed at once are fewer than the group.
  const most = ends.reduce((peak, end) => Math.max(peak, estimators.followed(end)), 0);
  const enough = Math.max(FEWEST_FOLLOWED.share * most, Math.min(FEWEST_FOLLOWED.people, most / 2));
  return ends.findLast((end) => estimators.followed(end) >= enough)!;
}

/** The last time at which every group, such as each arm, still has 15% of its people, and 10 of them, at risk. */
export const supportedUntil = (groups: readonly (readonly History[])[]): number =>
  Math.min(...groups.filter((group) => group.length > 0).map(lastSupported));

/**
 * The default time of an analysis: the latest of the ascending `times` that every group supports, or else an earlier
 * round time. Unless given, `times` are the round ones within follow-up, which results tabulate.
 */
export function headlineTime(
  groups: readonly (readonly History[])[],
  unit: TimeUnit | null,
  times?: readonly number[],
): number {
  const everyone = groups.flat();
  const [from, until] = [earliestEntry(everyone), supportedUntil(groups)];
  const tabulated = times ?? roundTimes(unit, from, new Estimators(everyone).longest);
  return tabulated.findLast((time) => time <= until) ?? roundTimes(unit, from, until).at(-1) ?? until;
}
