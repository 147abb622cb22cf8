// What a spreadsheet does to cells behind their user's back.
import { plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { quote } from '../names.js';
import type { SheetRow } from './sheet-rows.js';
import type { SourceCell } from './source-table.js';

/** What has been seen in one column. Each list holds the numbers of rows. */
interface Seen {
  name: string;
  uncalculated: number[];
  /** Formulas whose stored result is 0, and whether any has another. */
  zeros: number[];
  hasResults: boolean;
  /** Dates that are also dates with day and month exchanged, and whether any is not. */
  swappable: number[];
  hasLateDay: boolean;
  /** The first date that stayed text. */
  typed?: string;
}

const TYPED_DATE = /^\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})( |$)/;

export const RECALCULATE = 'Open the workbook in a spreadsheet and save it, which calculates them.';

export class SheetDoubts {
  /** By the index of each named column. */
  readonly #columns = new Map<number, Seen>();
  #hiddenRows = 0;

  constructor(
    readonly source: string,
    header: SourceCell[],
  ) {
    header.forEach((name, column) => {
      if (name === null) return;
      const seen = {
        name: String(name),
        uncalculated: [],
        zeros: [],
        hasResults: false,
        swappable: [],
        hasLateDay: false,
      };
      this.#columns.set(column, seen);
    });
  }

  add({ number, hidden, cells, dates, calculated }: SheetRow): void {
    if (hidden && cells.length > 0) this.#hiddenRows++;
    for (const [column, seen] of this.#columns) {
      const cell = cells[column];
      if (calculated[column] === false) seen.uncalculated.push(number);
      else if (calculated[column] && cell === 0) seen.zeros.push(number);
      else if (calculated[column]) seen.hasResults = true;
      if (typeof cell !== 'string') continue;
      if (dates[column]) {
        const [month, day] = [cell.slice(5, 7), cell.slice(8, 10)];
        if (day > '12') seen.hasLateDay = true;
        else if (day !== month) seen.swappable.push(number);
      } else if (TYPED_DATE.test(cell)) seen.typed ??= cell;
    }
  }

  /**
   * The columns with formulas that were never calculated, outside the footer. A program that writes formulas stores no
   * result, or 0 for every one in a workbook that it marks as stale.
   */
  faults(stale: boolean, footers: number[]): Map<string, string> {
    const columns = [...this.#columns.values()];
    const placeholders = stale && !columns.some(({ hasResults }) => hasResults);
    const faults = new Map<string, string>();
    for (const { name, uncalculated, zeros } of columns) {
      const rows = uncalculated.concat(placeholders ? zeros : []).filter((row) => !footers.includes(row));
      if (rows.length === 0) continue;
      const what = `${plural(rows.length, 'formula')} with no calculated result (first at row ${rows[0]})`;
      faults.set(name, `${this.source}: column ${quote(name)} has ${what}. ${RECALCULATE}`);
    }
    return faults;
  }

  /** A spreadsheet that expects the month first leaves 25/03/2022 as text, and takes 11/02/2022 for 2 November. */
  #swappedDates(): Warning[] {
    const columns = [...this.#columns.values()];
    const anywhere = columns.find(({ typed }) => typed)?.typed;
    return columns.flatMap(({ name, swappable, hasLateDay, typed }) => {
      const example = typed ?? (hasLateDay ? undefined : anywhere);
      if (!example || swappable.length === 0) return [];
      return warning(
        'swappedDates',
        `${this.source}: some dates are text`,
        { identifying: `, such as ${quote(example)},` },
        ` and others are the spreadsheet's own, so it may have swapped day and month in ${plural(swappable.length, 'cell')} ` +
          `of column ${quote(name)} (first at row ${swappable[0]}). They are read as it holds them. ` +
          'Check them against the source, and type every date as 2024-01-31.',
      );
    });
  }

  warnings(): Warning[] {
    const hidden = `${this.source}: rows that are hidden or filtered out (${this.#hiddenRows}) are read like the others.`;
    return [...this.#swappedDates(), ...(this.#hiddenRows > 0 ? [warning('hiddenRows', hidden)] : [])];
  }
}
