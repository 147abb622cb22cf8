// The likeliest way to read a file. It is only ever shown: nothing reads a trial this way unasked.
import { readdirSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { InputError } from '../../base/input-error.js';
import { withoutUnset } from '../../base/unset.js';
import type { Warning } from '../../base/warning.js';
import { readTable } from '../files/read-table.js';
import { hasColumn, type SourceTable } from '../files/source-table.js';
import { assemble } from '../layouts/assemble.js';
import { keepRows } from '../layouts/reshape.js';
import { expectedNames } from '../layouts/roles.js';
import { checkColumns, type Columns } from '../options.js';
import type { Suspicion } from '../suspicion/reading.js';
import { namesEntry, soundsLikeEvents } from '../usual-names.js';
import { asEvents, asParticipants, likelyLayout, listsOccurrences } from './layouts.js';
import { best, surveyOf, type Survey } from './survey.js';

export interface Suggestion {
  /** The file to read. It is undefined where only a table of events was given. */
  path?: string;
  columns: Columns;
}

/** A table, and where it is. */
interface Found extends Survey {
  path: string;
  sheet?: string | number;
}

const HEADER = 'id usubjid record_id subject patient start stop time event status death'.split(' ');
const MOST_SHEETS = 12;
/** A guess rests on no more rows than this. */
const MOST_ROWS = 50_000;

/** A file's visible tables that have rows, or the one that `sheet` names. */
async function tablesIn(path: string, { sheet, encoding }: Columns, id?: string): Promise<Found[]> {
  const found: Found[] = [];
  for (let number = 1; number <= MOST_SHEETS; number++) {
    let isHidden = false;
    const warn = ({ kind }: Warning): void => void (isHidden ||= kind === 'hiddenSheet');
    let table: SourceTable;
    try {
      table = await readTable(path, { expected: HEADER, encoding, sheet: sheet ?? number, warn });
    } catch (error) {
      if (error instanceof InputError && number > 1) break;
      throw error;
    }
    const isWanted = table.length > 0 && (!isHidden || sheet !== undefined);
    const survey =
      isWanted &&
      surveyOf(
        keepRows(table, (row) => row < MOST_ROWS),
        id ?? found[0]?.id,
      );
    if (survey) found.push({ ...survey, path, sheet: sheet ?? table.sheet });
    if (sheet !== undefined || table.sheet === undefined) break;
  }
  return found;
}

/** The options that let a reading go on past each kind of error. The warnings then say what was left out. */
const WAYS_ON: Record<string, Columns> = {
  eventAfterDeath: { eventsAfterEnd: 'drop' },
  eventAfterEnd: { eventsAfterEnd: 'drop' },
  aliveAfterDeath: { eventsAfterEnd: 'drop' },
  beforeEntry: { eventsBeforeEntry: 'drop' },
  noTime: { eventsWithoutTime: 'drop' },
  twoClusters: { cluster: null },
  noCluster: { cluster: null },
};

/** The guess after each doubt about it has been settled the likelier way, the first doubt first. */
function settled(guess: Columns, people: SourceTable, events: SourceTable | undefined): Columns {
  const tried = new Set<string>();
  for (let columns = guess, before = guess; ;) {
    const doubts: Suspicion[] = [];
    try {
      checkColumns(columns);
    } catch {
      return before;
    }
    try {
      assemble(
        people,
        columns.events && (events ?? people),
        columns,
        () => {},
        (doubt) => doubts.push(doubt),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const next = doubts.find(({ warning: { kind }, likely }) => !tried.has(kind) && (likely ?? WAYS_ON[kind]));
    if (!next) return columns;
    tried.add(next.warning.kind);
    [before, columns] = [columns, { ...columns, ...(next.likely ?? WAYS_ON[next.warning.kind]) }];
  }
}

function ofOne({ path, sheet, table }: Found, guess: Columns, given: Columns): Suggestion {
  const events = guess.events?.time === undefined ? guess.events : { table: path, sheet, ...guess.events };
  return { path, columns: settled({ ...guess, events, sheet, ...given }, table, undefined) };
}

/** The likeliest table of participants among `all`, and the likeliest other one of `others` for their events. */
function ofTwo(all: Found[], others: Found[], given: Columns): Suggestion | undefined {
  const people = best(all, (one) => (asParticipants(one) ? one.people.length + +!!asParticipants(one)!.death : 0));
  if (!people) return undefined;
  const own = best(others, (one) => {
    if (one === people || !asEvents(one, people.id)) return 0;
    return 1 + +one.isLong + 2 * +soundsLikeEvents(String(one.sheet));
  });
  if (!own) return undefined;
  const events = {
    table: own.path,
    sheet: own.sheet,
    ...asEvents(own, people.id),
    ...withoutUnset(given.events ?? {}),
  };
  const guess = { ...asParticipants(people), sheet: people.sheet, ...given, events };
  return { path: people.path, columns: settled(guess, people.table, own.table) };
}

/** ADaM keeps its participants in ADSL, beside the other data sets. */
function subjectsBeside(path: string): string | undefined {
  const name = readdirSync(dirname(path)).find((one) => one.toLowerCase() === `adsl${extname(path).toLowerCase()}`);
  return name && join(dirname(path), name);
}

/**
 * The likeliest options for a file, with those that are `given`. `known` is a layout that reads it, if any is. Undefined
 * if the file does not look like a trial's.
 */
export async function suggest(path: string, options: Columns, known?: Columns): Promise<Suggestion | undefined> {
  const given = withoutUnset(options);
  const tables = await tablesIn(path, given);
  const fitting = known && tables.find(({ table }) => expectedNames(known).every((name) => hasColumn(table, name)));
  if (fitting) {
    const { cluster, unit, lateEntry } = likelyLayout(fitting) ?? {};
    return ofOne(fitting, { ...known, cluster, unit, lateEntry }, given);
  }
  if (tables.length === 0) return undefined;
  if (typeof given.events?.table === 'string') {
    const others = await tablesIn(given.events.table, { ...given, sheet: given.events.sheet }, tables[0].id);
    const two = ofTwo(tables, others, given);
    if (two || given.events.table !== path) return two;
  }
  const whole = tables.find((one) => (one.isLong || tables.length === 1) && likelyLayout(one)?.death);
  const two = whole ? undefined : ofTwo(tables, tables, given);
  if (two) return two;
  const own = whole ?? tables.find(likelyLayout);
  if (own)
    return ofOne(own, likelyLayout(own)!, { ...given, ...(given.events && { events: likelyLayout(own)!.events }) });

  const [first] = tables;
  const subjects = listsOccurrences(first) ? subjectsBeside(path) : undefined;
  if (subjects) return ofTwo(await tablesIn(subjects, {}), tables, { ...given, sheet: undefined });
  const people = asParticipants(first);
  // A date with no entry before it is more likely an event's than an end of follow-up.
  if (people && (people.death || namesEntry(people.origin ?? '') || !first.looks.some(({ kind }) => kind === 'date')))
    return ofOne(first, { ...people, event: null }, given);
  const events = asEvents(first, first.id);
  return events && { columns: { events: { table: path, sheet: first.sheet } } };
}
