/** A square root A of the covariance that NUTS expects: dense on the leading coordinates and diagonal on the rest. */
export class Metric {
  /** Row after row. */
  readonly dense: Float64Array;
  /** Its entries for the dense coordinates are not used. */
  readonly diagonal: Float64Array;

  constructor(
    scales: ArrayLike<number>,
    readonly size: number,
  ) {
    this.diagonal = Float64Array.from(scales);
    this.dense = new Float64Array(size * size);
    for (let i = 0; i < size; i++) this.dense[i * size + i] = scales[i];
  }

  /** position += step · A · momentum. */
  drift(position: Float64Array, momentum: Float64Array, step: number): void {
    const { dense, diagonal, size } = this;
    for (let i = 0, k = 0; i < size; i++) {
      let velocity = 0;
      for (let j = 0; j < size; j++) velocity += dense[k++] * momentum[j];
      position[i] += step * velocity;
    }
    for (let i = size; i < diagonal.length; i++) position[i] += step * diagonal[i] * momentum[i];
  }

  /** force = Aᵀ · gradient. */
  pull(gradient: Float64Array, force: Float64Array): void {
    const { dense, diagonal, size } = this;
    for (let j = 0; j < size; j++) {
      let total = 0;
      for (let i = 0; i < size; i++) total += dense[i * size + j] * gradient[i];
      force[j] = total;
    }
    for (let i = size; i < diagonal.length; i++) force[i] = diagonal[i] * gradient[i];
  }
}
