import { formatNumber, listSome, plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning, type WarningPart } from '../../base/warning.js';
import { option } from '../advice.js';
import { labelFor, listLabels, valueLabelsOf } from '../labels.js';
import { quote, sortLabels } from '../names.js';
import type { Outcome, StatusCode } from '../options.js';
import {
  cellError,
  cellsNamed,
  rowsWhere,
  type SourceCell,
  type SourceTable,
  type Warn,
} from '../files/source-table.js';
import { isDeathKind, marksCensoring, namesCount, namesKind, namesTime } from '../usual-names.js';
import { asCode, codeOf } from './codes.js';
import { numberOf } from './numbers.js';
import { firstCells, holdsDates } from './times.js';
import { isMissing, yesNo } from './words.js';

/** A column that tells of events or of deaths. */
export interface OutcomeColumn {
  role: 'event' | 'death';
  column: number;
  outcome: Outcome;
}

const A = { event: 'an event', death: 'death' };

/** More codes than this are not worth listing in an option. */
const MOST_LISTED = 10;

export const NOTHING = /^(0|(right[- ])?censor(ed|ing)?|alive|none|no event)$/;

const codesOf = (table: SourceTable, column: number, codes: StatusCode | readonly StatusCode[]): string[] =>
  [codes].flat().flatMap((code) => cellsNamed(table, column, code).map(codeOf));

/** The codes whose labels say that nothing happened. A yes/no column must not have its labels the other way round. */
function labelledAsNothing(table: SourceTable, { role, column, outcome }: OutcomeColumn): string[] {
  const name = table.names[column];
  const labels = valueLabelsOf(table.labels, name);
  const codes = Object.keys(labels).filter(
    (code) => yesNo(labels[code]) === 0 || NOTHING.test(labels[code].toLowerCase()),
  );
  const zero = labelFor(labels, 0) ?? '';
  const reversed = codes.includes('1') || yesNo(zero) === 1 || /^(dead|died|death|event)$/i.test(zero);
  if (typeof outcome !== 'string' || !reversed) return codes;
  const yes = Object.keys(labels).find((code) => code !== '1' && !codes.includes(code)) ?? 0;
  throw new InputError(
    `${table.source}: \`${role}\` takes 1 for yes, but the labels of column ${quote(name)} are ${listLabels(labels)}. ` +
      `Say which code is meant, as in \`${role}: { column: '${name}', is: [${yes}] }\`.`,
  );
}

/** What one column holds, and what is said of it. */
interface Status {
  table: SourceTable;
  name: string;
  column: number;
  /** Each different cell's code. */
  codes: Map<SourceCell, string>;
  /** The outcomes that it tells of. */
  sharing: OutcomeColumn[];
}

const claimsOf = (table: SourceTable, { column, outcome }: OutcomeColumn): string[] =>
  typeof outcome === 'string' ? ['1'] : codesOf(table, column, outcome.is);

const rowsWith = ({ table, column, codes }: Status, wanted: string[]): number[] =>
  rowsWhere(table.length, (row) => wanted.includes(codes.get(table.columns[column][row])!));

/** The codes as the file spells them, for use in an option. */
const spelt = ({ codes }: Status, wanted: string[]): StatusCode[] =>
  sortLabels(wanted).flatMap(
    (code) =>
      [...codes]
        .find(([, own]) => own === code)
        ?.slice(0, 1)
        .map(asCode) ?? [],
  );

const isWhole = (code: string): boolean => /^\d+$/.test(code);

