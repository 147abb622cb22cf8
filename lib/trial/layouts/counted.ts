import type { Count, History } from '../data.js';
import type { Found } from './findings.js';

/** Rows that hold counts, with NaN for one that is missing. */
export interface CountedRows {
  start: Float64Array;
  stop: Float64Array;
  count: Float64Array;
}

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
export function withCounts(
  history: History,
  rows: number[],
  { start, stop, count }: CountedRows,
  found: Found,
): History {
  const { followUp, entry = 0 } = history;
  const counts: Count[] = [];
  for (const row of rows) {
    if (Number.isNaN(count[row]) || stop[row] > followUp) continue;
    if (start[row] < stop[row]) counts.push({ from: start[row], to: stop[row], count: count[row] });
    else if (count[row] > 0) found('countInNoTime', row);
  }
  const atRisk = unionOf(counts);
  const covered = atRisk.length === 1 && atRisk[0][0] === entry && atRisk[0][1] === followUp;
  if (!covered && followUp > entry) found('uncounted', rows.find((row) => Number.isNaN(count[row])) ?? rows.at(-1));
  return { ...history, eventTimes: counts.flatMap(spreadEvenly), atRisk, counts };
}

/**
 * The rows of a table of counts that lie within a person's follow-up. A diary's last page often runs past the end: it is
 * cut short, in place, where its events cannot have come after that.
 */
export function countedWithin(
  { followUp, died }: History,
  rows: number[],
  { start, stop, count }: CountedRows,
  dropAfterEnd: boolean,
  found: Found,
): number[] {
  return rows.filter((row) => {
    if (stop[row] < 0) found('negative', row);
    if (stop[row] <= followUp) return true;
    const eventless = !(count[row] > 0);
    if (start[row] < followUp && (died || eventless)) {
      found('countCutShort', row);
      stop[row] = followUp;
      return true;
    }
    found(dropAfterEnd || eventless ? 'dropped' : died ? 'eventAfterDeath' : 'eventAfterEnd', row);
    return false;
  });
}
