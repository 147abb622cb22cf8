// A file may stack its outcomes: rows of one stratum for the events, and over the same time, of another for death.
import { cellsMeant } from '../cells/codes.js';
import { findColumn } from '../files/source-table.js';
import { matchName } from '../names.js';
import type { Records } from './records.js';
import type { Sheet } from './sheets.js';

/** Whether a row is in the events' stratum, if the conditions of events and of death name different ones. */
export function eventStratum({ table, roles }: Sheet): ((row: number) => boolean) | undefined {
  const { event = {}, death = {} } = roles.conditions;
  if (Object.keys(event).length < 2 || Object.keys(death).length < 2) return undefined;
  for (const name of Object.keys(event)) {
    const same = matchName(name, Object.keys(death));
    if (same === undefined) continue;
    const column = findColumn(table, name, 'event.where');
    const [ofEvents, ofDeath] = [event[name], death[same]].map((codes) =>
      cellsMeant(table, column, [codes].flat()).flat(),
    );
    if (!ofDeath.some((cell) => ofEvents.includes(cell))) return (row) => ofEvents.includes(table.columns[column][row]);
  }
  return undefined;
}

/** A participant's rows that lie over those of the events add no time at risk: they shrink to their stops, in place. */
export function unstack(
  rows: number[],
  isOfEvents: (row: number) => boolean,
  { start, stop }: Pick<Records, 'start' | 'stop'>,
): void {
  const own = rows.filter(isOfEvents);
  for (const row of rows) {
    if (isOfEvents(row) || !own.some((other) => start[other] < stop[row] && start[row] < stop[other])) continue;
    start[row] = stop[row];
  }
}
