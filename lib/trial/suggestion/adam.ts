// ADaM's data set of times to events: a row for each participant and parameter, with CNSR 0 where it happened.
import { labelOf } from '../cells/words.js';
import type { Columns } from '../options.js';
import { levelsOf } from '../suspicion/reading.js';
import { isDeathKind, stemOf, unitNamed } from '../usual-names.js';
import { best, lookNamed, type Survey } from './survey.js';

export function timeToEvent(survey: Survey): Columns | undefined {
  const [time, censoring, code, title, units, start, date] = 'aval cnsr paramcd param avalu startdt adt'
    .split(' ')
    .map((name) => lookNamed(survey, name));
  if (!time || !censoring) return undefined;
  const inDays =
    start && date && time.values.every((value, row) => Math.abs(date.values[row] - start.values[row] - value) <= 1);
  const unit = unitNamed(labelOf((units ?? title)?.cells[0] ?? '')) ?? (inDays ? 'days' : undefined);
  const happened = { column: censoring.name, is: [0] };
  const kind = code ?? title;
  if (!kind) return { time: time.name, event: happened, death: null, unit };

  const kinds = levelsOf(kind.cells, Infinity)!.map(String);
  const titleOf = (one: string): unknown => title?.cells[kind.cells.map(labelOf).indexOf(one)];
  const fatal = kinds.find((one) => isDeathKind(one) || isDeathKind(String(titleOf(one)).replace(/ *\(.*/, '')));
  const others = kinds.filter((one) => one !== fatal);
  // The first, second and third event are parameters of their own, numbered.
  const familyOf = (one: string): string[] =>
    others.filter((other) => (stemOf(other) ?? other) === (stemOf(one) ?? one));
  const events = best(others.map(familyOf), ({ length }) => length) ?? [];
  const wanted = fatal === undefined ? events : [...events, fatal];
  const where = wanted.length < kinds.length ? { [kind.name]: wanted } : undefined;
  const common = { time: time.name, where, unit };
  if (fatal === undefined) return { ...common, event: happened, death: null };
  if (events.length === 0) return { ...common, event: null, death: happened };
  const among = (some: string[]) => ({ where: { [kind.name]: some, [censoring.name]: 0 } });
  return { ...common, event: among(events), death: among([fatal]) };
}
