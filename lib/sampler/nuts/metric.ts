/**
 * A square root A of the covariance that NUTS expects: dense on the leading coordinates and diagonal on the rest.
 *
 * The rest are the clusters', and nearly normal. So a drift follows that normal's motion exactly, which is a turn about
 * its mean, and a pull has only what the true force adds. The step then need not shrink as clusters grow in number.
 */
export class Metric {
  /** Row after row. */
  readonly dense: Float64Array;
  /** Their entries for the dense coordinates are not used. */
  readonly diagonal: Float64Array;
  readonly means: Float64Array;

  constructor(
    scales: ArrayLike<number>,
    readonly size: number,
    /** A dense coordinate that stays positive: a drift bounces off its 0. */
    private readonly wall = -1,
  ) {
    this.diagonal = Float64Array.from(scales);
    this.means = new Float64Array(scales.length);
    this.dense = new Float64Array(size * size);
    for (let i = 0; i < size; i++) this.dense[i * size + i] = scales[i];
  }

  /** position += step · A · momentum, and the turn. */
  drift(position: Float64Array, momentum: Float64Array, step: number): void {
    const { diagonal, means, size, wall } = this;
    const untilWall = wall < 0 ? Infinity : -position[wall] / (step * this.velocity(wall, momentum));
    if (untilWall > 0 && untilWall < 1) {
      this.glide(position, momentum, step * untilWall);
      this.bounce(momentum);
      this.glide(position, momentum, step * (1 - untilWall));
    } else this.glide(position, momentum, step);
    const cos = Math.cos(step);
    const sin = Math.sin(step);
    for (let i = size; i < diagonal.length; i++) {
      const score = (position[i] - means[i]) / diagonal[i];
      position[i] = means[i] + diagonal[i] * (score * cos + momentum[i] * sin);
      momentum[i] = momentum[i] * cos - score * sin;
    }
  }

  /** force = Aᵀ · gradient, less what the turn has counted. */
  pull(position: Float64Array, gradient: Float64Array, force: Float64Array): void {
    const { dense, diagonal, means, size } = this;
    for (let j = 0; j < size; j++) {
      let total = 0;
      for (let i = 0; i < size; i++) total += dense[i * size + j] * gradient[i];
      force[j] = total;
    }
    for (let i = size; i < diagonal.length; i++)
      force[i] = diagonal[i] * gradient[i] + (position[i] - means[i]) / diagonal[i];
  }

  private velocity(i: number, momentum: Float64Array): number {
    const { dense, size } = this;
    let total = 0;
    for (let j = 0; j < size; j++) total += dense[i * size + j] * momentum[j];
    return total;
  }

  private glide(position: Float64Array, momentum: Float64Array, step: number): void {
    for (let i = 0; i < this.size; i++) position[i] += step * this.velocity(i, momentum);
  }

  private bounce(momentum: Float64Array): void {
    const { dense, size, wall } = this;
    const normal = dense.subarray(wall * size, (wall + 1) * size);
    const factor = (2 * this.velocity(wall, momentum)) / this.velocity(wall, normal);
    for (let j = 0; j < size; j++) momentum[j] -= factor * normal[j];
  }
}
