import { formatNumber } from '../base/format.js';
import { Result } from '../display/result.js';
import type { Column } from '../display/table.js';
import { timeInWords } from '../trial/units.js';
import { studyFigure } from './figure.js';
import { readRecord } from './folder.js';
import type { StudyRecord } from './records.js';
import { type ReplicateRow, replicateRows, type StudyRow, studyRows } from './rows.js';
import { shortcomings } from './shortcomings.js';
import type { StudySpec } from './spec.js';

const MEASURES = [
  ['mean', 'mean', 1, 3],
  ['biasPercent', 'bias %', 1, 1],
  ['empiricalSe', 'empirical SE', 1, 3],
  ['modelSe', 'model SE', 1, 3],
  ['width', 'width', 1, 3],
  ['coverage', 'coverage %', 100, 1],
  ['power', 'power %', 100, 1],
] as const;

function columnsOf(rows: StudyRow[]): Column<StudyRow>[] {
  const measures = MEASURES.map(([key, label, factor, decimals]): Column<StudyRow> => {
    const show = (value: number): string => (Number.isNaN(value) ? 'NA' : (factor * value).toFixed(decimals));
    return {
      key,
      label,
      format: (value, row) => (Number.isNaN(value) ? 'NA' : `${show(value)} (${show(row[`${key}Mcse`])})`),
    };
  });
  const counts = (['notConverged', 'failed', 'missing'] as const).filter((key) => rows.some((row) => row[key] > 0));
  const keys = (...names: string[]): Column<StudyRow>[] => names.map((key) => ({ key }));
  const sizes = new Set(rows.map((row) => row.participants)).size;
  const clusters = new Set(rows.map((row) => `${row.participants} ${row.clusters}`)).size > sizes ? ['clusters'] : [];
  const trials = [{ key: 'design' }, { key: 'participants', label: 'N' }, ...keys(...clusters)];
  return [...trials, ...keys('model', 'name', 'truth'), ...measures, ...keys('fits', ...counts)];
}

/** What the rows that are not slopes mean, and why some slopes have no truth. */
function rowNotes(rows: StudyRow[]): string[] {
  const time = rows.find((row) => row.time !== undefined)?.time;
  const quantities =
    `The counterfactual is that of treat at ${timeInWords(time ?? 0, 'years')}, over the population: the ratio and ` +
    'difference of events per person, the difference in restricted mean survival, and the events per person under ' +
    'control. Its estimates are posterior medians, and the power of the ratio is the share that exclude 1.';
  const unknown = 'A truth of NA marks a slope to which the simulated design gives no true value.';
  return [
    ...(time === undefined ? [] : [quantities]),
    ...(rows.some((row) => Number.isNaN(row.truth)) ? [unknown] : []),
  ];
}

/** How well each model estimated each slope and counterfactual quantity. The figure shows bias, coverage and power. */
export class StudyResults extends Result<StudyRow> {
  /** The study that was run, with its defaults written out. */
  readonly spec: StudySpec;
  readonly #record: StudyRecord;

  /** @internal */
  constructor(record: StudyRecord, convergedOnly = false, mostNamed?: number) {
    const { title, convergence } = record.study;
    const rows = record.cells.flatMap((cell) => studyRows(cell, convergedOnly));
    super({
      title,
      rows,
      columns: columnsOf(rows),
      limit: Infinity,
      notes: [
        'Monte Carlo errors are in brackets. Coverage and power are the shares of 95% intervals that hold the truth ' +
          'and that exclude 0; where the truth is 0, power is the type I error.',
        ...rowNotes(rows),
        `A Bayesian fit has converged when every slope has R-hat under ${convergence.rhat}, bulk ESS of at least ` +
          `${formatNumber(convergence.essBulk)} and tail ESS of at least ${formatNumber(convergence.essTail)}, ` +
          'and the sampler gave no warning.',
      ],
      warnings: shortcomings(record.cells, convergedOnly, mostNamed),
      plot: () => studyFigure(title, rows),
    });
    this.spec = structuredClone(record.study);
    this.#record = record;
  }

  /** The same table from the fits that converged. */
  convergedOnly(): StudyResults {
    return new StudyResults(this.#record, true);
  }

  /** Every fit's estimates, one row for each slope and quantity. */
  replicates(): Result<ReplicateRow> {
    const rows = this.#record.cells.flatMap(replicateRows);
    return new Result({
      title: `${this.title}: every replicate`,
      rows,
      warnings: shortcomings(this.#record.cells, false),
    });
  }
}

/** Reads a study's results, finished or not, from its folder or from the results.json in it. */
export const loadStudy = async (path: string): Promise<StudyResults> => new StudyResults(await readRecord(path));
