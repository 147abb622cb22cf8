import { axis, band, logAxis, referenceLine } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { formatPercent } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { shapeMixture, type Mixture } from '../../likelihood/mixture.js';
import { pooled } from '../../math/convergence.js';
import { bandwidthFor, evenlySpaced, kernelDensity } from '../../math/density.js';
import { sum } from '../../math/statistics.js';
import { requireDeathModel } from './death-hazard.js';
import { estimate, estimateColumns, intervalName, inWords, type Estimate } from '../estimate.js';
import { drawsUsed, type Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';

/** The share of people whose Weibull shape lies in a range. */
export interface ShapeRow extends Estimate {
  /** The range, such as `1 to 2`. */
  shape: string;
}

const EDGES = [0, 0.5, 1, 2, 4, Infinity];
/** Atoms are smoothed by a kernel with at least this SD in log shape: wide enough to hide the grid that stands for a gamma. */
const SMOOTHING = { dirichlet: 0.07, gamma: 0.13 };
const TITLE = 'Weibull shapes of the death model';

const shareBetween = ({ shapes, weights }: Mixture, from: number, to: number): number =>
  sum(weights.filter((_, k) => shapes[k] > from && shapes[k] <= to));

/** The same for the even grid of log shapes that stands for a gamma, where each atom's weight fills its own cell. */
function gammaShareBetween({ shapes, weights }: Mixture, from: number, to: number): number {
  const cell = Math.abs(Math.log(shapes[0] / shapes[1]));
  const below = (edge: number, k: number): number => Math.min(1, Math.max(0, 0.5 + Math.log(edge / shapes[k]) / cell));
  return sum(weights.map((weight, k) => weight * (below(to, k) - below(from, k))));
}

function densityFigure(x: number[], curve: { y: number[]; lower: number[]; upper: number[] }, caption: string): Figure {
  const shapes = x.map(Math.exp);
  const layout = {
    title: { text: TITLE },
    xaxis: logAxis('Shape (below 1 the hazard falls with time; above 1 it rises)', shapes),
    yaxis: axis('Density of log shape', { rangemode: 'tozero' }),
    shapes: [referenceLine({ x: 1 })],
  };
  return new Figure(band({ x: shapes, ...curve }), layout, { caption });
}

function plotMixtures(mixtures: Mixture[], leastSmoothing: number, level: number): Figure {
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

function plotCommon(draws: Float64Array): Figure {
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

function occupiedAtoms(fit: Fitted, mixtures: Mixture[]): string {
  const people = fit.design.subjects.length;
  const counts = mixtures.map(({ weights }) => sum(weights.map((weight) => 1 - (1 - weight) ** people)));
  return `Occupied atoms, as expected from their weights: ${inWords(estimate(counts))}, of ${mixtures[0].shapes.length}.`;
}

export function shapes(fit: Fitted, options?: LevelOption): Result<ShapeRow> {
  const level = checkedLevel('shapes', options);
  requireDeathModel(fit, 'shapes');
  const mixtures = fit.thinned(1000).map((draw) => shapeMixture(fit.design, draw));
  const { kind } = fit.design.structure.shapes;
  const between = kind === 'gamma' ? gammaShareBetween : shareBetween;
  const share = (from: number, to: number): Estimate =>
    estimate(
      mixtures.map((one) => between(one, from, to)),
      level,
    );
  const rows = EDGES.slice(1).map((to, k) => ({
    shape: to === Infinity ? `over ${EDGES[k]}` : `${EDGES[k]} to ${to}`,
    ...share(EDGES[k], to),
  }));
  const common = fit.reported.get('shape');
  const rising = share(1, Infinity);
  const headline = common
    ? `Everyone has one shape, ${inWords(estimate(pooled(common), level), level)}; each mean is its probability of lying in that range.`
    : `Each row is the share of people with a shape in that range. The share above 1 is ${formatPercent(rising.mean)} ` +
      `(${intervalName(level)} ${formatPercent(rising.lower)} to ${formatPercent(rising.upper)}).`;
  return new Result<ShapeRow>({
    title: TITLE,
    rows,
    columns: [
      { key: 'shape' },
      ...estimateColumns(level).map((column) => ({ ...column, format: (value: number) => formatPercent(value, 1) })),
    ],
    notes: [
      `${headline} With a shape above 1 the hazard of death rises with time.`,
      ...(kind === 'dirichlet' ? [occupiedAtoms(fit, mixtures)] : []),
      drawsUsed(fit, mixtures.length),
    ],
    warnings: fit.doubts,
    plot: () =>
      common
        ? plotCommon(pooled(common))
        : plotMixtures(mixtures, SMOOTHING[kind === 'gamma' ? kind : 'dirichlet'], level),
  });
}
