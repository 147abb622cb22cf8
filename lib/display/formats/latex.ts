// A table for LaTeX. The file compiles by itself, and can be \input into a paper as it is.
import { bodyOf, CELL_PADDING, fitColumns, type SizedColumn } from './columns.js';
import type { TableElement, TextElement } from './elements.js';
import { latexText, SCRIPTS } from './latex-text.js';

/** The widest table, in points as our font measures it; and how much narrower LaTeX's \footnotesize is. */
const [LINE, NARROWER] = [470, 0.93];

/** A table of more rows than this runs over pages, and so cannot float. */
const MOST_FLOATING = 30;

const row = (cells: string[]): string => `${cells.join(' & ')} \\tabularnewline`;

/** The columns' specification, the heading between its rules, and the body. */
function partsOf(columns: SizedColumn[]): [string, string, string] {
  const cell = (text: string, k: number): string =>
    `\\${columns[k].isNumeric ? 'raggedleft' : 'raggedright'} ${latexText(text)}`;
  return [
    columns.map(({ width }) => `p{${Math.ceil(NARROWER * (width - 2 * CELL_PADDING))}pt}`).join(''),
    ['\\hline', row(columns.map(({ label }, k) => cell(label, k))), '\\hline'].join('\n'),
    [...bodyOf(columns, cell).map(row), '\\hline'].join('\n'),
  ];
}

const STYLE = `\\footnotesize\\setlength{\\tabcolsep}{${CELL_PADDING - 1}pt}\\renewcommand{\\arraystretch}{1.2}`;

function table(columns: SizedColumn[], title: string, notes: string[]): string[] {
  const [specification, head, body] = partsOf(columns);
  const caption = `\\caption{${latexText(title)}}`;
  const under = notes.map((note) => `\\par\\smallskip\\noindent ${note}`);
  if (columns[0].cells.length > MOST_FLOATING) {
    const start = [`\\begin{longtable}{${specification}}`, row([caption]), head, '\\endfirsthead', head, '\\endhead'];
    return [`{${STYLE}`, ...start, body, '\\end{longtable}', ...under, '\\par}'];
  }
  const tabular = [`\\centerline{\\begin{tabular}{${specification}}`, head, body, '\\end{tabular}}'];
  return ['\\begin{table}[htbp]', caption, `\\smallskip${STYLE}`, ...tabular, ...under, '\\end{table}'];
}

/** What comes before and after the tables: the packages that they need, and a document if they are in none. */
function framed(tables: string): string {
  const scripts = Object.entries(SCRIPTS).filter(([script]) => tables.includes(`\\in${script}{`));
  const packages = [
    ...(tables.includes('\\begin{longtable}') ? ['\\usepackage{longtable}'] : []),
    ...(scripts.length > 0 ? [`\\usepackage[${scripts.map(([, encoding]) => encoding).join()},OT1]{fontenc}`] : []),
  ].join('');
  const switches = scripts.map(
    ([script, encoding]) =>
      `\\ifdefined\\in${script}\\else\\DeclareRobustCommand{\\in${script}}[1]{{\\ifdefined\\Umathchar\\else\\fontencoding{${encoding}}\\selectfont\\fi#1}}\\fi`,
  );
  return [
    `% Compile this file with pdflatex, or \\input it into a paper${packages && ` whose preamble has ${packages}`}.`,
    '\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\\def\\endOfTable{}\\else',
    `\\documentclass{article}${packages}\\addtolength{\\textwidth}{100pt}\\addtolength{\\hoffset}{-50pt}`,
    '\\def\\endOfTable{\\end{document}}\\begin{document}\\fi',
    ...switches,
    '',
    tables,
    '',
    '\\endOfTable\n',
  ].join('\n');
}

/** Each table with the warnings and notes that follow it. */
export function latexOf(elements: (TableElement | TextElement)[]): string {
  const lines: string[] = [];
  const said = ({ kind, text }: TextElement): string =>
    `${kind === 'warning' ? '\\textbf{Warning:} ' : ''}${latexText(text)}`;
  const rest = [...elements];
  for (let element = rest.shift(); element; element = rest.shift()) {
    if (element.kind !== 'table') {
      lines.push(`\\par ${said(element)}`);
      continue;
    }
    const next = rest.findIndex(({ kind }) => kind === 'table');
    const notes = (rest.splice(0, next < 0 ? rest.length : next) as TextElement[]).map(said);
    const { title } = element;
    const parts = fitColumns(element.columns, LINE);
    for (const [k, part] of parts.entries())
      lines.push(...table(part, k === 0 ? title : `${title} (continued)`, k === parts.length - 1 ? notes : []));
  }
  return framed(lines.join('\n'));
}