/** Each way to read the codes that nothing claims. */
function readingsOf(
  status: Status,
  source: OutcomeColumn,
  unclaimed: string[],
  { ofEvents, noDeath }: Setting,
): string {
  const { table, name, codes, sharing } = status;
  const { role, outcome } = source;
  const present = [...new Set(codes.values())];
  const picking = (one: OutcomeColumn['role'], wanted: string[]): string =>
    option(one, { column: name, is: spelt(status, wanted) });
  if (typeof outcome === 'string' && marksCensoring(name) && present.every(isWhole))
    return `If it marks censoring, and 0 means that the ${role} happened, set ${picking(role, ['0'])}.`;
  if (typeof outcome === 'string' && String(present.sort()) === '1,2' && !namesCount(name))
    return (
      `If 1 means that nothing happened and 2 is the ${role}, set ${picking(role, ['2'])}. ` +
      (role === 'event' ? `If it counts events, set ${option('count', name)}.` : 'Otherwise correct it.')
    );

  const readings: string[] = [];
  const claims = claimsOf(table, source);
  const mayCount = role === 'event' && sharing.length === 1 && present.every(isWhole);
  if (mayCount) readings.push(`If the column counts events, set ${option('count', name)}.`);
  if (mayCount && namesCount(name)) return `${readings[0]} Otherwise correct it.`;
  if (ofEvents && typeof outcome !== 'string') {
    const kept = `${formatNumber(rowsWith(status, claims).length)} of the ${plural(table.length, 'row')}`;
    readings.push(
      `To keep only the rows that you named, ${kept}, set ${option('events.where', { [name]: outcome.is })}.`,
    );
  }
  if (unclaimed.length > MOST_LISTED) {
    if (ofEvents && readings.length > 0) return readings.join(' ');
    const where = { [name]: typeof outcome === 'string' ? 1 : outcome.is };
    return [...readings, `If no other value is ${A[role]}, set ${option(role, { where })}.`].join(' ');
  }
  const [it, means] = unclaimed.length > 1 ? ['they', 'mean'] : ['it', 'means'];
  const takers = role === 'event' && sharing.length === 1 && noDeath && !ofEvents ? [source, undefined] : sharing;
  for (const taker of takers) {
    const wanted = [...(taker ? claimsOf(table, taker) : []), ...unclaimed];
    readings.push(`If ${it} ${means} ${A[taker?.role ?? 'death']}, set ${picking(taker?.role ?? 'death', wanted)}.`);
  }
  return [...readings, `If nothing happened, set ${option('censored', spelt(status, unclaimed))}.`].join(' ');
}

/** The codes that mean nothing without being told so, and what to say of that. */
function takenForNothing(
  status: Status,
  source: OutcomeColumn,
  unclaimed: string[],
  known: string[],
  warn: Warn,
): string[] {
  const { table, name, codes, sharing } = status;
  const present = [...new Set(codes.values())];
  const claims = sharing.flatMap((one) => claimsOf(table, one));
  const say = (what: WarningPart): void =>
    warn(
      warning(
        'assumedCensored',
        `${table.source}: `,
        what,
        ` in column ${quote(name)} is taken to mean that nothing happened.`,
      ),
    );

  // ADaM gives each reason for censoring a number above 0, and leaves a flag empty for no.
  if (marksCensoring(name) && claims.includes('0')) return unclaimed.filter(isWhole);
  const isFlag =
    claimsOf(table, source).includes('1') &&
    [...codes.keys()].every((cell) => cell === null || /^y(es)?$/i.test(String(cell)));
  if (isFlag && /fl$/i.test(name)) return [''];
  if (isFlag && present.length === 2) return (say('an empty cell'), ['']);

  // The only code left must be the one for "nothing happened", as 1 is in R's 1/2 coding.
  if (unclaimed.length !== 1 || unclaimed[0] === '' || sharing.some(({ outcome }) => typeof outcome === 'string'))
    return [];
  if (claims.some((code) => !present.includes(code))) return [];
  const isLowest =
    !known.some((code) => Number(code) < Number(unclaimed[0])) && !present.some((code) => NOTHING.test(code));
  if (!isLowest && !(present.length === 2 && claims.includes('0'))) return [];
  say({ identifying: quote(spelt(status, unclaimed)[0]), otherwise: 'the one other code' });
  return unclaimed;
}

/** What the advice about a code depends on. */
interface Setting {
  censored: readonly StatusCode[];
  /** Whether this is the table of events. */
  ofEvents: boolean;
  noDeath: boolean;
}

/** A column that is filled in where something happened says when, and not whether. */
function checkNoTimes({ table, name, column }: Status, { role }: OutcomeColumn, { ofEvents }: Setting): void {
  const cells = table.columns[column];
  const isTime =
    namesTime(name) &&
    cells.some(isMissing) &&
    firstCells(cells).every((cell) => numberOf(cell) > 0) &&
    cells.some((cell) => numberOf(cell) > 2);
  if (!holdsDates(cells) && !isTime) return;
  const instead =
    role === 'death'
      ? option('death', { date: name })
      : ofEvents
        ? option('events.time', name)
        : option('events.columns', [name]);
  throw cellError(
    table,
    column,
    [cells.findIndex((cell) => !isMissing(cell))],
    `where \`${role}\` needs a yes or a no`,
    `If it says when the ${role} happened, set ${instead} in place of ${option(role, name)}.`,
  );
}

