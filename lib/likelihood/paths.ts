// Lays out each group's path: its episodes and its late entries. See assembly/episodes.ts and assembly/entry.ts.
import { sum } from '../math/statistics.js';
import { baselineSteps } from '../model/baseline.js';
import type { Design } from '../model/design.js';
import { changingColumns, episodesAtRisk, episodesOf, within, type Episode } from '../model/episodes.js';
import { hasExtra } from '../model/extras.js';
import type { KernelBaseline, Stretch } from './kernel-baseline.js';
import { kernelLayout, type Kernel } from './kernel.js';

/** One lane of an episode in the kernel. `departures` are those of the columns that change. */
interface Lane {
  offset: number;
  departures: number[];
  stretches: Stretch[];
}

/** An episode in the kernel. The stretches in one slot share their parameter, and a lane may have none there. */
interface Packed {
  lanes: Lane[];
  slots: { parameter: number; lanes: (Stretch | undefined)[] }[];
}

/** The log share of a death episode that only fills up a lane. */
const NO_SHARE = -1e30;

/** Episodes with the same row, together. The last episode is in the last set. */
function gatherAlike(episodes: Episode[], columns: number[]): { departures: number[]; parts: Episode[] }[] {
  const sets = new Map<string, { departures: number[]; parts: Episode[] }>();
  for (const episode of episodes) {
    const departures = columns.map((k) => episode.departure[k]);
    const key = episodes.length > 1 ? `${episode.offset},${departures.join()}` : '';
    const set = sets.get(key) ?? { departures, parts: [] };
    set.parts.push(episode);
    sets.delete(key);
    sets.set(key, set);
  }
  return [...sets.values()];
}

function slotsOf(lanes: Lane[]): Packed['slots'] {
  const byParameter = new Map<number, Stretch[][]>();
  lanes.forEach(({ stretches }, lane) => {
    for (const stretch of stretches) {
      if (!byParameter.has(stretch.parameter)) byParameter.set(stretch.parameter, [[], [], [], []]);
      byParameter.get(stretch.parameter)![lane].push(stretch);
    }
  });
  return [...byParameter].flatMap(([parameter, own]) =>
    Array.from({ length: Math.max(...own.map(({ length }) => length)) }, (_, k) => ({
      parameter,
      lanes: own.map((stretches) => stretches[k]),
    })),
  );
}

/** Four people's episodes side by side. Whoever has fewer is filled up with idle copies of their last. */
function sideBySide(people: Lane[][], width: number, idleOffset?: number): Packed[] {
  const blank: Lane = { offset: 0, departures: new Array<number>(width).fill(0), stretches: [] };
  const idle = (last: Lane | undefined): Lane =>
    last ? { ...last, offset: idleOffset ?? last.offset, stretches: [] } : blank;
  return Array.from({ length: Math.max(...people.map(({ length }) => length)) }, (_, k) => {
    const lanes = people.map((own) => own[k] ?? idle(own.at(-1)));
    return { lanes, slots: slotsOf(lanes) };
  });
}

export class Paths {
  /** The room that they all need. 0 where a trial has neither episodes nor late entry. */
  readonly bytes: number;
  private readonly at = kernelLayout().at;
  private readonly rateColumns: number[];
  private readonly deathColumns: number[];
  private readonly hasEpisodes: boolean;
  readonly hasLateEntry: boolean;
  private readonly stretchBytes: number;
  /** For each group, its episodes of the event rate, of death, and of death before entry. */
  private readonly lists: Packed[][][];

  /** Each of `groups` has four members, with copies. */
  constructor(
    private readonly design: Design,
    private readonly baseline: KernelBaseline,
    private readonly groups: number[][],
  ) {
    const { recurrent, terminal, structure } = design;
    this.rateColumns = changingColumns(recurrent.episodes, recurrent.columns.length);
    this.deathColumns = changingColumns(terminal.episodes, terminal.columns.length);
    this.hasEpisodes = baseline.byEpisode || this.deathColumns.length > 0;
    this.hasLateEntry = structure.terminal && hasExtra(design, 'lateEntry');
    this.stretchBytes = 16 + (baselineSteps(design.baseline) ? this.at.STRETCH_LENGTH : this.at.STRETCH_LOG_END);
    this.lists = this.hasEpisodes || this.hasLateEntry ? groups.map((group) => this.listsOf(group)) : [];
    const ofEpisodes = sum(this.lists.flat(2).map((episode) => this.bytesOf(episode)));
    this.bytes = this.lists.length && this.columnBytes + this.lists.length * this.at.PATH_BYTES + ofEpisodes;
  }

