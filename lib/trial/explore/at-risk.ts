import type { AtRisk } from '../../display/charts.js';
import type { TimeUnit } from '../data.js';
import type { Estimators } from '../estimators.js';
import { roundTimes } from '../units.js';

/** The numbers to print under curves that run over (from, to]: at round times, and at the start if that is 0. */
export function numbersAtRisk(
  unit: TimeUnit | null,
  from: number,
  to: number,
  groups: readonly { label: string; color: string; estimators: Estimators }[],
): AtRisk {
  const times = [...(from === 0 ? [0] : []), ...roundTimes(unit, from, to)];
  return {
    times,
    groups: groups.map(({ label, color, estimators }) => ({
      label,
      color,
      counts: times.map((time) => estimators.followed(time)),
    })),
  };
}
