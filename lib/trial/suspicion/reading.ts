import type { Warning } from '../../base/warning.js';
import { asCode, codeOf } from '../cells/codes.js';
import { isMissing } from '../cells/words.js';
import type { Participant } from '../data.js';
import type { SourceCell } from '../files/source-table.js';
import { columnsWithRoles } from '../layouts/roles.js';
import type { Sheet, Sheets } from '../layouts/sheets.js';
import type { Times } from '../layouts/timeline.js';
import { quote } from '../names.js';
import { type Columns, type Conditions, type StatusCode } from '../options.js';

/** A trial as it was read. Each participant's rows are in order of time. */
export interface Reading extends Sheets {
  times: Times;
  columns: Columns;
  participants: readonly Participant[];
  rowsOf: readonly number[][];
}

/** A sign that the file could be read in another way, which would give other counts. */
export interface Suspicion {
  warning: Warning;
  /** The options of that other reading, where it is the likelier one. */
  likely?: Columns;
}

export interface Column {
  index: number;
  name: string;
  cells: SourceCell[];
  /** `falls.csv: column "n"`. */
  where: string;
}

export const columnAt = ({ table }: Pick<Sheet, 'table'>, index: number): Column => ({
  index,
  name: table.names[index],
  cells: table.columns[index],
  where: `${table.source}: column ${quote(table.names[index])}`,
});

/** The columns of a sheet that play no part in any table, and that no condition names. */
export function unusedColumns(sheet: Sheet, { main, events, columns }: Reading): Column[] {
  const sheets = events && main.merged ? [main, events] : [sheet];
  const conditions = sheet === main ? columns.where : columns.events?.where;
  const used = [
    ...sheets.flatMap(({ table, roles }) => columnsWithRoles(roles).map((index) => table.names[index])),
    ...Object.keys(conditions ?? {}),
    columns.idWithin ?? '',
  ].map((name) => name.toLowerCase());
  return sheet.table.names.flatMap((name, index) => (used.includes(name.toLowerCase()) ? [] : columnAt(sheet, index)));
}

/** The different values of a column, as an option would give them, unless there are more than `most`. */
export function levelsOf(cells: readonly SourceCell[], most: number): StatusCode[] | undefined {
  const seen = new Set<SourceCell>();
  for (const cell of cells) if (!isMissing(cell) && seen.add(cell).size > most) return undefined;
  return [...new Map([...seen].map((cell) => [codeOf(cell), asCode(cell)])).values()];
}

/** The conditions that pick the same rows as this outcome does. */
export function asConditions({ table, roles }: Sheet, role: 'event' | 'death'): Conditions {
  const own = roles.outcomes.find((outcome) => outcome.role === role);
  if (!own) return roles.conditions[role] ?? {};
  return { [table.names[own.column]]: typeof own.outcome === 'string' ? 1 : own.outcome.is };
}

/** A habit of a whole file shows in this many participants. */
const SAMPLE = 2000;

/** The rows of the first participants who have several. */
export function severalRows({ rows }: Pick<Sheet, 'rows'>): number[][] {
  const sample: number[][] = [];
  for (const own of rows.values()) if (own.length > 1 && sample.push(own) === SAMPLE) break;
  return sample;
}
