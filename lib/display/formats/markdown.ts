import { bodyOf } from './columns.js';
import type { TableElement, TextElement } from './elements.js';

/** Text that stays text in CommonMark, on GitHub and in Pandoc, which also read $, @, ^ and ~. */
const escaped = (text: string): string =>
  text
    .replace(/[\\`*_[\]<>|#$@^~&{}]/g, '\\$&')
    .replace(/^\s*([-+=:])(?![\d.])/gm, '\\$1')
    .replace(/^\s*(\d+)([.)])(?=\s|$)/gm, '$1\\$2')
    .trim();

function table({ title, columns }: TableElement): string {
  const cell = (text: string): string => escaped(text).replaceAll('\n', ' ');
  const rows = [
    columns.map(({ label }) => cell(label)),
    columns.map(({ isNumeric }) => (isNumeric ? '--:' : ':--')),
    ...bodyOf(columns, cell),
  ];
  return `${title && `**${cell(title)}**\n\n`}${rows.map((row) => `| ${row.join(' | ')} |`).join('\n')}`;
}

export function markdownOf(elements: (TableElement | TextElement)[]): string {
  const parts = elements.map((element) => {
    if (element.kind === 'table') return table(element);
    const text = escaped(element.text).replaceAll('\n', '\\\n');
    if (element.kind === 'warning') return `**Warning:** ${text}`;
    return element.kind === 'heading' ? `**${text}**` : text;
  });
  return `${parts.join('\n\n')}\n`;
}
