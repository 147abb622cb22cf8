// The baseline as the kernel holds it. The kernel makes Λ from a participant's exposures, terms or episodes; the rates at
// the events need no integral, and are summed here.
import { power } from '../math/special.js';
import { sum } from '../math/statistics.js';
import { countStrata, pieceOf, timeInPiece } from '../model/baseline.js';
import type { Design, Subject } from '../model/design.js';
import type { Episode } from '../model/episodes.js';
import { hasExtra } from '../model/extras.js';

/** Where a draw's baseline goes in the kernel's memory, and where its scores come from. */
export interface BaselineSlots {
  at: Readonly<Record<string, number>>;
  scalars: Float64Array;
  /** The baseline's coefficients come last. */
  coefficients: Float32Array;
}

/** So many events, each with the rate of this time and stratum. */
export interface EventsAt {
  time: number;
  stratum: number;
  count: number;
}

/** Time over which the baseline has one formula. See assembly/episodes.ts. */
export interface Stretch {
  /** The index of its rate, or of its power law's c, among the baseline's parameters. */
  parameter: number;
  length: number;
  logEnd?: number;
}

export interface KernelBaseline {
  /** How many coefficients it has in the kernel. */
  readonly size: number;
  /** With one row a person, Λ is the sum of their `size` exposures, each times its rate… */
  exposures(subject: Subject): number[];
  /** …or else c·Σ sign·exp(ψ·logTime) over these. */
  terms(subject: Subject): { sign: number; logTime: number }[];
  /** Whether Λ comes from the stretches of each episode instead. */
  readonly byEpisode: boolean;
  /** The fewest that cover these parts of episodes, which are in order. */
  stretches(parts: readonly Episode[]): Stretch[];
  /** Of λ₀ over a stretch. */
  integral(parameters: Float64Array, stretch: Stretch): number;
  /** Adds the derivatives of `factor` times that, in the logs of the parameters, and returns the product. */
  addSlopes(parameters: Float64Array, stretch: Stretch, factor: number, into: Float64Array): number;
  /** The trial's events in each piece. */
  readonly eventsInPiece: Float64Array;
  /** Hands the kernel the parameters, and returns `constant` plus Σ log λ₀(T) over all events. */
  load(parameters: Float64Array, slots: BaselineSlots, constant: number): number;
  /** After an evaluation. `score` is minus the derivative in one of its coefficients. */
  writeGradient(
    parameters: Float64Array,
    slots: BaselineSlots,
    score: (coefficient: number) => number,
    into: Float64Array,
  ): void;
}

function piecewise(cuts: readonly number[], strata: number, points: EventsAt[], byEpisode: boolean): KernelBaseline {
  const pieces = cuts.length + 1;
  const size = strata * pieces;
  const events = new Float64Array(size);
  for (const { time, stratum, count } of points) events[stratum * pieces + pieceOf(cuts, time)] += count;
  return {
    size,
    byEpisode,
    eventsInPiece: events,
    exposures: ({ atRisk }) =>
      Array.from({ length: pieces }, (_, piece) => sum(atRisk.map(([from, to]) => timeInPiece(cuts, piece, from, to)))),
    terms: () => [],
    stretches(parts) {
      const lengths = new Map<number, number>();
      for (const { from, to, stratum } of parts) {
        for (let piece = pieceOf(cuts, from), last = pieceOf(cuts, to); piece <= last; piece++) {
          const [parameter, length] = [stratum * pieces + piece, timeInPiece(cuts, piece, from, to)];
          if (length > 0) lengths.set(parameter, length + (lengths.get(parameter) ?? 0));
        }
      }
      return [...lengths].map(([parameter, length]) => ({ parameter, length }));
    },
    integral: (rates, { parameter, length }) => rates[parameter] * length,
    addSlopes(rates, { parameter, length }, factor, into) {
      const product = factor * rates[parameter] * length;
      into[parameter] += product;
      return product;
    },
    load(rates, { coefficients }, constant) {
      coefficients.set(rates, coefficients.length - size);
      for (let g = 0; g < size; g++) constant += events[g] * Math.log(rates[g]);
      return constant;
    },
    writeGradient(rates, _, score, into) {
      for (let g = 0; g < size; g++) into[g] = events[g] - rates[g] * score(g);
    },
  };
}

/** Beyond this ψ·log(time / reference), single precision overflows. */
const LARGEST_LOG_POWER = 60;
/** Stands for the log of a stretch's end over a start of 0. */
const ENDLESS = 1e15;

