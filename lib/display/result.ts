import { InputError } from '../base/input-error.js';
import { withIds, type Warning } from '../base/warning.js';
import { keysOf, toCsv } from './csv.js';
import { toDataFrame, type DataFrame } from './data-frame.js';
import { Figure } from './figure.js';
import { writeResult } from './formats/write.js';
import { Showable, type Block } from './show.js';
import type { Column } from './table.js';

export interface ResultParts<Row> {
  title: string;
  rows: Row[];
  /** The columns to show; all of them if left out. */
  columns?: Column<Row>[];
  /** Sentences that say what the table means. */
  notes?: readonly string[];
  warnings?: readonly Warning[];
  plot?: () => Figure;
  /** A table with more rows than this shows only its head; 60 if left out. */
  limit?: number;
}

/** A table with the sentences that explain it and, where a picture helps, a figure. */
export class Result<Row extends object = Record<string, unknown>> extends Showable {
  /** What the table is. */
  readonly title: string;
  /** Every row, as plain objects. */
  readonly rows: Row[];
  /** Sentences that say what the table means. */
  readonly notes: string[];
  /** Reasons to doubt the table, each with what to do. */
  readonly warnings: string[];
  /** @internal The same, as records. */
  readonly doubts: Warning[];
  readonly #parts: ResultParts<Row>;

  /** @internal */
  constructor(parts: ResultParts<Row>) {
    super();
    this.title = parts.title;
    this.rows = parts.rows;
    this.notes = [...(parts.notes ?? [])];
    this.doubts = [...(parts.warnings ?? [])];
    this.warnings = this.doubts.map(withIds);
    this.#parts = parts;
  }

  /** The figure that goes with the table. */
  plot(): Figure {
    if (!this.#parts.plot) throw new InputError(`"${this.title}" has no figure. Its numbers are in \`rows\`.`);
    const { data, layout, caption, doubts } = this.#parts.plot();
    return new Figure(data, layout, { caption }).setDoubts(doubts.length > 0 ? doubts : this.doubts);
  }

  /** The rows as a danfo.js DataFrame. Needs the package `danfojs-node`. */
  toDataFrame(): DataFrame {
    return toDataFrame(this.rows, this.#keys());
  }

  /** Every row as CSV text, at full precision. */
  toCsv(): string {
    return toCsv(this.rows, this.#keys());
  }

  /**
   * Writes the table as it is shown, with its warnings and notes, to a `.docx`, `.tex`, `.md` or `.html` file.
   * A `.csv` file has every row at full precision, and no sentences.
   */
  save(path: string): Promise<void> {
    return writeResult(path, this);
  }

  /** The table and its sentences as a fragment of HTML. */
  override toHtml(): string {
    return super.toHtml();
  }

  /** @internal */
  blocks(): Block[] {
    const { columns, limit } = this.#parts;
    const warnings = this.doubts.map((warning) => ({ warning }));
    return [
      { heading: this.title },
      ...warnings,
      { rows: this.rows, columns, limit, rest: '.rows and .toCsv() have them all' },
      ...this.notes,
    ];
  }

  #keys(): string[] {
    return this.rows.length > 0 ? keysOf(this.rows) : (this.#parts.columns ?? []).map(({ key }) => key);
  }
}
