import type { ClassRows } from '../../likelihood/latent-class/classes.js';

/** Interpolation at Chebyshev points in a variable, over the range that a group of people spans. */
class Axis {
  readonly nodes: Float64Array;
  private readonly denominators: Float64Array;
  private readonly weights: Float64Array;

  constructor(values: number[], order: number) {
    const low = values.reduce((a, b) => Math.min(a, b));
    const high = values.reduce((a, b) => Math.max(a, b));
    const length = high - low > 1e-9 * high ? order : 1;
    this.nodes = Float64Array.from(
      { length },
      (_, k) => low + (high - low) * Math.sin((Math.PI * (k + 0.5)) / (2 * length)) ** 2,
    );
    this.denominators = this.nodes.map((node, k) =>
      this.nodes.reduce((product, other, j) => (j === k ? product : product * (node - other)), 1),
    );
    this.weights = new Float64Array(length);
  }

  /** Lagrange's weights of the nodes at a value. The array is reused. */
  weightsAt(value: number): Float64Array {
    const { nodes, weights, denominators } = this;
    for (let k = 0, product = 1; k < nodes.length; product *= value - nodes[k++])
      weights[k] = product / denominators[k];
    for (let k = nodes.length - 1, product = 1; k >= 0; product *= value - nodes[k--]) weights[k] *= product;
    return weights;
  }
}

/** The participants of each pair of event count and death flag. */
export function groupsOf({ events, died }: ClassRows): number[][] {
  const groups = new Map<number, number[]>();
  events.forEach((n, i) => {
    const key = 2 * n + died[i];
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(i);
  });
  return [...groups.values()];
}

/**
 * A few weighted rows whose likelihood is close to that of all. Within a group the log likelihood is a smooth function
 * of the two cumulative hazards, so each large group becomes an order × order grid in their square roots, weighted by
 * the sum of its members' interpolation weights. `shape` is a typical Weibull shape.
 */
export function digest(rows: ClassRows, groups: number[][], order: number, shape: number): ClassRows {
  const kept = {
    events: [] as number[],
    died: [] as number[],
    expected: [] as number[],
    logTime: [] as number[],
    counts: [] as number[],
  };
  const keep = (like: number, expected: number, logTime: number, count: number): void => {
    kept.events.push(rows.events[like]);
    kept.died.push(rows.died[like]);
    kept.expected.push(expected);
    kept.logTime.push(logTime);
    kept.counts.push(count);
  };
  for (const group of groups) {
    if (group.length <= order * order) {
      for (const i of group) keep(i, rows.expected[i], rows.logTime[i], 1);
      continue;
    }
    const latest = group.reduce((most, i) => Math.max(most, rows.logTime[i]), -Infinity);
    const xs = group.map((i) => Math.sqrt(rows.expected[i]));
    const ys = group.map((i) => Math.exp((shape * (rows.logTime[i] - latest)) / 2));
    const [across, down] = [new Axis(xs, order), new Axis(ys, order)];
    const counts = new Float64Array(order * order);
    for (let m = 0; m < group.length; m++) {
      const u = across.weightsAt(xs[m]);
      const v = down.weightsAt(ys[m]);
      for (let j = 0; j < u.length; j++) for (let k = 0; k < v.length; k++) counts[j * order + k] += u[j] * v[k];
    }
    across.nodes.forEach((x, j) =>
      down.nodes.forEach((y, k) => keep(group[0], x * x, latest + (2 * Math.log(y)) / shape, counts[j * order + k])),
    );
  }
  return Object.fromEntries(
    Object.entries(kept).map(([key, values]) => [key, Float64Array.from(values)]),
  ) as unknown as ClassRows;
}
