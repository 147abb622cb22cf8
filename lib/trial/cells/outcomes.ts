import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { labelFor, listLabels, valueLabelsOf } from '../labels.js';
import { quote } from '../names.js';
import type { Outcome, StatusCode } from '../options.js';
import {
  cellError,
  cellsNamed,
  rowsWhere,
  type SourceCell,
  type SourceTable,
  type Warn,
} from '../files/source-table.js';
import { numberOf } from './numbers.js';
import { isMissing, yesNo } from './words.js';

/** A column that tells of events or of deaths. */
export interface OutcomeColumn {
  role: 'event' | 'death';
  column: number;
  outcome: Outcome;
}

const NOTHING = /^(0|(right[- ])?censor(ed|ing)?|alive|none|no event)$/;

/** One spelling for each code: 2, "2.0" and "02" are the same, and so are "Dead" and "dead". */
function codeOf(cell: SourceCell): string {
  if (isMissing(cell)) return '';
  const value = yesNo(cell) ?? numberOf(typeof cell === 'string' ? cell.replace(/,0+$/, '') : cell);
  return Number.isNaN(value) ? String(cell).toLowerCase() : String(value);
}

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

/** Each outcome as 1 or 0 a row. Every code in their columns must mean an event, a death or neither. */
export function readOutcomes(
  table: SourceTable,
  sources: OutcomeColumn[],
  censored: readonly StatusCode[],
  warn: Warn,
): Uint8Array[] {
  const claimsOf = ({ column, outcome }: OutcomeColumn): string[] =>
    typeof outcome === 'string' ? ['1'] : codesOf(table, column, outcome.is);
  return sources.map((source, index) => {
    const { role, column, outcome } = source;
    const name = table.names[column];
    const sharing = sources.filter((other) => other.column === column);
    if (sharing.length > 1 && String(claimsOf(sharing[0])) === String(claimsOf(sharing[1])))
      throw new InputError(
        `${table.source}: \`event\` and \`death\` pick the same rows of column ${quote(name)}. ` +
          `Give each its own codes, as in \`death: { column: '${name}', is: [2] }\`.`,
      );
    const cells = table.columns[column];
    const codes = new Map([...new Set(cells)].map((cell) => [cell, codeOf(cell)]));
    const known = [
      ...sharing.flatMap(claimsOf),
      ...codesOf(table, column, censored),
      ...labelledAsNothing(table, source),
    ];
    const unclaimed = [...new Set(codes.values())].filter((code) => !known.includes(code) && !NOTHING.test(code));
    const rowsOf = (code: string): number[] => rowsWhere(table.length, (row) => codes.get(cells[row]) === code);
    if (unclaimed.includes(''))
      throw cellError(
        table,
        column,
        rowsOf(''),
        `where \`${role}\` needs a yes or a no`,
        "Fill in what is missing, or set `censored: ['NA']` if it means that nothing happened.",
      );
    const present = [...codes.values()];
    const picked = sharing.every((other) => typeof other.outcome !== 'string');
    const claims = claimsOf(source);
    const unused = sharing.flatMap(claimsOf).filter((code) => !present.includes(code));
    const lowest = !known.some((code) => Number(code) < Number(unclaimed[0]));
    if (
      picked &&
      unclaimed.length === 1 &&
      lowest &&
      unused.length === 0 &&
      present.every((code) => !NOTHING.test(code))
    ) {
      // The only code left must be the one for "nothing happened", as 1 is in R's 1/2 coding.
      if (sources.indexOf(sharing[0]) === index)
        warn(
          warning(
            'assumedCensored',
            `${table.source}: `,
            { identifying: quote(cells[rowsOf(unclaimed[0])[0]]), otherwise: 'the one other code' },
            ` in column ${quote(name)} is taken to mean that nothing happened.`,
          ),
        );
    } else if (unclaimed.length > 0) {
      const rows = rowsOf(unclaimed[0]);
      const example = /^\d+$/.test(unclaimed[0]) ? unclaimed[0] : `'${cells[rows[0]]}'`;
      const others = unclaimed.length > 1 ? ` Other such codes: ${listSome(unclaimed.slice(1))}.` : '';
      throw cellError(
        table,
        column,
        rows,
        typeof outcome === 'string' ? 'which is neither yes nor no' : 'a code that neither `event` nor `death` claims',
        `Correct it, or say what it means: \`${role}: { column: '${name}', is: [${example}] }\`, ` +
          `or \`censored: [${example}]\` if nothing happened.${others}`,
      );
    }
    if (typeof outcome !== 'string' && !claims.some((code) => present.includes(code)))
      warn(
        warning(
          'unusedCodes',
          `${table.source}: none of the codes given for \`${role}\` (${listSome(claims)}) occurs in column ${quote(name)}.`,
        ),
      );
    const flags = new Uint8Array(table.length);
    for (let row = 0; row < table.length; row++) flags[row] = +claims.includes(codes.get(cells[row])!);
    return flags;
  });
}
