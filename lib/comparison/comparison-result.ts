import { listSome } from '../base/format.js';
import { distinct, warning, withIds, type Warning } from '../base/warning.js';
import { Result } from '../display/result.js';
import type { Block } from '../display/show.js';
import { intervalName } from '../posterior/estimate-result.js';
import { comparisonFigure } from './comparison-figure.js';
import { changedConclusions } from './conclusions.js';
import { heading, namesOf, SLOPE_PARTS, type Entry } from './entry.js';
import { lpmlResult } from './lpml-result.js';
import { lpmlDifferences, type DifferenceRow } from './lpml.js';
import { firstKey, sideBySide } from './side-by-side.js';

export interface ComparisonParts<Row> {
  title: string;
  entries: Entry[];
  rows: Row[];
  level: number;
  /** Sentences that come first, and sentences that come last. */
  findings?: string[];
  notes?: string[];
  warnings?: Warning[];
}

/** Each distinct warning once, after the labels of the fits that carry it. */
export function gatherWarnings(entries: Entry[]): Warning[] {
  return distinct(entries.flatMap(({ warnings }) => warnings)).map((doubt) => {
    const carriers = entries.filter(({ warnings }) => warnings.some((one) => withIds(one) === withIds(doubt)));
    const all = carriers.length > 1 && carriers.length === entries.length;
    return warning(doubt.kind, `${all ? 'Every fit' : listSome(carriers.map(({ label }) => label))}: `, doubt);
  });
}

function howToRead(entries: Entry[], level: number): string {
  const names = namesOf(entries, 'slopes');
  const meanings = SLOPE_PARTS.filter(({ prefix }) => names.some((name) => name.startsWith(prefix))).map(
    ({ prefix, meaning }) => ` ${prefix}…] are ${meaning}.`,
  );
  const lpml = entries.some(({ predictive }) => predictive)
    ? ' A higher LPML means better prediction of a participant who is left out.'
    : '';
  return `Each cell is an estimate with its ${intervalName(level)}.${meanings.join('')}${lpml}`;
}

/** The slopes that some fits lack, whose blank cells must not be read as agreement. */
function blanksInWords(entries: Entry[]): string[] {
  const blanks = namesOf(entries, 'slopes').flatMap((name) => {
    const lacking = entries.filter(({ slopes }) => !slopes.some((slope) => slope.name === name));
    return lacking.length > 0 ? `${name} (${listSome(lacking.map(({ label }) => label))})` : [];
  });
  if (blanks.length === 0) return [];
  return [
    `A blank slope is not estimated, and takes no part in these conclusions: ${listSome(blanks)}. That fit assumes no such ` +
      'effect, or lacks that part of the model. To estimate it, add the term and fit again.',
  ];
}

/** In a narrow column, a cell breaks before its interval and not inside it. */
const unbroken = (cell: string): string => cell.replace(', ', ',\u00a0');

/** Several fits side by side. It shows itself as `table`; `rows` has every parameter of every fit, as numbers. */
export class Comparison<Row extends object = Record<string, unknown>> extends Result<Row> {
  /** Each Bayesian fit's LPML, by label. Higher is better. */
  readonly lpml: Record<string, number>;
  /** The difference in LPML of every pair of Bayesian fits, with its paired standard error. */
  readonly differences: Result<DifferenceRow>;
  /** Whether each fit has converged, by label. */
  readonly converged: Record<string, boolean>;
  /** The quantities whose interval excludes no effect under some fits and not under others, or on the other side. */
  readonly changed: string[];
  /** The table as text, ready for a paper: one row for each quantity, and one column for each fit. */
  readonly table: Result<Record<string, string>>;

  /** @internal */
  constructor({ title, entries, rows, level, ...more }: ComparisonParts<Row>) {
    const predictive = entries.flatMap(({ label, predictive }) => (predictive ? { label, ...predictive } : []));
    const warnings = [...(more.warnings ?? []), ...gatherWarnings(entries)];
    const differences = lpmlResult(lpmlDifferences(predictive), warnings);
    const changes = changedConclusions(entries);
    const hasIntervals = namesOf(entries, 'slopes').length + namesOf(entries, 'ratios').length > 0;
    const stable = `conclusion changes: each interval is on the same side of no effect, or includes it, in every fit.`;
    const notes = [
      ...(more.findings ?? []),
      ...changes.map(({ sentence }) => sentence),
      ...(hasIntervals && entries.length > 1 ? [`${changes.length > 0 ? 'No other' : 'No'} ${stable}`] : []),
      ...blanksInWords(entries),
      ...differences.notes,
      howToRead(entries, level),
      ...(more.notes ?? []),
    ];
    const plot = hasIntervals ? () => comparisonFigure(entries, title, level) : undefined;
    super({ title, rows, notes, warnings, plot });

    this.lpml = Object.fromEntries(predictive.map(({ label, lpml }) => [label, lpml]));
    this.differences = differences;
    this.converged = Object.fromEntries(entries.map(({ label, converged }) => [label, converged]));
    this.changed = changes.map(({ name }) => name);
    const columns = [
      { key: firstKey(entries), label: '' },
      ...entries.map((entry) => ({ key: entry.label, label: heading(entry), format: unbroken })),
    ];
    this.table = new Result({
      title,
      rows: sideBySide(entries, differences.rows),
      columns,
      limit: Infinity,
      notes,
      warnings,
      plot,
    });
  }

  /** @internal */
  override blocks(): Block[] {
    return this.table.blocks();
  }
}
