import { formatPercent, plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import { classesFigure } from './classes-figure.js';
import type { ClassesAnswer, ClassesRow } from './classes.js';

function limitWarnings(rows: ClassesRow[]): Warning[] {
  const { classes, probability } = rows[rows.length - 1];
  const text = `The data press against the limit of ${classes} classes. A frailty suits them better: use model(trial).`;
  return probability > 0.05 ? [warning('classLimit', text)] : [];
}

export function classesResult({ fit, rows }: ClassesAnswer): Result<ClassesRow> {
  const best = rows.reduce((a, b) => (b.probability > a.probability ? b : a));
  const format = (probability: number): string => probability.toFixed(3);
  return new Result({
    title: 'Number of latent classes',
    rows,
    columns: [{ key: 'classes' }, { key: 'probability', format }, { key: 'prior', format }],
    notes: [
      `The most probable number is ${plural(best.classes, 'class', 'classes')} (${formatPercent(best.probability)}). ` +
        'Classes may only stand in for people who differ by degree, so do not read them as distinct kinds of patient.',
    ],
    warnings: [...fit.doubts, ...limitWarnings(rows)],
    plot: () => classesFigure(rows),
  });
}
