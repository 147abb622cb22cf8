import { clusterTerms, subjectPredictors } from '../../likelihood/participant.js';
import { logistic } from '../../math/special.js';
import { withSubjects } from '../../model/compile.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { hasOneRowEach } from '../../model/extras.js';
import type { Covariates } from '../covariates.js';
import type { Outcomes } from '../curves/outlook.js';
import type { SurvivalTable } from '../curves/survival-table.js';
import type { TimeGrid } from '../curves/time-grid.js';

/** One draw of every participant's latent variables, with `timeShift` as if susceptible. */
export interface Latents {
  rateShift: Float64Array;
  timeShift: Float64Array;
}

const BIN_WIDTH = 0.02;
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
  /** For each member: the location of log survival time, p, and (1 − p)·e^η. */
  readonly #location: Float64Array;
  readonly #zeroChance: Float64Array;
  readonly #rate: Float64Array;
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
    [this.#location, this.#zeroChance, this.#rate] = [0, 1, 2].map(() => new Float64Array(members.length));
  }

  /** `weights` has one for each member, with mean 1. */
  outcomes(draw: Draw, latents: Latents, table: SurvivalTable, weights: Float64Array): Outcomes {
    this.#place(draw, latents);
    const { members, grid } = this;
    const { first, width, people, rates } = this.#binned(draw.unsusceptible[0] ?? 0, weights);
    const { logPoints } = grid;
    const [alive, intensity] = [new Float64Array(logPoints.length), new Float64Array(logPoints.length)];
    for (let bin = 0; bin < people.length; bin++) {
      if (people[bin] === 0) continue;
      const location = first + bin * width;
      const share = people[bin] / members.length;
      const rate = rates[bin] / members.length;
      for (let t = 0; t < logPoints.length; t++) {
        const survival = table.at(logPoints[t] - location);
        alive[t] += share * survival;
        intensity[t] += rate * survival;
      }
    }
    return {
      events: grid.overBaseline(intensity, draw.baseline),
      survival: grid.at(alive),
      rmst: grid.overTime(alive),
    };
  }

  #place(draw: Draw, { rateShift, timeShift }: Latents): void {
    const { members } = this;
    const clusters = Array.from({ length: this.#design.clusters }, (_, j) => clusterTerms(draw, j));
    for (let m = 0; m < members.length; m++) {
      const { logRate, logTime, zeroLogOdds } = subjectPredictors(this.#design, draw, m, clusters[this.#cluster[m]]);
      this.#location[m] = logTime + timeShift[members[m]];
      this.#zeroChance[m] = logistic(zeroLogOdds);
      this.#rate[m] = (1 - this.#zeroChance[m]) * Math.exp(logRate + rateShift[members[m]]);
    }
  }

  /** Shares each member between the two nearest points of a fine grid of locations, so that H is needed once a point. */
  #binned(
    delta: number,
    weights: Float64Array,
  ): { first: number; width: number; people: Float64Array; rates: Float64Array } {
    let [first, last] = [Infinity, -Infinity];
    for (let m = 0; m < this.members.length; m++) {
      first = Math.min(first, this.#location[m] + Math.min(0, delta));
      last = Math.max(last, this.#location[m] + Math.max(0, delta));
    }
    const width = Math.max(BIN_WIDTH, (last - first) / MOST_BINS);
    const bins = Math.floor((last - first) / width) + 2;
    const [people, rates] = [new Float64Array(bins), new Float64Array(bins)];
    const add = (into: Float64Array, location: number, amount: number): void => {
      const position = (location - first) / width;
      const bin = position | 0;
      into[bin] += amount * (bin + 1 - position);
      into[bin + 1] += amount * (position - bin);
    };
    for (let m = 0; m < this.members.length; m++) {
      add(rates, this.#location[m], weights[m] * this.#rate[m]);
      add(people, this.#location[m], weights[m] * (1 - this.#zeroChance[m]));
      add(people, this.#location[m] + delta, weights[m] * this.#zeroChance[m]);
    }
    return { first, width, people, rates };
  }
}
