// The baseline as the kernel holds it. The kernel makes Λ from a participant's exposures or terms; the rates at the
// events need no integral, and are summed here.
import { power } from '../math/special.js';
import { sum } from '../math/statistics.js';
import { pieceOf, timeInPiece } from '../model/baseline.js';
import type { Design, Subject } from '../model/design.js';

/** Where a draw's baseline goes in the kernel's memory, and where its scores come from. */
export interface BaselineSlots {
  at: Readonly<Record<string, number>>;
  scalars: Float64Array;
  /** The exposures' coefficients come last. */
  coefficients: Float32Array;
}

export interface KernelBaseline {
  /** How many exposures a participant has. Λ is their sum, each times its rate… */
  readonly pieces: number;
  exposures(subject: Subject): number[];
  /** …or else c·Σ sign·exp(ψ·logTime) over these. */
  terms(subject: Subject): { sign: number; logTime: number }[];
  /** The trial's events in each piece. */
  readonly eventsInPiece: Float64Array;
  /** Hands the kernel the parameters, and returns `constant` plus Σ log λ₀(T) over all events. */
  load(parameters: Float64Array, slots: BaselineSlots, constant: number): number;
  /** After an evaluation. `exposureScore` is minus the derivative in one exposure's rate. */
  writeGradient(
    parameters: Float64Array,
    slots: BaselineSlots,
    exposureScore: (piece: number) => number,
    into: Float64Array,
  ): void;
}

function piecewise(cuts: readonly number[], eventTimes: number[]): KernelBaseline {
  const pieces = cuts.length + 1;
  const events = new Float64Array(pieces);
  for (const time of eventTimes) events[pieceOf(cuts, time)]++;
  return {
    pieces,
    eventsInPiece: events,
    exposures: ({ atRisk }) =>
      Array.from({ length: pieces }, (_, piece) => sum(atRisk.map(([from, to]) => timeInPiece(cuts, piece, from, to)))),
    terms: () => [],
    load(rates, { coefficients }, constant) {
      coefficients.set(rates, coefficients.length - pieces);
      for (let g = 0; g < pieces; g++) constant += events[g] * Math.log(rates[g]);
      return constant;
    },
    writeGradient(rates, _, exposureScore, into) {
      for (let g = 0; g < pieces; g++) into[g] = events[g] - rates[g] * exposureScore(g);
    },
  };
}

/** Beyond this ψ·log(time / reference), single precision overflows. */
const LARGEST_LOG_POWER = 60;

function powerLaw(reference: number, eventTimes: number[], longest: number): KernelBaseline {
  const events = eventTimes.length;
  const logTimes = sum(eventTimes.map(Math.log));
  const term = (sign: number, time: number) => ({ sign, logTime: Math.log(time / reference) });
  return {
    pieces: 0,
    eventsInPiece: new Float64Array(0),
    exposures: () => [],
    // Intervals that touch need no terms between them.
    terms: ({ atRisk }) =>
      atRisk.flatMap(([from, to], k) => [
        ...(from > 0 && from !== atRisk[k - 1]?.[1] ? [term(-1, from)] : []),
        ...(to !== atRisk[k + 1]?.[0] ? [term(1, to)] : []),
      ]),
    load([c, psi], { at, scalars }, constant) {
      if (psi * Math.log(longest / reference) > LARGEST_LOG_POWER) return -Infinity;
      scalars[at.POWER_SCALE] = c * power(reference, psi);
      scalars[at.POWER] = psi;
      return constant + (events * Math.log(c * psi) + logTimes * (psi - 1));
    },
    writeGradient([, psi], { at, scalars }, _, into) {
      const inLevel = scalars[at.POWER_SCALE_SCORE];
      into[0] = events + inLevel;
      into[1] = events + psi * (logTimes + scalars[at.POWER_SCORE] + inLevel * Math.log(reference));
    },
  };
}

export function kernelBaseline({ baseline, subjects }: Design): KernelBaseline {
  const eventTimes = subjects.flatMap((subject) => subject.eventTimes);
  switch (baseline.kind) {
    case 'piecewise':
      return piecewise(baseline.cuts, eventTimes);
    case 'powerLaw':
      return powerLaw(
        baseline.reference,
        eventTimes,
        subjects.reduce((most, { followUp }) => Math.max(most, followUp), 0),
      );
  }
}
