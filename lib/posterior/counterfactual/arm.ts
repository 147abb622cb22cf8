import { clusterLogTime, clusterTerms, linearPredictors } from '../../likelihood/participant.js';
import { quickExp } from '../../math/special.js';
import { withSubjects } from '../../model/compile.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { hasOneRowEach } from '../../model/extras.js';
import type { Covariates } from '../covariates.js';
import type { Outcomes } from '../curves/outlook.js';
import type { SurvivalTable } from '../curves/survival-table.js';
import type { TimeGrid } from '../curves/time-grid.js';
import { zeroChances } from '../zeros/chances.js';
import { share, survivingShares, type Bins } from './bins.js';

/** One draw of every participant's latent variables, with `timeShift` as if susceptible. */
export interface Latents {
  rateShift: Float64Array;
  timeShift: Float64Array;
}

/** In log time. Within these bounds a bin is a share of the span over which H falls, and its error about 10⁻⁴. */
const BIN_WIDTH = { least: 0.02, share: 0.07, most: 0.1 };
const MOST_BINS = 4000;

/** The design of some of the participants, with these covariates in place of their own at all times. */
export function withCovariates(design: Design, members: readonly number[], sets: Covariates): Design {
  const subjects = members.map((i) => design.subjects[i]);
  return withSubjects(
    design,
    subjects.map((subject) => ({
      ...subject,
      covariates: { ...subject.covariates, ...sets },
      changes: subject.changes?.map(({ from, values }) => ({ from, values: { ...values, ...sets } })),
    })),
  );
}

/** Some of the participants, with the covariates that a treatment would give them. For one row a person: see arms.ts. */
export class Arm {
  /** For each member: the location of log survival time, and (1 − p)·e^η. */
  readonly #location: Float64Array;
  readonly #rate: Float64Array;
  readonly #zeroChances: (draw: Draw) => Float64Array;
  readonly #design: Design;
  readonly #cluster: Int32Array;

  constructor(
    design: Design,
    readonly members: readonly number[],
    sets: Covariates,
    readonly grid: TimeGrid,
  ) {
    if (!hasOneRowEach(design)) throw new Error('This design has more than one row a person, and needs `armsOf`.');
    this.#design = withCovariates(design, members, sets);
    this.#cluster = Int32Array.from(this.#design.subjects, ({ cluster }) => cluster);
    this.#zeroChances = zeroChances(this.#design);
    [this.#location, this.#rate] = [0, 1].map(() => new Float64Array(members.length));
  }

  /** `weights` has one for each member, with mean 1. */
  outcomes(draw: Draw, latents: Latents, table: SurvivalTable, weights: Float64Array): Outcomes {
    const { grid } = this;
    const zeroChance = this.#zeroChances(draw);
    this.#place(draw, latents, zeroChance);
    const bins = this.#binned(draw.unsusceptible[0] ?? 0, table.sharpness, zeroChance, weights);
    const [alive, intensity] = survivingShares(bins, table, grid.logPoints);
    return {
      events: grid.overBaseline(intensity, draw.baseline),
      survival: grid.at(alive),
      rmst: grid.overTime(alive),
    };
  }

  #place(draw: Draw, { rateShift, timeShift }: Latents, zeroChance: Float64Array): void {
    const { members } = this;
    const [design, location, rate] = [this.#design, this.#location, this.#rate];
    const clusters = Array.from({ length: design.clusters }, (_, j) => clusterTerms(draw, j));
    const effects = Float64Array.from(clusters, ({ effect }) => effect);
    const logTimes = Float64Array.from(clusters, (cluster) => clusterLogTime(draw, cluster));
    linearPredictors(design.terminal, draw.terminal, location);
    linearPredictors(design.recurrent, draw.recurrent, rate);
    for (let m = 0; m < members.length; m++) {
      const j = this.#cluster[m];
      location[m] += logTimes[j] + timeShift[members[m]];
      rate[m] = (1 - zeroChance[m]) * quickExp(rate[m] + effects[j] + rateShift[members[m]]);
    }
  }

  #binned(delta: number, sharpness: number, zeroChance: Float64Array, weights: Float64Array): Bins {
    const [location, rate] = [this.#location, this.#rate];
    let first = Infinity;
    let last = -Infinity;
    for (let m = 0; m < location.length; m++) {
      if (location[m] < first) first = location[m];
      if (location[m] > last) last = location[m];
    }
    first += Math.min(0, delta);
    last += Math.max(0, delta);
    const width = Math.max(
      BIN_WIDTH.least,
      Math.min(BIN_WIDTH.most, BIN_WIDTH.share / sharpness),
      (last - first) / MOST_BINS,
    );
    const bins = Math.floor((last - first) / width) + 2;
    const [people, rates] = [new Float64Array(bins), new Float64Array(bins)];
    for (let m = 0; m < location.length; m++) {
      const position = (location[m] - first) / width;
      const apart = delta === 0 ? 0 : zeroChance[m];
      const weight = weights[m] / location.length;
      share(rates, position, weight * rate[m]);
      share(people, position, weight * (1 - apart));
      if (apart > 0) share(people, (location[m] + delta - first) / width, weight * apart);
    }
    return { first, width, people, rates };
  }
}