/** How to tell events from deaths, where both have the same codes of one column. */
function waysApart({ table, name }: Status, codes: StatusCode[]): string {
  for (const [k, other] of table.names.entries()) {
    const kinds = namesKind(other) ? [...new Set(table.columns[k])].map(asCode) : [];
    if (!kinds.some(isDeathKind) || kinds.every(isDeathKind)) continue;
    const among = (some: StatusCode[]) => ({ where: { [name]: codes, [other]: some } });
    const [event, death] = [kinds.filter((kind) => !isDeathKind(kind)), kinds.filter(isDeathKind)].map(among);
    return `If column ${quote(other)} tells them apart, set ${option('event', event)} and ${option('death', death)}.`;
  }
  return `Give each its own codes, as in ${option('death', { column: name, is: [2] })}, or its conditions with \`death.where\`.`;
}

function checkClaimed(status: Status, source: OutcomeColumn, setting: Setting, warn: Warn): void {
  const { table, name, column, codes, sharing } = status;
  const { role, outcome } = source;
  if (sharing.length > 1 && String(claimsOf(table, sharing[0])) === String(claimsOf(table, sharing[1])))
    throw new InputError(
      `${table.source}: \`event\` and \`death\` pick the same rows of column ${quote(name)}. ` +
        waysApart(status, spelt(status, claimsOf(table, source))),
    );
  if (typeof outcome === 'string') checkNoTimes(status, source, setting);
  const known = [
    ...sharing.flatMap((one) => claimsOf(table, one)),
    ...codesOf(table, column, setting.censored),
    ...labelledAsNothing(table, source),
  ];
  const open = [...new Set(codes.values())].filter((code) => !known.includes(code) && !NOTHING.test(code));
  if (open.length === 0) return;
  const nothing = takenForNothing(status, source, open, known, warn);
  const unclaimed = open.filter((code) => !nothing.includes(code));
  if (unclaimed.length === 0) return;
  if (unclaimed.includes('')) {
    const orCount =
      role === 'event'
        ? ` If such rows were not observed, ${option('count', name)} takes their time as not at risk.`
        : '';
    const wayOut = `Fill in what is missing, or set \`censored: ['NA']\` if it means that nothing happened.`;
    throw cellError(
      table,
      column,
      rowsWith(status, ['']),
      `where \`${role}\` needs a yes or a no`,
      wayOut + (typeof outcome === 'string' && sharing.length === 1 ? orCount : ''),
    );
  }
  const others = unclaimed.length > 1 ? `Other such codes: ${listSome(unclaimed.slice(1))}. ` : '';
  throw cellError(
    table,
    column,
    rowsWith(status, unclaimed.slice(0, 1)),
    typeof outcome === 'string' ? 'which is neither yes nor no' : 'a code that neither `event` nor `death` claims',
    others + readingsOf(status, source, unclaimed, setting),
  );
}

/** Each outcome as 1 or 0 a row. Every code in their columns must mean an event, a death or neither. */
export function readOutcomes(table: SourceTable, sources: OutcomeColumn[], setting: Setting, warn: Warn): Uint8Array[] {
  return sources.map((source) => {
    const { role, column, outcome } = source;
    const name = table.names[column];
    const cells = table.columns[column];
    const codes = new Map([...new Set(cells)].map((cell) => [cell, codeOf(cell)]));
    const sharing = sources.filter((other) => other.column === column);
    checkClaimed({ table, name, column, codes, sharing }, source, setting, warn);
    const claims = claimsOf(table, source);
    const claimed = new Set([...codes.keys()].filter((cell) => claims.includes(codes.get(cell)!)));
    if (typeof outcome !== 'string' && claimed.size === 0)
      warn(
        warning(
          'unusedCodes',
          `${table.source}: none of the codes given for \`${role}\` (${listSome(claims)}) occurs in column ${quote(name)}.`,
        ),
      );
    const flags = new Uint8Array(table.length);
    for (let row = 0; row < table.length; row++) flags[row] = +claimed.has(cells[row]);
    return flags;
  });
}
