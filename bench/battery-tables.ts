import { sum } from '../lib/math/statistics.js';
import type { StudyRow } from '../lib/studies/rows.js';
import { markdown } from './output.js';

/** What the battery judges. The slopes count only where the treatment has no effect on their process. */
export const NAMES = ['ratio', 'difference', 'control', 'rmstDifference', 'recurrent[treat]', 'terminal[treat]'];

/** Miss rates: the range of a pooled one, the most for a cell, and the most for a cell that was run again. */
const BOUNDS = { pooled: [0.02, 0.065], cell: 0.08, rerun: 0.075 };

export interface BatteryRow extends StudyRow {
  /** How many of the intervals miss the truth. */
  misses: number;
  /** A cell that an earlier folder also has. Chosen for its first result, it is kept out of the pooled rates. */
  isRerun: boolean;
}

export const distinct = (values: string[]): string[] => [...new Set(values)];

export const seriesOf = ({ model, isRerun }: BatteryRow): string => (isRerun ? `${model}, rerun` : model);

export function batteryRows(rows: StudyRow[]): BatteryRow[] {
  const judged = rows.filter(({ name, fits }) => NAMES.includes(name) && fits > 0);
  const keys = judged.map((row) => JSON.stringify([row.design, row.participants, row.clusters, row.model, row.name]));
  return judged.map((row, k) => ({
    ...row,
    misses: Math.round((1 - row.coverage) * row.fits),
    isRerun: keys.indexOf(keys[k]) < k,
  }));
}

const percent = (share: number): string => (Number.isNaN(share) ? '' : (100 * share).toFixed(1));

export function pooled(rows: BatteryRow[], model: string, name: string): { miss: number; mcse: number; fits: number } {
  const own = rows.filter((row) => row.model === model && row.name === name && !row.isRerun && row.misses >= 0);
  const fits = sum(own.map((row) => row.fits));
  const miss = sum(own.map((row) => row.misses)) / fits;
  return { miss, mcse: Math.sqrt((miss * (1 - miss)) / fits), fits };
}

export function pooledTable(rows: BatteryRow[]): string {
  const models = distinct(rows.map(({ model }) => model));
  const entry = (model: string, name: string): string => {
    const { miss, mcse, fits } = pooled(rows, model, name);
    return fits > 0 ? `${percent(miss)} (${percent(mcse)}) of ${fits.toLocaleString('en')}` : '';
  };
  return markdown(
    ['Quantity', ...models],
    NAMES.map((name) => [`\`${name}\``, ...models.map((model) => entry(model, name))]),
  );
}

const isHigh = ({ misses, fits, isRerun }: BatteryRow): boolean =>
  misses / fits > (isRerun ? BOUNDS.rerun : BOUNDS.cell);

export function cellTable(rows: BatteryRow[]): string {
  const head = [
    'Design',
    'Model',
    'Quantity',
    'Truth',
    'Bias',
    'Miss %',
    'Width',
    'Power %',
    'Fits',
    'Not converged',
    'Failed',
  ];
  const number = (value: number): string => (Number.isNaN(value) ? '' : value.toFixed(3));
  const lines = rows.map((row) => {
    const miss = percent(row.misses / row.fits);
    const measures = [number(row.bias), isHigh(row) ? `**${miss}**` : miss, number(row.width), percent(row.power)];
    return [
      row.design,
      seriesOf(row),
      `\`${row.name}\``,
      number(row.truth),
      ...measures,
      row.fits,
      row.notConverged,
      row.failed,
    ];
  });
  return markdown(head, lines);
}

/** A line for each pooled rate and each cell that is out of bounds. */
export function verdicts(rows: BatteryRow[]): string[] {
  const [least, most] = BOUNDS.pooled;
  const overall = distinct(rows.map(({ model }) => model)).flatMap((model) =>
    NAMES.flatMap((name) => {
      const { miss } = pooled(rows, model, name);
      const range = `${percent(least)}% to ${percent(most)}%`;
      return miss < least || miss > most
        ? [`- ${model}, pooled: \`${name}\` misses ${percent(miss)}%, outside ${range}.`]
        : [];
    }),
  );
  const cells = rows
    .filter(isHigh)
    .map(
      (row) =>
        `- ${seriesOf(row)}, on ${row.design}: \`${row.name}\` misses ${row.misses} of ${row.fits}, ` +
        `above ${percent(row.isRerun ? BOUNDS.rerun : BOUNDS.cell)}%.`,
    );
  return [...overall, ...cells];
}
