import { Estimators } from '../../trial/estimators.js';
import { someOf, type HistoryColumns } from '../../trial/history-columns.js';
import { beside, type CheckRow, type Copies } from './replicates.js';
import type { Members } from './splits.js';

/** For each group, its nonparametric curves at some times. */
export type GroupCurves = Record<'mean events' | 'survival', number[]>[];

export const CONTRASTS = { 'mean events': 'ratio of mean events', survival: 'difference in survival' } as const;

export function groupCurves(groups: readonly Members[], times: number[], histories: HistoryColumns): GroupCurves {
  return groups.map(({ members }) => {
    const estimators = new Estimators(someOf(histories, members));
    const { mean } = estimators.meanEvents();
    return { 'mean events': times.map((time) => mean(time)), survival: times.map((time) => estimators.survival(time)) };
  });
}

export const versus = (group: Members, reference: Members): string => `${group.group} vs ${reference.group}`;

/** Each group's curve, and its contrast with the first group's. A ratio has no row while it is 0 or ∞ in some copy. */
export function groupRows(
  curve: keyof typeof CONTRASTS,
  { groups, times }: { groups: readonly Members[]; times: number[] },
  copies: Copies<GroupCurves>,
  level: number,
): CheckRow[] {
  const valuesOf = (g: number, t: number): number[] => copies.map((one) => one[g][curve][t]);
  const own = groups.flatMap(({ group }, g) =>
    times.map((time, t) => ({ statistic: curve, group, time, ...beside(valuesOf(g, t), level) })),
  );
  const contrasts = groups.slice(1).flatMap((one, g) =>
    times.flatMap((time, t) => {
      const [reference, values] = [valuesOf(0, t), valuesOf(g + 1, t)];
      if (curve === 'mean events' && [...reference, ...values].includes(0)) return [];
      const contrast = values.map((value, k) => (curve === 'survival' ? value - reference[k] : value / reference[k]));
      return { statistic: CONTRASTS[curve], group: versus(one, groups[0]), time, ...beside(contrast, level) };
    }),
  );
  return [...own, ...contrasts];
}
