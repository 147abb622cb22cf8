// The natural cubic spline basis of R's splines::ns: cubic B-splines less the first, turned by Householder reflections
// into the combinations that have no curvature at either boundary knot.
import { dot } from '../../math/statistics.js';

/** One function of the basis. */
export interface SplineFunction {
  /** Ascending: a boundary knot, the inner knots, and the other boundary knot. */
  knots: number[];
  /** Of each cubic B-spline on those knots. */
  weights: number[];
}

/** The cubic B-splines, or a derivative of them, at an x within the boundary: the recurrence of Cox and de Boor. */
function bSplines(knots: number[], x: number, derivative: number): number[] {
  const [first, last] = [knots[0], knots.at(-1)!];
  const t = [first, first, first, ...knots, last, last, last];
  const interval = t.findLastIndex((knot) => knot <= x && knot < last);
  let values: number[] = t.slice(1).map((_, j) => Number(j === interval));
  for (let degree = 1; degree <= 3; degree++) {
    const shares = values.map((value, j) => (value === 0 ? 0 : value / (t[j + degree] - t[j])));
    const differentiate = degree > 3 - derivative;
    values = shares.slice(1).map((next, j) => {
      if (differentiate) return degree * (shares[j] - next);
      return (x - t[j]) * shares[j] + (t[j + degree + 1] - x) * next;
    });
  }
  return values;
}

/** The reflection that clears a vector's entries after `from`, with LINPACK's choice of sign. */
function reflectionOf(vector: number[], from: number): (other: number[]) => number[] {
  const axis = vector.map((value, k) => (k < from ? 0 : value));
  const length = Math.sqrt(dot(axis, axis));
  axis[from] += axis[from] < 0 ? -length : length;
  return (other) => {
    const share = (2 * dot(axis, other)) / dot(axis, axis);
    return other.map((value, k) => value - share * axis[k]);
  };
}

/** One function fewer than there are knots. Each is 0 at the first knot. */
export function naturalSplines(knots: number[]): SplineFunction[] {
  const [left, right] = [knots[0], knots.at(-1)!].map((end) => bSplines(knots, end, 2).slice(1));
  const first = reflectionOf(left, 0);
  const second = reflectionOf(first(right), 1);
  return knots.slice(1).map((_, k) => {
    const unit = left.map((_, j) => Number(j === k + 2));
    return { knots, weights: [0, ...first(second(unit))] };
  });
}

/** Beyond the boundary knots it is a straight line. */
export function splineValue({ knots, weights }: SplineFunction, x: number): number {
  const within = Math.min(Math.max(x, knots[0]), knots.at(-1)!);
  const value = dot(weights, bSplines(knots, within, 0));
  return x === within ? value : value + (x - within) * dot(weights, bSplines(knots, within, 1));
}
