import { shapeMixture, type Mixture } from '../../likelihood/mixture.js';
import { pooled } from '../../math/convergence.js';
import { power } from '../../math/special.js';
import { sum } from '../../math/statistics.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { requireDeathModel } from '../requirements.js';

/** The share of people whose Weibull shape lies in a range. */
export interface ShapeRow extends Estimate {
  /** The range, such as `1 to 2`. */
  shape: string;
}

export interface ShapesAnswer extends Answer<ShapeRow> {
  /** One for each draw that was used. */
  mixtures: Mixture[];
  /** The share of people whose shape is above 1. */
  rising: Estimate;
  /** The draws of the one shape, where everyone has the same. */
  common?: Float64Array;
}

const EDGES = [0, 0.5, 1, 2, 4, Infinity];

export const shareBetween = ({ shapes, weights }: Mixture, from: number, to: number): number =>
  sum(weights.filter((_, k) => shapes[k] > from && shapes[k] <= to));

/** The same for the even grid of log shapes that stands for a gamma, where each atom's weight fills its own cell. */
function gammaShareBetween({ shapes, weights }: Mixture, from: number, to: number): number {
  const cell = Math.abs(Math.log(shapes[0] / shapes[1]));
  const below = (edge: number, k: number): number => Math.min(1, Math.max(0, 0.5 + Math.log(edge / shapes[k]) / cell));
  return sum(weights.map((weight, k) => weight * (below(to, k) - below(from, k))));
}

/** How many atoms hold a participant, as expected from their weights. */
export function expectedAtoms({ fit, mixtures }: ShapesAnswer): Estimate {
  const people = fit.design.subjects.length;
  return estimate(
    mixtures.map(({ weights }) => sum(weights.map((weight) => 1 - power(Math.max(0, 1 - weight), people)))),
  );
}

export function shapes(fit: Fitted, options?: LevelOption): ShapesAnswer {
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
  return { fit, rows, level, mixtures, rising: share(1, Infinity), common: common && pooled(common) };
}
