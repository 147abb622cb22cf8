import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** Gives the function's value at `x`, or −∞ outside its domain, and fills `gradient`. */
export type Objective = (x: Float64Array, gradient: Float64Array) => Promise<number>;

export interface Point {
  x: Float64Array;
  value: number;
  gradient: Float64Array;
}

export interface Maximum extends Point {
  /** Minus the Hessian. */
  information: Matrix;
  /** The information's inverse; meaningful only where `concave`. */
  covariance: Matrix;
  /** Whether the function curves down in every direction. */
  concave: boolean;
  /** The length of the Newton step that remains, in standard errors. */
  distance: number;
}

/** A maximum is reached when the Newton step that remains is this short, in standard errors. */
export const CLOSE_ENOUGH = 0.01;
/** A log likelihood from quadrature is no smoother than this. */
const NOISE = 1e-5;
const DIFFERENCE = 1e-4;

async function pointAt(objective: Objective, x: Float64Array): Promise<Point> {
  const gradient = new Float64Array(x.length);
  return { x, value: await objective(x, gradient), gradient };
}

/** By forward differences of the gradient. The top left corner is taken from `known`, where that is given. */
async function informationAt(objective: Objective, point: Point, known?: Matrix): Promise<Matrix> {
  const size = point.x.length;
  const first = known?.rows ?? 0;
  const information = Matrix.zeros(size, size);
  if (known) information.setSubMatrix(known, 0, 0);
  for (let k = first; k < size; k++) {
    const { gradient } = await pointAt(objective, point.x.with(k, point.x[k] + DIFFERENCE));
    for (let j = first; j < size; j++) information.set(j, k, (point.gradient[j] - gradient[j]) / DIFFERENCE);
  }
  return Matrix.add(information, information.transpose()).div(2);
}

/** The inverse, with each eigenvalue made positive so that a Newton step climbs; and the direction that curves up most. */
function invert(information: Matrix): { covariance: Matrix; upward?: number[] } {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(information, { assumeSymmetric: true });
  const scaled = eigenvectorMatrix
    .clone()
    .divRowVector(realEigenvalues.map((value) => Math.max(Math.abs(value), 1e-8)));
  const covariance = scaled.mmul(eigenvectorMatrix.transpose());
  return { covariance, upward: realEigenvalues[0] > 0 ? undefined : eigenvectorMatrix.getColumn(0) };
}

const column = (values: ArrayLike<number>): Matrix => Matrix.columnVector(Array.from(values));

/** Halves a step, which moves no coordinate by more than 1, until it gains a share of what the gradient promises. */
async function search(objective: Objective, from: Point, direction: Matrix): Promise<Point | undefined> {
  const promised = direction.dot(column(from.gradient));
  let length = Math.min(1, 1 / Matrix.abs(direction).max());
  for (let halving = 0; halving < 20; halving++, length /= 2) {
    const point = await pointAt(
      objective,
      from.x.map((value, k) => value + length * direction.get(k, 0)),
    );
    if (point.value >= from.value + 1e-4 * length * promised - NOISE) return point;
  }
}

/** BFGS. */
async function climb(objective: Objective, start: Point, covariance: Matrix): Promise<Point> {
  let point = start;
  for (let iteration = 0; iteration < 60; iteration++) {
    const gradient = column(point.gradient);
    const direction = covariance.mmul(gradient);
    if (direction.dot(gradient) < (CLOSE_ENOUGH / 4) ** 2) break;
    const next = await search(objective, point, direction);
    if (!next) break;
    const moved = column(next.x).sub(column(point.x));
    const change = gradient.sub(column(next.gradient));
    const curvature = moved.dot(change);
    if (curvature > 0) {
      const projection = Matrix.eye(moved.rows).sub(moved.mmul(change.transpose()).div(curvature));
      covariance = projection
        .mmul(covariance)
        .mmul(projection.transpose())
        .add(moved.mmul(moved.transpose()).div(curvature));
    }
    point = next;
  }
  return point;
}

/**
 * Maximises a log likelihood whose parameters are of order 1. It steps off saddle points, and leaves the verdict to the
 * caller: see `concave` and `distance`. `known` is a guess at the information of the first parameters.
 */
export async function maximise(objective: Objective, start: Float64Array, known?: Matrix): Promise<Maximum> {
  let point = await pointAt(objective, start);
  let { covariance } = invert(await informationAt(objective, point, known));
  for (let round = 1; ; round++) {
    point = await climb(objective, point, covariance);
    const information = await informationAt(objective, point);
    const inverse = invert(information);
    covariance = inverse.covariance;
    const gradient = column(point.gradient);
    const distance = Math.sqrt(covariance.mmul(gradient).dot(gradient));
    const concave = !inverse.upward;
    if ((concave && distance < CLOSE_ENOUGH) || round === 4)
      return { ...point, information, covariance, concave, distance };
    if (inverse.upward) point = (await search(objective, point, column(inverse.upward).mul(0.3))) ?? point;
  }
}
