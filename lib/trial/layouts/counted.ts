import type { Count, History } from '../data.js';
import type { Found } from './findings.js';
import { leaveOut, markUsed, type Records } from './records.js';

/** Each row's start where the file has none: the stop of the participant's row before, or 0. */
export function startsOf(people: Iterable<number[]>, stop: Float64Array): Float64Array {
  const start = new Float64Array(stop.length);
  for (const rows of people) for (let k = 1; k < rows.length; k++) start[rows[k]] = stop[rows[k - 1]];
  return start;
}

function unionOf(counts: Count[]): [number, number][] {
  const union: [number, number][] = [];
  for (const { from, to } of counts) {
    const last = union.at(-1);
    if (last?.[1] === from) last[1] = to;
    else union.push([from, to]);
  }
  return union;
}

/** The midpoints of equal parts of an interval, one for each of its events. */
export const spreadEvenly = ({ from, to, count }: Count): number[] =>
  Array.from({ length: count }, (_, k) => from + ((k + 0.5) * (to - from)) / count);

/** A person's follow-up with the counts of these rows, in order of time, as its events. */
export function withCounts(history: History, rows: number[], records: Records, found: Found): History {
  const { table, start, stop } = records;
  const count = records.count!;
  const { followUp, entry = 0 } = history;
  const counts: Count[] = [];
  for (const row of rows) {
    if (Number.isNaN(count[row]) || stop[row] > followUp) continue;
    if (start[row] < stop[row]) counts.push({ from: start[row], to: stop[row], count: count[row] });
    else if (count[row] > 0) found('countInNoTime', row, { table });
  }
  const atRisk = unionOf(counts);
  const covered = atRisk.length === 1 && atRisk[0][0] === entry && atRisk[0][1] === followUp;
  if (!covered && followUp > entry)
    found('uncounted', rows.find((row) => Number.isNaN(count[row])) ?? rows.at(-1), { table });
  return { ...history, eventTimes: counts.flatMap(spreadEvenly), atRisk, counts };
}

/**
 * The rows of a table of counts that lie within a person's follow-up. A diary's last page often runs past the end: it is
 * cut short, in place, where its events cannot have come after that.
 */
export function countedWithin({ followUp, died }: History, rows: number[], diary: Records, found: Found): number[] {
  const { table, start, stop, event } = diary;
  const kept = rows.filter((row) => {
    if (stop[row] <= followUp) return true;
    if (start[row] < followUp && (died || !event[row])) {
      found('countCutShort', row, { table });
      stop[row] = followUp;
      return true;
    }
    leaveOut(diary, [row], 'afterEnd', !event[row] ? undefined : died ? 'eventAfterDeath' : 'eventAfterEnd', found);
    return false;
  });
  markUsed(diary, kept, undefined, false);
  return kept;
}
