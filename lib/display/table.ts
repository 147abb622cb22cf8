import { keysOf, valueOf } from './csv.js';
import { escapeHtml, printable } from './escape.js';
import { formatNumber, plural } from '../base/format.js';

/** One column of a table, as it is shown. */
export interface Column<Row = object> {
  key: string;
  /** The heading; the key if left out. */
  label?: string;
  /** Whether to align it as numbers. Unless set, it is if it holds any. */
  isNumeric?: boolean;
  /** Turns a value into text; numbers get three significant figures if left out. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each column knows its own value's type
  format?(value: any, row: Row): string;
}

export interface Table {
  rows: readonly object[];
  columns?: readonly Column[];
  /** A table with more rows than this shows only its head. */
  limit?: number;
  /** Says where the rows beyond the head are. */
  rest?: string;
}

const LIMIT = 60;
const HEAD = 20;

function formatCell(value: unknown): string {
  if (value === undefined || value === null) return '';
  if (typeof value === 'number') return formatNumber(value);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return value.map(formatCell).join(', ');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

/** A column as text. */
export interface LaidColumn {
  label: string;
  isNumeric: boolean;
  cells: string[];
}

export function layOut({ rows, columns, limit = LIMIT, rest }: Table): { laid: LaidColumn[]; footer: string } {
  const shown = rows.length > limit ? rows.slice(0, Math.min(HEAD, limit)) : rows;
  const laid = (columns ?? keysOf(rows).map((key): Column => ({ key }))).map(
    ({ key, label = key, format, isNumeric }) => ({
      label,
      isNumeric: isNumeric ?? shown.some((row) => typeof valueOf(row, key) === 'number'),
      cells: shown.map((row) => {
        const value = valueOf(row, key);
        return format && value !== undefined && value !== null ? format(value, row) : formatCell(value);
      }),
    }),
  );
  const cut = `The first ${shown.length} of ${plural(rows.length, 'row')}${rest ? `; ${rest}` : ''}.`;
  const footer = rows.length === 0 ? 'No rows.' : shown.length < rows.length ? cut : '';
  return { laid, footer };
}

/** The table aligned for a terminal. */
export function tableText(table: Table): string {
  const { laid, footer } = layOut(table);
  const padded = laid.map(({ label, cells, isNumeric }) => {
    const texts = [label, ...cells].map((text) => printable(text).replaceAll('\n', ' '));
    const width = texts.reduce((widest, text) => Math.max(widest, text.length), 0);
    return texts.map((text) => (isNumeric ? text.padStart(width) : text.padEnd(width)));
  });
  const line = (i: number): string => padded.map((texts) => texts[i]).join('  ');
  const lines = Array.from({ length: padded[0]?.length ?? 0 }, (_, i) => line(i).trimEnd());
  return [...lines, footer].join('\n').replace(/^\n|\n$/g, '');
}

/** Alignment is inline, so that it holds in any notebook viewer. */
export function columnsHtml(laid: LaidColumn[]): string {
  const line = (tag: string, text: (column: LaidColumn) => string): string => {
    const cells = laid.map((column) => {
      const unbroken = tag === 'td' ? ';white-space:nowrap' : '';
      const style = column.isNumeric ? `text-align:right${unbroken}` : 'text-align:left';
      return `<${tag} style="${style}">${escapeHtml(text(column))}</${tag}>`;
    });
    return `<tr>${cells.join('')}</tr>`;
  };
  const body = (laid[0]?.cells ?? []).map((_, i) => line('td', ({ cells }) => cells[i])).join('\n');
  const html = `<table><thead>${line('th', ({ label }) => label)}</thead>\n<tbody>${body}</tbody></table>`;
  return `<div class="table" style="overflow-x:auto">${html}</div>`;
}

export function tableHtml(table: Table): string {
  const { laid, footer } = layOut(table);
  return `${columnsHtml(laid)}${footer && `<p><small>${footer}</small></p>`}`;
}
