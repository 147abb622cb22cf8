import { mean } from '../math/statistics.js';
import { timeInPiece } from '../model/baseline.js';
import type { Design, Subject } from '../model/design.js';
import { kernelLayout, loadKernel, type Kernel } from './kernel.js';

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
  sketchAtoms: Float32Array;
  /** Taken off every log follow-up, so that single precision loses nothing to the time unit. */
  logTimeCentre: number;
  /** How far from that the furthest log follow-up lies. */
  logTimeReach: number;
}

/** Indices of participants in fours, cluster by cluster. Those who need like rules are put together. */
function formGroups({ subjects, clusters }: Design): { groups: number[][]; ends: number[] } {
  const members = Array.from({ length: clusters }, (): number[] => []);
  subjects.forEach((subject, i) => members[subject.cluster].push(i));
  const groups: number[][] = [];
  const need = ({ eventTimes, died }: Subject): number => 2 * eventTimes.length + +died;
  const ends = members.map((indices) => {
    indices.sort((a, b) => need(subjects[a]) - need(subjects[b]) || subjects[a].followUp - subjects[b].followUp);
    for (let first = 0; first < indices.length; first += 4) groups.push(indices.slice(first, first + 4));
    return groups.length;
  });
  return { groups, ends };
}

/** The power law's Λ is c·Σ sign·time^ψ over these terms. Intervals that touch need none between them. */
function powerTerms({ atRisk }: Subject): { sign: number; time: number }[] {
  return atRisk.flatMap(([from, to], k) => [
    ...(from > 0 && from !== atRisk[k - 1]?.[1] ? [{ sign: -1, time: from }] : []),
    ...(to !== atRisk[k + 1]?.[0] ? [{ sign: 1, time: to }] : []),
  ]);
}

export function packTrial(design: Design): PackedTrial {
  const { subjects, baseline } = design;
  const { at, firstFree } = kernelLayout();
  const { groups, ends } = formGroups(design);
  const blocks = [design.recurrent, design.terminal, design.zero];
  const pieces = baseline.kind === 'piecewise' ? baseline.cuts.length + 1 : 0;
  const columns = blocks.reduce((count, block) => count + block.columns.length, pieces);
  const groupBytes = at.COLUMNS + 16 * columns;
  const terms = subjects.map((subject) => (pieces ? [] : powerTerms(subject)));
  const termCounts = groups.map((group) => Math.max(...group.map((i) => terms[i].length)));

  let free = firstFree;
  const reserve = (bytes: number): number => (free += 64 * Math.ceil(bytes / 64)) - 64 * Math.ceil(bytes / 64);
  const groupsAt = reserve(groups.length * groupBytes);
  const latentsAt = reserve(groups.length * at.LATENT_BYTES);
  const clustersAt = reserve(8 * design.clusters * at.CLUSTER_DOUBLES);
  const [coefficientsAt, scoresAt] = [reserve(4 * columns), reserve(16 * columns)];
  const sketchFloats = 4 * Math.ceil(design.clusters / 4) * at.SKETCH_TERMS;
  const sketchesAt = reserve(4 * sketchFloats);
  let termsAt = reserve(32 * termCounts.reduce((a, b) => a + b, 0));
  const run = loadKernel(free);
  const { buffer } = run.memory;
  const clusters = new Float64Array(buffer, clustersAt, design.clusters * at.CLUSTER_DOUBLES);
  run.setAddresses(groupsAt, latentsAt, clustersAt, clustersAt + clusters.byteLength, coefficientsAt, scoresAt);
  run.setColumns(blocks[0].columns.length, blocks[1].columns.length, blocks[2].columns.length, pieces);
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
      const i = group[Math.min(lane, group.length - 1)];
      const { eventTimes, died, followUp, atRisk } = subjects[i];
      const place = start + lane;
      if (lane < group.length) [lanes[i], latentLanes[i]] = [place, (latentsAt + g * at.LATENT_BYTES) / 4 + lane];
      floats[place + at.EVENTS / 4] = eventTimes.length;
      integers[place + at.TABLE / 4] = died ? at.DEATHS : 0;
      floats[place + at.LOG_TIME / 4] = Math.log(followUp) - logTimeCentre;
      floats[place + at.PRESENT / 4] = +(lane < group.length);
      // Phases a golden ratio apart make the errors of like participants cancel.
      floats[(phases[4 * g + lane] = place + at.PHASE / 4)] = ((4 * g + lane) * 0.6180339887) % 1;
      let column = place + at.COLUMNS / 4 - 4;
      for (const { columns, values } of blocks) {
        for (let k = 0; k < columns.length; k++) floats[(column += 4)] = values[i * columns.length + k];
      }
      if (baseline.kind === 'piecewise') {
        for (let piece = 0; piece < pieces; piece++) {
          floats[(column += 4)] = atRisk.reduce(
            (sum, [from, to]) => sum + timeInPiece(baseline.cuts, piece, from, to),
            0,
          );
        }
      } else {
        terms[i].forEach(({ sign, time }, k) => {
          floats[termsAt / 4 + 8 * k + lane] = sign;
          floats[termsAt / 4 + 8 * k + 4 + lane] = Math.log(time / baseline.reference);
        });
      }
    }
    integers.set([termsAt, (termsAt += 32 * termCounts[g])], start + at.TERMS / 4);
  });
  return {
    ...{ run, at, floats, lanes, latentLanes, phases, clusters, logTimeCentre, logTimeReach },
    scalars: new Float64Array(buffer, at.SCALARS, at.SCALAR_COUNT),
    coefficients: new Float32Array(buffer, coefficientsAt, columns),
    scores: new Float32Array(buffer, scoresAt, 4 * columns),
    atoms: new Float32Array(buffer, at.ATOMS, 3 * at.MAX_ATOMS),
    sketches: new Float32Array(buffer, sketchesAt, sketchFloats),
    sketchAtoms: new Float32Array(buffer, at.SKETCH_ATOMS, (1 + at.SKETCH_TERMS) * at.MAX_ATOMS),
  };
}
