import { axis, colour } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { formatPercent, plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { InputError } from '../../base/input-error.js';
import { mean } from '../../math/statistics.js';
import type { Fitted } from '../fitted.js';

/** How probable one number of latent classes is. */
export interface ClassesRow {
  /** The number of classes. */
  classes: number;
  /** Its posterior probability. */
  probability: number;
  /** Its prior probability. */
  prior: number;
}

/** Classes − 1 ~ Poisson(1), cut off at `most` classes. */
function priorOfCount(most: number): number[] {
  const odds = [1];
  for (let count = 1; count < most; count++) odds.push(odds[count - 1] / count);
  return odds.map((value) => value / (most * mean(odds)));
}

function plotClasses(rows: ClassesRow[]): Figure {
  const x = rows.map((row) => row.classes);
  return new Figure(
    [
      { type: 'bar', name: 'Posterior', x, y: rows.map((row) => row.probability), marker: { color: colour(0) } },
      {
        type: 'scatter',
        mode: 'lines+markers',
        name: 'Prior',
        x,
        y: rows.map((row) => row.prior),
        line: { color: colour(1) },
      },
    ],
    { title: { text: 'Number of latent classes' }, xaxis: axis('Classes', { dtick: 1 }), yaxis: axis('Probability') },
  );
}

export function classes(fit: Fitted): Result<ClassesRow> {
  const most = fit.design.structure.latentClasses;
  if (most === 0) {
    throw new InputError(
      'classes() does not apply: this model has a frailty, and no latent classes. Fit latentClass(trial) to count classes.',
    );
  }
  const counts = fit
    .thinned(fit.drawCount)
    .map(({ classWeights }) => classWeights.filter((weight) => weight > 0).length);
  const rows = priorOfCount(most).map((prior, k) => ({
    classes: k + 1,
    probability: mean(counts.map((count) => +(count === k + 1))),
    prior,
  }));
  const best = rows.reduce((a, b) => (b.probability > a.probability ? b : a));
  const crowded = rows[most - 1].probability > 0.05;
  const format = (probability: number): string => probability.toFixed(3);
  return new Result({
    title: 'Number of latent classes',
    rows,
    columns: [{ key: 'classes' }, { key: 'probability', format }, { key: 'prior', format }],
    notes: [
      `The most probable number is ${plural(best.classes, 'class', 'classes')} (${formatPercent(best.probability)}). ` +
        'Classes may only stand in for people who differ by degree, so do not read them as distinct kinds of patient.',
    ],
    warnings: [
      ...fit.doubts,
      ...(crowded
        ? [`The data press against the limit of ${most} classes. A frailty suits them better: use model(trial).`]
        : []),
    ],
    plot: () => plotClasses(rows),
  });
}
