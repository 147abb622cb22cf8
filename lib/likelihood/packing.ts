import { mean, sum } from '../math/statistics.js';
import type { Design, Subject } from '../model/design.js';
import { eventCount } from '../trial/history.js';
import type { KernelBaseline } from './kernel-baseline.js';
import { kernelLayout, loadKernel, type Kernel } from './kernel.js';
import { Paths } from './paths.js';

/** A trial laid out in a kernel's memory, with views of the parts that change. See assembly/data.ts. */
export interface PackedTrial extends Kernel {
  floats: Float32Array;
  /** For each participant, the index in `floats` of their lane in their group, and in their group's latent record. */
  lanes: Int32Array;
  latentLanes: Int32Array;
  /** The index in `floats` of every lane's phase, those that fill up a group included. */
  phases: Int32Array;
  clusters: Float64Array;
  scalars: Float64Array;
  coefficients: Float32Array;
  scores: Float32Array;
  atoms: Float32Array;
  /** See assembly/sketch.ts. */
  sketches: Float32Array;
  sketchSkews: Float32Array;
  sketchAtoms: Float32Array;
  /** Taken off every log follow-up, so that single precision loses nothing to the time unit. */
  logTimeCentre: number;
  /** How far from that the furthest log follow-up lies. */
  logTimeReach: number;
  /** Whether the likelihood has divisors: see assembly/entry.ts. */
  hasLateEntry: boolean;
}

/** Indices of participants in fours, cluster by cluster. Those who need like rules are put together. */
function formGroups({ subjects, clusters }: Design): { groups: number[][]; ends: number[] } {
  const members = Array.from({ length: clusters }, (): number[] => []);
  subjects.forEach((subject, i) => members[subject.cluster].push(i));
  const groups: number[][] = [];
  const need = (subject: Subject): number => 2 * eventCount(subject) + +subject.died;
  const ends = members.map((indices) => {
    indices.sort((a, b) => need(subjects[a]) - need(subjects[b]) || subjects[a].followUp - subjects[b].followUp);
    for (let first = 0; first < indices.length; first += 4) groups.push(indices.slice(first, first + 4));
    return groups.length;
  });
  return { groups, ends };
}

/** Hands out the kernel's free memory, each piece on a cache line of its own. */
class Allocator {
  constructor(public end: number) {}

  reserve(bytes: number): number {
    const start = this.end;
    this.end += 64 * Math.ceil(bytes / 64);
    return start;
  }
}

