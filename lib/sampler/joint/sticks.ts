import type { Random } from '../../math/random.js';
import { log1pExp, logAddExp } from '../../math/special.js';
import { accepts } from '../metropolis.js';

/**
 * A truncated Dirichlet process: atoms with stick-breaking weights, and φ ~ Gamma(1, 1).
 * A stick v ~ Beta(1, φ) is held as its gap −log(1 − v) ~ Exp(φ), which keeps its precision near v = 1.
 * Each `propose…` changes the state and returns the log ratio of prior over proposal.
 */
export class Sticks {
  /** The atoms, the weights, the gaps, φ and the extras, end to end. */
  readonly state: Float64Array;
  readonly atoms: Float64Array;
  readonly weights: Float64Array;
  /** Numbers of the owner's, which are copied and put back with the rest. */
  readonly extras: Float64Array;
  private readonly gaps: Float64Array;
  private readonly concentration: Float64Array;

  constructor(count: number, extras = 0) {
    this.state = new Float64Array(3 * count + extras);
    this.atoms = this.state.subarray(0, count);
    this.weights = this.state.subarray(count, 2 * count);
    this.gaps = this.state.subarray(2 * count, 3 * count - 1);
    this.concentration = this.state.subarray(3 * count - 1, 3 * count);
    this.extras = this.state.subarray(3 * count);
    this.weigh();
  }

  /** An index of a stick, more often an early one. */
  pickStick(random: Random): number {
    return Math.floor(2 * random.exponential()) % this.gaps.length;
  }

  /** An index of an atom, more often a heavy one. It depends on the weights alone. */
  pickAtom(random: Random): number {
    const { weights } = this;
    let total = 0;
    for (let k = 0; k < weights.length; k++) total += Math.sqrt(weights[k]);
    let left = total * random.uniform();
    for (let k = 0; k < weights.length - 1; k++) if ((left -= Math.sqrt(weights[k])) < 0) return k;
    return weights.length - 1;
  }

  /** Draws φ and the sticks from `first` on from their prior, given the earlier ones. */
  redrawFrom(first: number, random: Random): void {
    const { gaps, concentration } = this;
    let rate = 1;
    for (let k = 0; k < first; k++) rate += gaps[k];
    concentration[0] = random.gamma(1 + first, rate);
    for (let k = first; k < gaps.length; k++) gaps[k] = random.exponential() / concentration[0];
    if (first < gaps.length) this.weigh();
  }

  /** One reversible move that leaves the mixture as it is: a new φ, or a swap. `spare` is as long as the state. */
  shuffle(random: Random, spare: Float64Array): void {
    if (random.uniform() < 0.3) return this.redrawFrom(this.gaps.length, random);
    spare.set(this.state);
    if (!accepts(random, this.proposeSwap(this.pickStick(random)))) this.state.set(spare);
  }

  proposeStick(stick: number, step: number): number {
    const before = this.gaps[stick];
    this.gaps[stick] *= Math.exp(step);
    this.weigh();
    return step - this.concentration[0] * (this.gaps[stick] - before);
  }

  /** Moves weight between atoms `stick` and `stick + 1`, by `step` in the log odds of their shares. */
  proposeTransfer(stick: number, step: number): number {
    const before = this.logOdds(stick);
    const logJacobian =
      Math.abs(before) -
      Math.abs(before + step) +
      2 * (log1pExp(-Math.abs(before)) - log1pExp(-Math.abs(before + step)));
    return this.setLogOdds(stick, before + step) + logJacobian;
  }

  /** Exchanges atoms `stick` and `stick + 1` with their weights, which leaves the mixture as it was. */
  private proposeSwap(stick: number): number {
    const atom = this.atoms[stick];
    this.atoms[stick] = this.atoms[stick + 1];
    this.atoms[stick + 1] = atom;
    return this.setLogOdds(stick, -this.logOdds(stick));
  }

  private nextGap(stick: number): number {
    return stick + 1 < this.gaps.length ? this.gaps[stick + 1] : Infinity;
  }

  private logOdds(stick: number): number {
    return this.gaps[stick] + Math.log(Math.expm1(-this.gaps[stick]) / Math.expm1(-this.nextGap(stick)));
  }

  /** Returns the log ratio of the prior densities of the share: e^gap, and e^(−φ·gap) too for the last stick. */
  private setLogOdds(stick: number, logOdds: number): number {
    const { gaps } = this;
    const before = gaps[stick];
    const both = before + this.nextGap(stick);
    const logBoth = Math.log(-Math.expm1(-both));
    const logSecond = logBoth - log1pExp(logOdds);
    gaps[stick] = logOdds < 0 ? -Math.log1p(-Math.exp(logSecond + logOdds)) : -logAddExp(-both, logSecond);
    if (both < Infinity) gaps[stick + 1] = log1pExp(logSecond + both);
    this.weigh();
    return (gaps[stick] - before) * (both < Infinity ? 1 : 1 - this.concentration[0]);
  }

  private weigh(): void {
    const { gaps, weights } = this;
    let left = 1;
    for (let k = 0; k < gaps.length; k++) {
      const kept = Math.exp(-gaps[k]);
      weights[k] = left * (gaps[k] < 1e-5 ? gaps[k] : 1 - kept);
      left *= kept;
    }
    weights[gaps.length] = left;
  }
}
