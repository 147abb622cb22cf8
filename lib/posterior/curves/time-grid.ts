import { baselineRate, baselineSteps, cumulativeBaseline } from '../../model/baseline.js';
import type { Baseline } from '../../model/design.js';
import { ascendingOnce } from './times.js';

/** Each cell is at most so many times as far from the start as the one before. */
const GROWTH = 1.25;
/** The first cell's share of the span to the first time. */
const FIRST_CELL = 1e-3;
const GAUSS = [0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6];

/** Integrals from `times[0]` to each of the ascending times: the two-point Gauss rule, on cells that shrink towards the start. */
export class TimeGrid {
  /** The log of each time at which a curve is needed: the nodes, and then the times themselves. */
  readonly logPoints: Float64Array;
  readonly #edges: number[];
  readonly #nodes: number[];

  constructor(
    readonly times: readonly number[],
    readonly baseline: Baseline,
  ) {
    const [from, to] = [times[0], times[times.length - 1]];
    const edges = [...times, ...(baselineSteps(baseline) ?? [])];
    const nearest = Math.max(FIRST_CELL * (times[1] - from), 1e-12 * to);
    for (let gap = nearest; from + gap < to; gap *= GROWTH) edges.push(from + gap);
    this.#edges = ascendingOnce(edges.filter((edge) => edge >= from && edge <= to));
    this.#nodes = this.#edges
      .slice(1)
      .flatMap((end, c) => GAUSS.map((at) => this.#edges[c] + at * (end - this.#edges[c])));
    this.logPoints = Float64Array.from([...this.#nodes, ...times], Math.log);
  }

  /** A curve's values at the times. */
  at(curve: Float64Array): Float64Array {
    return curve.subarray(this.#nodes.length);
  }

  /** ∫ curve(u) du. */
  overTime(curve: Float64Array): Float64Array {
    return this.#accumulate((c, from, to) => ((to - from) * (curve[2 * c] + curve[2 * c + 1])) / 2);
  }

  /** ∫ λ₀(u)·curve(u) du. Each cell gets its exact share of λ₀, which may be infinite at time 0. */
  overBaseline(curve: Float64Array, parameters: Float64Array): Float64Array {
    return this.#accumulate((c, from, to) => {
      const early = baselineRate(this.baseline, parameters, this.#nodes[2 * c]);
      const late = baselineRate(this.baseline, parameters, this.#nodes[2 * c + 1]);
      const level = (early * curve[2 * c] + late * curve[2 * c + 1]) / (early + late || 1);
      return cumulativeBaseline(this.baseline, parameters, from, to) * level;
    });
  }

  #accumulate(cell: (index: number, from: number, to: number) => number): Float64Array {
    const totals = new Float64Array(this.times.length);
    for (let c = 0, t = 1, total = 0; t < totals.length; c++) {
      total += cell(c, this.#edges[c], this.#edges[c + 1]);
      if (this.#edges[c + 1] === this.times[t]) totals[t++] = total;
    }
    return totals;
  }
}
