import { formatPercent } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { drawsUsed, estimateColumns, intervalName, inWords } from '../estimate-result.js';
import { estimate } from '../estimate.js';
import { shapesFigure } from './shapes-figure.js';
import { expectedAtoms, type ShapeRow, type ShapesAnswer } from './shapes.js';

const atomsInWords = (answer: ShapesAnswer): string =>
  `Occupied atoms, as expected from their weights: ${inWords(expectedAtoms(answer))}, of ${answer.mixtures[0].shapes.length}.`;

export function shapesResult(answer: ShapesAnswer): Result<ShapeRow> {
  const { fit, rows, level, mixtures, rising, common } = answer;
  const headline = common
    ? `Everyone has one shape, ${inWords(estimate(common, level), level)}; each mean is its probability of lying in that range.`
    : `Each row is the share of people with a shape in that range. The share above 1 is ${formatPercent(rising.mean)} ` +
      `(${intervalName(level)} ${formatPercent(rising.lower)} to ${formatPercent(rising.upper)}).`;
  return new Result<ShapeRow>({
    title: 'Weibull shapes of the death model',
    rows,
    columns: [
      { key: 'shape' },
      ...estimateColumns(level).map((column) => ({ ...column, format: (value: number) => formatPercent(value, 1) })),
    ],
    notes: [
      `${headline} With a shape above 1 the hazard of death rises with time.`,
      ...(fit.design.structure.shapes.kind === 'dirichlet' ? [atomsInWords(answer)] : []),
      drawsUsed(fit, mixtures.length),
    ],
    warnings: fit.doubts,
    plot: () => shapesFigure(answer),
  });
}
