import { power } from '../math/special.js';
import type { Baseline } from './design.js';

// `parameters` is a draw's `baseline`: λ of each piece, or c and ψ of the power law λ₀(t) = c·ψ·t^(ψ−1).

/** The piece that holds time t. Pieces are closed on the right, the first includes 0 and the last has no end. */
export function pieceOf(cuts: readonly number[], t: number): number {
  let piece = 0;
  while (piece < cuts.length && t > cuts[piece]) piece++;
  return piece;
}

/** How much of (from, to] lies in one piece. */
export function timeInPiece(cuts: readonly number[], piece: number, from: number, to: number): number {
  return Math.max(0, Math.min(to, cuts[piece] ?? Infinity) - Math.max(from, cuts[piece - 1] ?? 0));
}

/** λ₀(t). */
export function baselineRate(baseline: Baseline, parameters: ArrayLike<number>, t: number): number {
  if (baseline.kind === 'piecewise') return parameters[pieceOf(baseline.cuts, t)];
  return parameters[0] * parameters[1] * power(t, parameters[1] - 1);
}

/** The integral of λ₀ over (from, to]. */
export function cumulativeBaseline(
  baseline: Baseline,
  parameters: ArrayLike<number>,
  from: number,
  to: number,
): number {
  if (baseline.kind === 'powerLaw') return parameters[0] * (power(to, parameters[1]) - power(from, parameters[1]));
  let total = 0;
  for (let piece = 0; piece <= baseline.cuts.length; piece++) {
    total += parameters[piece] * timeInPiece(baseline.cuts, piece, from, to);
  }
  return total;
}

/** The time at which the integral of λ₀ from `from` reaches `amount`. */
export function timeToAccumulate(
  baseline: Baseline,
  parameters: ArrayLike<number>,
  from: number,
  amount: number,
): number {
  if (baseline.kind === 'powerLaw')
    return power(power(from, parameters[1]) + amount / parameters[0], 1 / parameters[1]);
  for (let piece = pieceOf(baseline.cuts, from); ; piece++) {
    const time = from + amount / parameters[piece];
    if (piece === baseline.cuts.length || time <= baseline.cuts[piece]) return time;
    amount -= parameters[piece] * (baseline.cuts[piece] - from);
    from = baseline.cuts[piece];
  }
}
