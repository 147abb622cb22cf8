import { logSurvival, type Mixture } from '../../likelihood/mixture.js';
import { quickExp } from '../../math/special.js';

const CELLS = 512;
const SPREAD = 2;

/** Below this, the table's error is too large a share of H to divide by it. */
export const SMALLEST_TABULATED = 0.05;

/**
 * H as a function of the residual e of log time, interpolated to about 1e-4. Every Weibull falls fastest near e = 0,
 * so the table is even in e / (|e| + 2), which is fine there and covers the whole line. With no shapes, nobody dies.
 */
export class SurvivalTable {
  readonly #values = new Float64Array(CELLS + 2).fill(1);

  /** A typical large shape: H falls over about its reciprocal. */
  readonly sharpness: number;

  readonly #mixture: Mixture;

  constructor(mixture: Mixture) {
    const { shapes, weights } = (this.#mixture = mixture);
    this.sharpness = Math.sqrt(shapes.reduce((total, shape, k) => total + weights[k] * shape * shape, 0));
    for (let cell = 1; cell <= CELLS + 1 && shapes.length > 0; cell++) {
      const y = Math.min(1, (2 * cell) / CELLS - 1);
      const e = (SPREAD * y) / (1 - Math.abs(y));
      let total = 0;
      for (let k = 0; k < shapes.length; k++) {
        const logHazard = shapes[k] * e;
        if (logHazard < 4 && weights[k] > 1e-12)
          total += logHazard < -20 ? weights[k] : weights[k] * quickExp(-quickExp(logHazard));
      }
      this.#values[cell] = total;
    }
  }

  at(e: number): number {
    if (e === -Infinity) return 1;
    const position = (CELLS / 2) * (1 + e / (Math.abs(e) + SPREAD));
    const cell = position | 0;
    return this.#values[cell] + (position - cell) * (this.#values[cell + 1] - this.#values[cell]);
  }

  /** H for those who are alive at the residual `start`. */
  from(start: number): (e: number) => number {
    const reached = this.at(start);
    if (reached >= SMALLEST_TABULATED) return (e) => this.at(e) / reached;
    const logReached = logSurvival(this.#mixture, start);
    return (e) => Math.exp(logSurvival(this.#mixture, e) - logReached);
  }
}
