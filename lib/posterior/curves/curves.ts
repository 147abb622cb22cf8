import { estimate, type Estimate } from '../estimate.js';

/** The posterior of one quantity at one time. */
export interface TimeRow<Quantity extends string = string> extends Estimate {
  /** Time since entry. */
  time: number;
  /** What is estimated. */
  quantity: Quantity;
}

/** The draws of several quantities over time. */
export class Curves<Quantity extends string> {
  readonly #draws = new Map<Quantity, Float64Array[]>();

  constructor(
    readonly times: readonly number[],
    readonly drawCount: number,
    readonly level: number,
  ) {}

  get quantities(): Quantity[] {
    return [...this.#draws.keys()];
  }

  has(quantity: Quantity): boolean {
    return this.#draws.has(quantity);
  }

  record(quantity: Quantity, draw: number, valueAt: (t: number) => number): void {
    if (!this.has(quantity))
      this.#draws.set(
        quantity,
        this.times.map(() => new Float64Array(this.drawCount)),
      );
    this.#draws.get(quantity)!.forEach((draws, t) => (draws[draw] = valueAt(t)));
  }

  draws(quantity: Quantity, time: number): Float64Array {
    return this.#draws.get(quantity)![this.times.indexOf(time)];
  }

  at(quantity: Quantity, time: number): Estimate {
    return estimate(this.draws(quantity, time), this.level);
  }

  /** Time by time. At the very start a ratio is 0 / 0, and has no row. */
  rows(times: readonly number[], quantities: readonly Quantity[] = this.quantities): TimeRow<Quantity>[] {
    return times
      .flatMap((time) => quantities.map((quantity) => ({ time, quantity, ...this.at(quantity, time) })))
      .filter(({ time, mean }) => time > this.times[0] || !Number.isNaN(mean));
  }
}