/** Parts that touch, in one stratum, as one. */
function joinTouching(parts: readonly Episode[]): Episode[] {
  const joined: Episode[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (last?.to === part.from && last.stratum === part.stratum) last.to = part.to;
    else joined.push({ ...part });
  }
  return joined;
}

/** In the kernel, times are in units of `reference`, and c is scaled to suit. */
function powerLaw(
  reference: number,
  strata: number,
  points: EventsAt[],
  byEpisode: boolean,
  longest: number,
): KernelBaseline {
  const byStratum = Array.from({ length: strata }, (_, s) => points.filter(({ stratum }) => stratum === s));
  const events = byStratum.map((own) => sum(own.map(({ count }) => count)));
  const logTimes = byStratum.map((own) => sum(own.map(({ time, count }) => count * Math.log(time))));
  const logReference = Math.log(reference);
  const term = (sign: number, time: number) => ({ sign, logTime: Math.log(time / reference) });
  const toEnd = (parameters: Float64Array, { parameter, logEnd }: Stretch): number =>
    parameters[parameter] * Math.exp(parameters[parameter + 1] * (logEnd! + logReference));
  return {
    size: byEpisode ? 2 * strata : 0,
    byEpisode,
    eventsInPiece: new Float64Array(0),
    exposures: () => [],
    // Intervals that touch need no terms between them.
    terms: ({ atRisk }) =>
      atRisk.flatMap(([from, to], k) => [
        ...(from > 0 && from !== atRisk[k - 1]?.[1] ? [term(-1, from)] : []),
        ...(to !== atRisk[k + 1]?.[0] ? [term(1, to)] : []),
      ]),
    stretches: (parts) =>
      joinTouching(parts).map(({ from, to, stratum }) => ({
        parameter: 2 * stratum,
        length: Math.min(ENDLESS, Math.log1p((to - from) / from)),
        logEnd: Math.log(to / reference),
      })),
    integral: (parameters, stretch) =>
      -toEnd(parameters, stretch) * Math.expm1(-parameters[stretch.parameter + 1] * stretch.length),
    addSlopes(parameters, stretch, factor, into) {
      const { parameter, length, logEnd } = stretch;
      const psi = parameters[parameter + 1];
      const whole = factor * toEnd(parameters, stretch);
      const product = -whole * Math.expm1(-psi * length);
      into[parameter] += product;
      into[parameter + 1] += psi * (product * (logEnd! + logReference) + (whole - product) * length);
      return product;
    },
    load(parameters, { at, scalars, coefficients }, constant) {
      for (let s = 0; s < strata; s++) {
        const [c, psi] = [parameters[2 * s], parameters[2 * s + 1]];
        if (psi * Math.log(longest / reference) > LARGEST_LOG_POWER) return -Infinity;
        const slots = byEpisode ? coefficients : scalars;
        const place = coefficients.length - 2 * (strata - s);
        slots[byEpisode ? place : at.POWER_SCALE] = c * power(reference, psi);
        slots[byEpisode ? place + 1 : at.POWER] = psi;
        constant += events[s] * Math.log(c * psi) + logTimes[s] * (psi - 1);
      }
      return constant;
    },
    writeGradient(parameters, { at, scalars }, score, into) {
      for (let s = 0; s < strata; s++) {
        const [c, psi] = [parameters[2 * s], parameters[2 * s + 1]];
        const inLevel = byEpisode ? -c * power(reference, psi) * score(2 * s) : scalars[at.POWER_SCALE_SCORE];
        const inPower = byEpisode ? -score(2 * s + 1) : scalars[at.POWER_SCORE];
        into[2 * s] = events[s] + inLevel;
        into[2 * s + 1] = events[s] + psi * (logTimes[s] + inPower + inLevel * logReference);
      }
    },
  };
}

export function kernelBaseline(design: Design, points: EventsAt[]): KernelBaseline {
  const { baseline, subjects, recurrent } = design;
  const strata = countStrata(baseline);
  const byEpisode = recurrent.episodes !== undefined || strata > 1;
  switch (baseline.kind) {
    case 'piecewise':
      return piecewise(baseline.cuts, strata, points, byEpisode);
    case 'powerLaw': {
      const longest = subjects.reduce((most, { followUp }) => Math.max(most, followUp), 0);
      // After a late entry the two terms of Λ can all but cancel, which a stretch is safe from.
      return powerLaw(baseline.reference, strata, points, byEpisode || hasExtra(design, 'lateEntry'), longest);
    }
  }
}
