// For a normal posterior the covariance of the gradient is the inverse of that of the position. The geometric mean
// of the one's inverse and the other is then exact from few draws, and needs a far shorter warm-up than the
// positions alone would (Seyboldt, Carlson and Carpenter use it in nutpie).
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { power } from '../../math/special.js';
import { sum } from '../../math/statistics.js';
import type { Metric } from './metric.js';

/** Running means and sums of products (Welford's method), as plain JSON. */
export interface Moments {
  count: number;
  means: number[];
  squares: number[];
  /** Of the dense coordinates: the lower triangle, in a full square. */
  products: number[];
}

export function emptyMoments({ diagonal, dense }: Metric): Moments {
  const zeros = (length: number): number[] => new Array<number>(length).fill(0);
  return { count: 0, means: zeros(diagonal.length), squares: zeros(diagonal.length), products: zeros(dense.length) };
}

export function observe(moments: Moments, values: Float64Array, size: number): void {
  const { means, squares, products } = moments;
  const count = ++moments.count;
  const share = (count - 1) / count;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) products[i * size + j] += share * (values[i] - means[i]) * (values[j] - means[j]);
  }
  for (let i = 0; i < values.length; i++) {
    squares[i] += share * (values[i] - means[i]) ** 2;
    means[i] += (values[i] - means[i]) / count;
  }
}

/** Several chains' moments as one's. The spread between the chains is left out, since they may still be far apart. */
export function poolMoments(each: Moments[]): Moments {
  const total = (field: 'means' | 'squares' | 'products', factor = 1): number[] =>
    each[0][field].map((_, i) => factor * sum(each.map((moments) => moments[field][i])));
  const count = sum(each.map((moments) => moments.count));
  return { count, means: total('means', 1 / each.length), squares: total('squares'), products: total('products') };
}

const MAX_STRETCH = 1.5;

function matrixPower(symmetric: Matrix, exponent: number): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  const scaled = eigenvectorMatrix
    .clone()
    .mulRowVector(realEigenvalues.map((x) => power(Math.max(x, 1e-12), exponent)));
  return scaled.mmul(eigenvectorMatrix.transpose());
}

/** Refits the metric. With too few draws for the dense part it gets only the scales. */
export function estimateMetric(metric: Metric, positions: Moments, gradients: Moments): void {
  const { diagonal, dense, size } = metric;
  const { count } = positions;
  const scales = positions.squares.map((square, i) => power(square / gradients.squares[i], 0.25));
  if (count < 5 || !scales.every((scale) => scale > 0 && scale < Infinity)) return;
  diagonal.set(scales);
  metric.means.set(positions.means);
  const covariance = ({ products }: Moments, exponent: number): Matrix =>
    Matrix.eye(size)
      .mul(3 / count)
      .add(
        Matrix.from1DArray(size, size, products).apply(function (this: Matrix, i, j) {
          const product = products[Math.max(i, j) * size + Math.min(i, j)];
          this.set(i, j, (product / count) * power(scales[i] * scales[j], exponent));
        }),
      );
  let root = Matrix.eye(size);
  if (count >= Math.max(20, size)) {
    const precision = covariance(gradients, 1);
    const [half, inverseHalf] = [matrixPower(precision, 0.5), matrixPower(precision, -0.5)];
    root = inverseHalf.mmul(matrixPower(half.mmul(covariance(positions, -1)).mmul(half), 0.25));
  }
  // Along a flat ridge with steep ends that mean is too short, so such a coordinate is stretched towards its own SD.
  const stretched = scales.slice(0, size).map((scale, i) => {
    const ratio = Math.sqrt(positions.squares[i] / count) / (scale * Math.hypot(...root.getRow(i)));
    return scale * Math.min(MAX_STRETCH, Math.max(1, ratio));
  });
  dense.set(root.mulColumnVector(stretched).to1DArray());
}
