import { formatNumber, listSome, plural } from '../base/format.js';
import { quantile, quantileOfSorted, sorted } from '../math/statistics.js';
import type { History } from '../trial/data.js';
import { timeInPiece } from './baseline.js';
import type { Baseline } from './design.js';
import { SMOOTH_PIECES, type ModelSpec } from './spec.js';

const times = (values: number[]): string => listSome(values.map((value) => formatNumber(value)));

/** Type-7 quantiles. One that falls on an event time is exactly that time, so rounding never moves an event. */
function quantileCuts(subjects: readonly History[], pieces: number, notes: string[]): number[] {
  const events = sorted(subjects.flatMap((subject) => subject.eventTimes));
  const all = Array.from({ length: pieces - 1 }, (_, g) => {
    const position = ((events.length - 1) * (g + 1)) / pieces;
    return Number.isInteger(position) ? events[position] : quantileOfSorted(events, (g + 1) / pieces);
  });
  const cuts = [...new Set(all)].filter((cut) => cut > 0 && cut < events[events.length - 1]);
  if (cuts.length < all.length) {
    notes.push(
      `The baseline has ${plural(cuts.length + 1, 'piece')}, not ${pieces}: cuts that coincide were merged, ` +
        `and cuts at 0 or at the last event time were dropped.`,
    );
  }
  return cuts;
}

function givenCuts(given: number[], notes: string[]): number[] {
  const cuts = [...new Set(sorted(given))].filter((cut) => cut > 0);
  if (cuts.length < given.length) notes.push('Baseline cuts that coincide were merged, and cuts at 0 were dropped.');
  return cuts;
}

/** Joins each piece in which nobody is at risk to its neighbour: the data say nothing of its rate. */
function mergeUnexposed(cuts: number[], subjects: readonly History[], notes: string[]): number[] {
  const exposed = Array.from({ length: cuts.length + 1 }, (_, piece) =>
    subjects.some(({ atRisk }) => atRisk.some(([from, to]) => timeInPiece(cuts, piece, from, to) > 0)),
  );
  const stays = (g: number): boolean => exposed[g + 1] && g >= exposed.indexOf(true);
  const dropped = cuts.filter((_, g) => !stays(g));
  if (dropped.length > 0) {
    notes.push(
      `Nobody is at risk in ${plural(dropped.length, 'baseline piece')}, so these cuts were dropped: ${times(dropped)}.`,
    );
  }
  return cuts.filter((_, g) => stays(g));
}

/** The baseline that a spec asks for on these data. Adds to `notes`. */
export function compileBaseline(asked: ModelSpec['baseline'], subjects: readonly History[], notes: string[]): Baseline {
  const cutAt = (cuts: number[]) => ({ kind: 'piecewise', cuts: mergeUnexposed(cuts, subjects, notes) }) as const;
  switch (asked.kind) {
    case 'quantiles':
      return cutAt(quantileCuts(subjects, asked.pieces, notes));
    case 'cuts':
      return cutAt(givenCuts(asked.cuts, notes));
    case 'smooth':
      return { ...cutAt(quantileCuts(subjects, SMOOTH_PIECES, notes)), smooth: true };
    case 'powerLaw':
      return {
        kind: 'powerLaw',
        reference: quantile(
          subjects.map((subject) => subject.followUp),
          0.5,
        ),
      };
  }
}

/** A power-law rate is 0 or infinite at time 0, so events there move to half the smallest positive time. */
export function moveEventsOffZero<T extends History>(subjects: readonly T[], notes: string[]): T[] {
  const moved = subjects.flatMap(({ eventTimes }) => eventTimes.filter((time) => time === 0)).length;
  if (moved === 0) return [...subjects];
  const smallest = subjects
    .flatMap(({ followUp, eventTimes, atRisk }) => [followUp, ...eventTimes, ...atRisk.flat()])
    .reduce((least, time) => (time > 0 && time < least ? time : least), Infinity);
  notes.push(
    `${plural(moved, 'event')} at time 0 moved to ${formatNumber(smallest / 2)}, half the smallest positive time, ` +
      `because a power-law rate is not defined at 0.`,
  );
  return subjects.map((subject) => ({
    ...subject,
    eventTimes: subject.eventTimes.map((time) => time || smallest / 2),
  }));
}
