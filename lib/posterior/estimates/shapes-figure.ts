import { axis, band, logAxis, referenceLine } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import type { Mixture } from '../../likelihood/mixture.js';
import { bandwidthFor, evenlySpaced, kernelDensity } from '../../math/density.js';
import { sum } from '../../math/statistics.js';
import { intervalName } from '../estimate-result.js';
import { estimate } from '../estimate.js';
import { shareBetween, type ShapesAnswer } from './shapes.js';

/** Atoms are smoothed by a kernel with at least this SD in log shape: wide enough to hide the grid that stands for a gamma. */
const SMOOTHING = { dirichlet: 0.07, gamma: 0.13 };

function densityFigure(x: number[], curve: { y: number[]; lower: number[]; upper: number[] }, caption: string): Figure {
  const shapes = x.map(Math.exp);
  const layout = {
    title: { text: 'Weibull shapes of the death model' },
    xaxis: logAxis('Shape (below 1 the hazard falls with time; above 1 it rises)', shapes),
    yaxis: axis('Density of log shape', { rangemode: 'tozero' }),
    shapes: [referenceLine({ x: 1 })],
  };
  return new Figure(band({ x: shapes, ...curve }), layout, { caption });
}

function mixturesFigure(mixtures: Mixture[], leastSmoothing: number, level: number): Figure {
  const candidates = evenlySpaced(Math.log(0.01), Math.log(100), 41);
  const below = candidates.map(
    (at) => sum(mixtures.map((one) => shareBetween(one, 0, Math.exp(at)))) / mixtures.length,
  );
  const from =
    candidates[
      Math.max(
        0,
        below.findLastIndex((share) => share < 0.02),
      )
    ];
  const to = candidates.at(below.findIndex((share) => share > 0.995))!;
  const smoothing = Math.max(leastSmoothing, (to - from) / 40);
  const x = evenlySpaced(from - 2 * smoothing, to + 2 * smoothing, 140);
  const densities = mixtures.map(({ shapes, weights }) => kernelDensity(shapes.map(Math.log), x, smoothing, weights));
  const estimates = x.map((_, k) =>
    estimate(
      densities.map((density) => density[k]),
      level,
    ),
  );
  const [y, lower, upper] = (['mean', 'lower', 'upper'] as const).map((key) => estimates.map((one) => one[key]));
  return densityFigure(
    x,
    { y, lower, upper },
    `How shapes are spread over people, smoothed: posterior mean and pointwise ${intervalName(level)}.`,
  );
}

function commonShapeFigure(draws: Float64Array): Figure {
  const logs = draws.map(Math.log);
  const { lower, upper } = estimate(logs, 0.999);
  const x = evenlySpaced(lower - 0.1, upper + 0.1, 90);
  const y = kernelDensity(logs, x, bandwidthFor(logs));
  return densityFigure(
    x,
    { y, lower: y.map(() => 0), upper: y },
    'The posterior of the one shape that everyone shares.',
  );
}

export function shapesFigure({ fit, level, mixtures, common }: ShapesAnswer): Figure {
  if (common) return commonShapeFigure(common);
  return mixturesFigure(
    mixtures,
    SMOOTHING[fit.design.structure.shapes.kind === 'gamma' ? 'gamma' : 'dirichlet'],
    level,
  );
}
