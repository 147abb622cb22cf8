import seedrandom from 'seedrandom';

/** All that a stream needs to carry on where it stopped. Plain JSON. */
export interface RandomState {
  c: number;
  s0: number;
  s1: number;
  s2: number;
}

/** A seeded stream of random numbers. Streams with different keys are independent: `new Random(seed, 'chain', 2)`. */
export class Random {
  private source: seedrandom.StatefulPRNG<RandomState>;

  constructor(...key: (string | number)[]) {
    this.source = seedrandom.alea(key.join('/'), { state: true });
  }

  save(): RandomState {
    const { c, s0, s1, s2 } = this.source.state();
    return { c, s0, s1, s2 };
  }

  restore(state: RandomState): void {
    this.source = seedrandom.alea('', { state });
  }

  /** Strictly between 0 and 1, with 32 random bits. */
  uniform(): number {
    return this.source() + 1 / 0x200000000;
  }

  /** One of 0, …, count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** The log of a Gamma(shape, 1) variate, which stays finite for tiny shapes (Marsaglia and Tsang, 2000). */
  logGamma(shape: number): number {
    if (shape < 1) return this.logGamma(shape + 1) - this.exponential() / shape;
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.normal();
      const root = 1 + x / Math.sqrt(9 * d);
      const v = root * root * root;
      if (v > 0 && -this.exponential() < (x * x) / 2 + d - d * v + d * Math.log(v)) return Math.log(d * v);
    }
  }

  gamma(shape: number, rate = 1): number {
    return Math.exp(this.logGamma(shape)) / rate;
  }

  /** An index among the first `count`, with chance proportional to its weight. */
  categorical(weights: ArrayLike<number>, count: number = weights.length): number {
    let total = 0;
    for (let k = 0; k < count; k++) total += weights[k];
    let left = this.uniform() * total;
    for (let k = 0; k < count - 1; k++) if ((left -= weights[k]) < 0) return k;
    return count - 1;
  }
}
