// A part of the model, read episode by episode. terms/block.ts makes the table.
import { countBelow } from '../math/statistics.js';
import type { Design, Episodes } from './design.js';

/** A stretch (from, to] of one person's time, in which their row stays the same. */
export interface Episode {
  from: number;
  to: number;
  /** The row less the person's mean row. Empty stands for all zeros. */
  departure: Float64Array;
  /** Centred. */
  offset: number;
  stratum: number;
}

const NONE = new Float64Array(0);

/** One subject's episodes, in order. They cover all of (0, followUp], any time before a late entry too. */
export function episodesOf(design: Design, part: 'recurrent' | 'terminal', index: number): Episode[] {
  const { episodes: table, columns } = design[part];
  if (!table) return [{ from: 0, to: design.subjects[index].followUp, departure: NONE, offset: 0, stratum: 0 }];
  const episodes: Episode[] = [];
  for (let k = table.first[index], from = 0; k < table.first[index + 1]; from = table.ends[k++]) {
    const departure = table.departures.subarray(k * columns.length, (k + 1) * columns.length);
    episodes.push({ from, to: table.ends[k], departure, offset: table.offsets[k], stratum: table.strata[k] });
  }
  return episodes;
}

const indexAt = (episodes: readonly Episode[], time: number): number =>
  countBelow(episodes.length - 1, (k) => episodes[k].to, time);

export const episodeAt = (episodes: readonly Episode[], time: number): Episode => episodes[indexAt(episodes, time)];

/** What lies within (from, to] of each episode. */
export function within(episodes: readonly Episode[], from: number, to: number): Episode[] {
  const parts: Episode[] = [];
  for (let k = indexAt(episodes, from); k < episodes.length && episodes[k].from < to; k++) {
    const part = { ...episodes[k], from: Math.max(from, episodes[k].from), to: Math.min(to, episodes[k].to) };
    if (part.to > part.from) parts.push(part);
  }
  return parts;
}

/** The event rate's episodes, as far as a subject is at risk in them. */
export function episodesAtRisk(design: Design, index: number): Episode[] {
  const episodes = episodesOf(design, 'recurrent', index);
  return design.subjects[index].atRisk.flatMap(([from, to]) => within(episodes, from, to));
}

/** What an episode adds to the predictor of the mean row. */
export function shiftIn({ departure, offset }: Pick<Episode, 'departure' | 'offset'>, slopes: Float64Array): number {
  let total = offset;
  for (let k = 0; k < departure.length; k++) total += slopes[k] * departure[k];
  return total;
}

/** The indices of the columns that change within someone's follow-up. */
export function changingColumns(table: Episodes | undefined, width: number): number[] {
  const changing = new Set<number>();
  table?.departures.forEach((departure, at) => departure !== 0 && changing.add(at % width));
  return [...changing].sort((a, b) => a - b);
}
