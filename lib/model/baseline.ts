// All that depends on the kind of baseline, outside the kernel and the sampler's coordinates. Every switch is exhaustive.
import { power } from '../math/special.js';
import type { Baseline } from './design.js';

// `parameters` is one stratum's part of a draw's `baseline`: λ of each piece, or c and ψ of the power law λ₀(t) = c·ψ·t^(ψ−1).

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

function namesInStratum(baseline: Baseline): string[] {
  switch (baseline.kind) {
    case 'piecewise':
      return Array.from({ length: baseline.cuts.length + 1 }, (_, piece) => String(piece + 1));
    case 'powerLaw':
      return ['scale', 'power'];
  }
}

/** What a draw's parameters are reported as, inside `baseline[…]`. */
export function baselineNames(baseline: Baseline): string[] {
  const names = namesInStratum(baseline);
  return baseline.strata?.flatMap((stratum) => names.map((name) => `${stratum.name}:${name}`)) ?? names;
}

export const countStrata = ({ strata }: Baseline): number => strata?.length ?? 1;

export const countParameters = (baseline: Baseline): number => countStrata(baseline) * namesInStratum(baseline).length;

/** A view of one stratum's part of a draw's `baseline`, or of its gradient. */
export function ofStratum({ strata }: Baseline, all: Float64Array, stratum: number): Float64Array {
  if (!strata) return all;
  const size = all.length / strata.length;
  return all.subarray(stratum * size, (stratum + 1) * size);
}

/** One in so many of a draw's parameters, from the first, is in proportion to the rate. */
export function rateStride(baseline: Baseline): number {
  switch (baseline.kind) {
    case 'piecewise':
      return 1;
    case 'powerLaw':
      return 2;
  }
}

export const isSmooth = (baseline: Baseline): boolean => 'smooth' in baseline && baseline.smooth === true;

/** The times at which a baseline steps, being level between them; undefined for one that is a curve. */
export function baselineSteps(baseline: Baseline): number[] | undefined {
  switch (baseline.kind) {
    case 'piecewise':
      return baseline.cuts;
    case 'powerLaw':
      return undefined;
  }
}

/** Whether λ₀(0) is a rate. If not, an event at time 0 has to move. */
export function isDefinedAtZero(baseline: Baseline): boolean {
  switch (baseline.kind) {
    case 'piecewise':
      return true;
    case 'powerLaw':
      return false;
  }
}

/** λ₀(t). */
export function baselineRate(baseline: Baseline, parameters: ArrayLike<number>, t: number): number {
  switch (baseline.kind) {
    case 'piecewise':
      return parameters[pieceOf(baseline.cuts, t)];
    case 'powerLaw':
      return parameters[0] * parameters[1] * power(t, parameters[1] - 1);
  }
}

/** The derivatives of log λ₀(t) in the logs of the parameters. */
export function logRateSlopes(baseline: Baseline, parameters: Float64Array, t: number): ArrayLike<number> {
  switch (baseline.kind) {
    case 'piecewise':
      return parameters.map((_, piece) => +(piece === pieceOf(baseline.cuts, t)));
    case 'powerLaw':
      return [1, 1 + parameters[1] * Math.log(t)];
  }
}

/** The integral of λ₀ over (from, to]. */
export function cumulativeBaseline(
  baseline: Baseline,
  parameters: ArrayLike<number>,
  from: number,
  to: number,
): number {
  switch (baseline.kind) {
    case 'piecewise': {
      let total = 0;
      const { cuts } = baseline;
      let piece = pieceOf(cuts, from);
      for (; piece < cuts.length && cuts[piece] < to; from = cuts[piece++]) {
        total += parameters[piece] * (cuts[piece] - from);
      }
      return total + parameters[piece] * Math.max(0, to - from);
    }
    case 'powerLaw':
      return parameters[0] * (power(to, parameters[1]) - power(from, parameters[1]));
  }
}

/** The derivatives of that integral in the logs of the parameters. */
export function cumulativeSlopes(
  baseline: Baseline,
  parameters: Float64Array,
  from: number,
  to: number,
): ArrayLike<number> {
  switch (baseline.kind) {
    case 'piecewise':
      return parameters.map((rate, piece) => rate * timeInPiece(baseline.cuts, piece, from, to));
    case 'powerLaw': {
      const [c, psi] = parameters;
      const inPower = (time: number): number => (time > 0 ? c * psi * Math.log(time) * power(time, psi) : 0);
      return [cumulativeBaseline(baseline, parameters, from, to), inPower(to) - inPower(from)];
    }
  }
}

/** The time at which the integral of λ₀ from `from` reaches `amount`. */
export function timeToAccumulate(
  baseline: Baseline,
  parameters: ArrayLike<number>,
  from: number,
  amount: number,
): number {
  switch (baseline.kind) {
    case 'piecewise':
      for (let piece = pieceOf(baseline.cuts, from); ; piece++) {
        const time = from + amount / parameters[piece];
        if (piece === baseline.cuts.length || time <= baseline.cuts[piece]) return time;
        amount -= parameters[piece] * (baseline.cuts[piece] - from);
        from = baseline.cuts[piece];
      }
    case 'powerLaw':
      return power(power(from, parameters[1]) + amount / parameters[0], 1 / parameters[1]);
  }
}