export function packTrial(design: Design, baseline: KernelBaseline): PackedTrial {
  const { subjects } = design;
  const { at, firstFree } = kernelLayout();
  const { groups, ends } = formGroups(design);
  const blocks = [design.recurrent, design.terminal, design.zero];
  const pieces = baseline.byEpisode ? 0 : baseline.size;
  const slopes = sum(blocks.map((block) => block.columns.length));
  const columns = slopes + baseline.size;
  const groupBytes = at.COLUMNS + 16 * (slopes + pieces);
  const filled = groups.map((group) => [0, 1, 2, 3].map((lane) => group[Math.min(lane, group.length - 1)]));
  const paths = new Paths(design, baseline, filled);
  const terms = subjects.map((subject) => (baseline.byEpisode ? [] : baseline.terms(subject)));
  const termCounts = groups.map((group) => Math.max(...group.map((i) => terms[i].length)));

  const memory = new Allocator(firstFree);
  const groupsAt = memory.reserve(groups.length * groupBytes);
  const latentsAt = memory.reserve(groups.length * at.LATENT_BYTES);
  const clustersAt = memory.reserve(8 * design.clusters * at.CLUSTER_DOUBLES);
  const [coefficientsAt, scoresAt] = [memory.reserve(4 * columns), memory.reserve(16 * columns)];
  const sketchFloats = 4 * Math.ceil(design.clusters / 4) * at.SKETCH_TERMS;
  const sketchesAt = memory.reserve(4 * sketchFloats);
  let termsAt = memory.reserve(32 * sum(termCounts));
  const pathsAt = memory.reserve(paths.bytes);
  const run = loadKernel(memory.end);
  const { buffer } = run.memory;
  const clusters = new Float64Array(buffer, clustersAt, design.clusters * at.CLUSTER_DOUBLES);
  run.setAddresses(groupsAt, latentsAt, clustersAt, clustersAt + clusters.byteLength, coefficientsAt, scoresAt);
  run.setColumns(blocks[0].columns.length, blocks[1].columns.length, blocks[2].columns.length, pieces, columns);
  ends.forEach((end, j) => (clusters[j * at.CLUSTER_DOUBLES + at.END_GROUP] = end));

  const [floats, integers] = [new Float32Array(buffer), new Int32Array(buffer)];
  const [lanes, latentLanes] = [new Int32Array(subjects.length), new Int32Array(subjects.length)];
  const phases = new Int32Array(4 * groups.length);
  const logTimeCentre = mean(subjects.map((subject) => Math.log(subject.followUp)));
  const logTimeReach = subjects.reduce(
    (most, one) => Math.max(most, Math.abs(Math.log(one.followUp) - logTimeCentre)),
    0,
  );
  groups.forEach((group, g) => {
    const start = (groupsAt + g * groupBytes) / 4;
    for (let lane = 0; lane < 4; lane++) {
      const i = filled[g][lane];
      const subject = subjects[i];
      const place = start + lane;
      const isPresent = lane < group.length;
      if (isPresent) {
        lanes[i] = place;
        latentLanes[i] = (latentsAt + g * at.LATENT_BYTES) / 4 + lane;
      }
      floats[place + at.EVENTS / 4] = eventCount(subject);
      integers[place + at.TABLE / 4] = subject.died ? at.DEATHS : 0;
      floats[place + at.LOG_TIME / 4] = Math.log(subject.followUp) - logTimeCentre;
      floats[place + at.PRESENT / 4] = +isPresent;
      // Phases a golden ratio apart make the errors of like participants cancel.
      const order = 4 * g + lane;
      phases[order] = place + at.PHASE / 4;
      floats[phases[order]] = (order * 0.6180339887) % 1;
      const rows = blocks.flatMap(({ columns, values }) => columns.map((_, k) => values[i * columns.length + k]));
      for (const [k, value] of [...rows, ...(pieces > 0 ? baseline.exposures(subject) : [])].entries()) {
        floats[place + at.COLUMNS / 4 + 4 * k] = value;
      }
      terms[i].forEach(({ sign, logTime }, k) => {
        floats[termsAt / 4 + 8 * k + lane] = sign;
        floats[termsAt / 4 + 8 * k + 4 + lane] = logTime;
      });
    }
    const termsEnd = termsAt + 32 * termCounts[g];
    integers.set([termsAt, termsEnd], start + at.TERMS / 4);
    termsAt = termsEnd;
  });
  paths.write(run, pathsAt, logTimeCentre).forEach((path, g) => {
    integers[(groupsAt + g * groupBytes + at.PATH) / 4] = path;
  });
  return {
    hasLateEntry: paths.hasLateEntry,
    ...{ run, at, floats, lanes, latentLanes, phases, clusters, logTimeCentre, logTimeReach },
    scalars: new Float64Array(buffer, at.SCALARS, at.SCALAR_COUNT),
    coefficients: new Float32Array(buffer, coefficientsAt, columns),
    scores: new Float32Array(buffer, scoresAt, 4 * columns),
    atoms: new Float32Array(buffer, at.ATOMS, 3 * at.MAX_ATOMS),
    sketches: new Float32Array(buffer, sketchesAt, sketchFloats),
    sketchSkews: new Float32Array(buffer, at.SKETCH_SKEWS, 6),
    sketchAtoms: new Float32Array(buffer, at.SKETCH_ATOMS, 2 * at.MAX_ATOMS),
  };
}
