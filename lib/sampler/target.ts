import type { Random } from '../math/random.js';
import type { Draw } from '../model/draw.js';

/**
 * A posterior as a chain sees it: continuous coordinates for NUTS, and whatever else `move` updates in between.
 * One iteration is a NUTS transition, `move` and `record`.
 */
export interface Target {
  /** The present point. NUTS and `move` both change it in place. */
  readonly position: Float64Array;
  /** So many leading coordinates share a dense metric; the others get a diagonal one. */
  readonly denseDimension: number;
  /** One of those that must stay positive, if there is any. */
  readonly wall?: number;
  /** A rough posterior SD of each coordinate, for the first metric. */
  readonly scales: Float64Array;
  /** Sets the whole state to dispersed random values. It is called again while the density there is not finite. */
  initialise(random: Random): void;
  /** The log density, up to a constant, given all that NUTS does not move. It writes the gradient too. */
  logDensity(position: Float64Array, gradient: Float64Array): number;
  /** False beyond a hard bound of the prior. `logDensity` goes on smoothly there, and the transition is undone. */
  allows(position: Float64Array): boolean;
  /**
   * Every update that is not NUTS. It may tune itself while `warmingUp`. It is given the log density at the present
   * point, and returns that at the new one, whose gradient it writes.
   */
  move(random: Random, warmingUp: boolean, logDensity: number, gradient: Float64Array): number;
  /** Writes the present state as a draw. */
  record(draw: Draw): void;
  /** The whole state but the position, as plain JSON. One target serves several chains in turn. */
  save(): unknown;
  restore(state: unknown): void;
}