  /** Writes them from `start` on, and returns each group's address. */
  write(run: Kernel['run'], start: number, logTimeCentre: number): number[] {
    if (this.bytes === 0) return [];
    const { at, design, rateColumns, deathColumns } = this;
    const [floats, integers] = [new Float32Array(run.memory.buffer), new Int32Array(run.memory.buffer)];
    const columns = [...rateColumns, ...deathColumns.map((k) => design.recurrent.columns.length + k)];
    integers.set(columns, start / 4);
    if (this.hasEpisodes)
      run.setEpisodes(start, start + 4 * rateColumns.length, start + 4 * columns.length, this.stretchBytes);
    if (this.hasLateEntry) run.setLateEntry();
    let next = start + this.columnBytes;
    return this.lists.map((lists, g) => {
      const path = next;
      this.groups[g].forEach((i, lane) => {
        const { entry = 0 } = design.subjects[i];
        const isCopy = i === this.groups[g][lane - 1];
        floats[(path + at.IS_LATE) / 4 + lane] = +(entry > 0 && !isCopy);
        floats[(path + at.LOG_ENTRY) / 4 + lane] = entry > 0 ? Math.log(entry) - logTimeCentre : -30;
      });
      next += at.PATH_BYTES;
      [at.RATE_EPISODES, at.DEATH_EPISODES, at.ENTRY_EPISODES].forEach((field, k) => {
        const first = next;
        for (const episode of lists[k]) next = this.writeEpisode(episode, next, floats, integers);
        integers.set([first, next], (path + field) / 4);
      });
      return path;
    });
  }

  private get columnBytes(): number {
    return 16 * Math.ceil((this.rateColumns.length + this.deathColumns.length) / 4);
  }

  private bytesOf({ lanes, slots }: Packed): number {
    return this.at.DEPARTURES + 16 * lanes[0].departures.length + this.stretchBytes * slots.length;
  }

  private listsOf(group: number[]): Packed[][] {
    const { design, baseline, rateColumns, deathColumns } = this;
    const rateLanes = (i: number): Lane[] =>
      gatherAlike(episodesAtRisk(design, i), rateColumns).map(({ departures, parts }) => {
        return { offset: parts[0].offset, departures, stretches: baseline.stretches(parts) };
      });
    const deathLanes = (i: number, until: number): Lane[] =>
      gatherAlike(within(episodesOf(design, 'terminal', i), 0, until), deathColumns).map(({ departures, parts }) => {
        return { offset: Math.log(sum(parts.map(({ from, to }) => to - from)) / until), departures, stretches: [] };
      });
    const clock = (until: 'followUp' | 'entry'): Packed[] => {
      if (deathColumns.length === 0) return [];
      const people = group.map((i) => deathLanes(i, design.subjects[i][until] ?? 0));
      return sideBySide(people, deathColumns.length, NO_SHARE);
    };
    const rates = baseline.byEpisode ? sideBySide(group.map(rateLanes), rateColumns.length) : [];
    return [rates, clock('followUp'), clock('entry')];
  }

  /** Returns where it ends. */
  private writeEpisode(episode: Packed, start: number, floats: Float32Array, integers: Int32Array): number {
    const { at, design, stretchBytes } = this;
    const end = start + this.bytesOf(episode);
    integers[(start + at.NEXT_EPISODE) / 4] = end;
    episode.lanes.forEach(({ offset, departures }, lane) => {
      floats[(start + at.EPISODE_OFFSET) / 4 + lane] = offset;
      departures.forEach((value, k) => (floats[(start + at.DEPARTURES) / 4 + 4 * k + lane] = value));
    });
    const slopes = design.recurrent.columns.length + design.terminal.columns.length + design.zero.columns.length;
    episode.slots.forEach(({ parameter, lanes }, k) => {
      const slot = end - stretchBytes * (episode.slots.length - k);
      integers[(slot + at.STRETCH_COEFFICIENT) / 4] = slopes + parameter;
      lanes.forEach((stretch, lane) => {
        floats[(slot + at.STRETCH_LENGTH) / 4 + lane] = stretch?.length ?? 0;
        if (stretch?.logEnd !== undefined) floats[(slot + at.STRETCH_LOG_END) / 4 + lane] = stretch.logEnd;
      });
    });
    return end;
  }
}
