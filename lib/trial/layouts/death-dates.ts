import type { Found } from './findings.js';
import { constantOf } from './people.js';
import type { Records } from './records.js';

/** When a participant died by the column of dates: null if they did not, and Infinity if the time cannot be placed. */
export function timeOfDeath(rows: number[], dates: Float64Array, stop: Float64Array, found: Found): number | null {
  const { value, changes } = constantOf(rows, (row) => (Number.isNaN(dates[row]) ? null : dates[row]));
  if (changes !== undefined) found('twoDeaths', changes);
  for (const row of rows.filter((one) => Number.isNaN(stop[one]))) {
    if (value === null || value === Infinity) found('noEnd', row);
    stop[row] = value ?? Infinity;
  }
  return value;
}

/** Marks the row, of these in order of time, in which that death falls. It is cut short there, in place. */
export function markDeath(rows: number[], time: number, records: Records, found: Found): void {
  const { start, stop, event, death, count, columns } = records;
  const next = rows.find((one) => stop[one] > time);
  const atDeath = next !== undefined && !event[next] ? undefined : rows.findLast((one) => stop[one] === time);
  const row = atDeath ?? next ?? rows.at(-1)!;
  death[row] = 1;
  if (stop[row] <= time) return;
  // Counted events came before the death, but one at the row's own time did not.
  if (event[row] && !count) {
    found(columns.eventsAfterEnd ? 'dropped' : 'eventAfterDeath', row, { loss: { rows: 0, events: 1, deaths: 0 } });
    event[row] = 0;
  } else found('diedBeforeEnd', row);
  stop[row] = time;
  start[row] = Math.min(start[row], time);
}
