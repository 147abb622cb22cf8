// Both arms of a counterfactual, for any model. With one row a person they are those of arm.ts. Otherwise each member's
// path is run forward, with the same random numbers in both arms.
import { clockAt, timelines, type Timeline } from '../../generators/timeline.js';
import { logSurvival, shapeMixture } from '../../likelihood/mixture.js';
import { clusterLogTime, clusterTerms, zeroLogOddsOf } from '../../likelihood/participant.js';
import { Pointwise } from '../../likelihood/pointwise.js';
import type { Random } from '../../math/random.js';
import { logistic } from '../../math/special.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { hasExtra, hasOneRowEach } from '../../model/extras.js';
import { changesOf } from '../../model/terms/columns.js';
import { Outlook, type Outcomes } from '../curves/outlook.js';
import { SMALLEST_TABULATED, SurvivalTable } from '../curves/survival-table.js';
import { TimeGrid } from '../curves/time-grid.js';
import { Arm, withCovariates } from './arm.js';
import type { Contrast } from './contrast.js';

/** One draw's means in each arm, at each time. `weights` has one for each member, with mean 1. */
export type Arms = (draw: Draw, weights: Float64Array, random: Random) => Outcomes[];

/** What draws the participants' frailties. Subgroups share one, so that they see the same. */
export type LatentSource = Pick<Pointwise, 'evaluate'>;

/** Where anything is simulated, a small group's members are taken again and again, up to about so many. */
const FEWEST_PATHS = 500;

/** Fresh frailties are drawn from the nodes of a rule in z = w/τ: so many, so far apart, at a random offset. */
const RULE = { nodes: 30, step: 0.4 };

const GOLDEN_RATIO = 0.6180339887498949;

/** w, and the chance of being unsusceptible given that. */
interface Nature {
  frailty: number;
  zeroChance: number;
}

/** Draws the frailty of someone who is alive at the start, by inversion, given their residual then at w = 0. */
function survivors(
  design: Design,
  draw: Draw,
  table: SurvivalTable,
  random: Random,
): (residual: number, frailtySd: number, zeroChance: number, uniform: number) => Nature {
  const mixture = shapeMixture(design, draw);
  const [xi1, delta] = [draw.xi1[0] ?? 0, draw.unsusceptible[0] ?? 0];
  const offset = random.uniform() - RULE.nodes / 2;
  const nodes = Float64Array.from({ length: RULE.nodes }, (_, k) => (k + offset) * RULE.step);
  const priors = nodes.map((z) => Math.exp(-(z * z) / 2));
  const [masses, ofZeros] = [new Float64Array(RULE.nodes), new Float64Array(RULE.nodes)];
  return (residual, frailtySd, zeroChance, uniform) => {
    const isRare = table.at(residual) < SMALLEST_TABULATED;
    const alive = (e: number): number => (isRare ? Math.max(1e-290, Math.exp(logSurvival(mixture, e))) : table.at(e));
    let total = 0;
    for (let k = 0; k < RULE.nodes; k++) {
      const e = residual - xi1 * frailtySd * nodes[k];
      const own = alive(e);
      ofZeros[k] = priors[k] * zeroChance * (delta === 0 ? own : alive(e - delta));
      total += masses[k] = priors[k] * (1 - zeroChance) * own + ofZeros[k];
    }
    let k = 0;
    for (let left = uniform * total - masses[0]; left >= 0 && k < RULE.nodes - 1; left -= masses[k]) k++;
    return { frailty: frailtySd * nodes[k], zeroChance: ofZeros[k] / masses[k] };
  };
}

function armsOnPaths(
  design: Design,
  { arms, members }: Contrast,
  times: readonly number[],
  source?: LatentSource,
): Arms {
  const [from, until] = [times[0], times[times.length - 1]];
  const designs = arms.map(({ sets }) => withCovariates(design, members, sets));
  const timelineOf = timelines(design);
  const people = designs.map(({ subjects }): Timeline[] => subjects.map((subject) => timelineOf(subject)));
  const [isLate, hasHistory] = [hasExtra(design, 'lateEntry'), hasExtra(design, 'history')];
  const zerosLiveApart = design.structure.survivalBySusceptibility || changesOf(design.terminal.columns).atEvents;
  const repeats = isLate || hasHistory ? Math.ceil(FEWEST_PATHS / members.length) : 1;
  const pointwise = isLate ? undefined : (source ?? Pointwise.forAverages(design));
  const atRisk = [[from, until]] as const;

  return (draw, weights, random) => {
    const table = new SurvivalTable(shapeMixture(design, draw));
    const outlooks = arms.map(() => new Outlook(design, draw, times, table));
    const own = pointwise?.evaluate(draw, random).rateShift;
    const survivor = survivors(design, draw, table, random);
    const [xi1, delta] = [draw.xi1[0] ?? 0, draw.unsusceptible[0] ?? 0];
    let uniform = random.uniform();
    for (let turn = 0; turn < repeats * members.length; turn++) {
      const m = turn % members.length;
      const cluster = clusterTerms(draw, design.subjects[members[m]].cluster);
      const logTime = clusterLogTime(draw, cluster);
      // Uniforms a golden ratio apart cover the frailties more evenly than independent ones.
      uniform = (uniform + GOLDEN_RATIO) % 1;
      const gaps: number[] = [];
      for (let a = 0; a < arms.length; a++) {
        const quiet = people[a][m].run(draw, until);
        const prior = logistic(zeroLogOddsOf(designs[a], draw, m));
        const { frailty, zeroChance } = own
          ? { frailty: own[members[m]], zeroChance: prior }
          : survivor(Math.log(clockAt(quiet, from)) - logTime, cluster.frailtySd, prior, uniform);
        const [logRate, location] = [cluster.effect + frailty, logTime + xi1 * frailty];
        let used = 0;
        const shared = { exponential: (): number => (gaps[used++] ??= random.exponential()) };
        const path = hasHistory ? people[a][m].run(draw, until, { atRisk, logRate, random: shared }) : quiet;
        const zeros = weights[m] * zeroChance;
        const apart = zerosLiveApart ? zeros : 0;
        outlooks[a].add(path, location, weights[m] - apart, (weights[m] - zeros) * Math.exp(logRate));
        if (apart > 0) outlooks[a].add(quiet, location + delta, apart, 0);
      }
    }
    return outlooks.map((outlook) => outlook.means());
  };
}

/** `times` ascend from the start: 0, or after late entry the time from which events count. */
export function armsOf(design: Design, contrast: Contrast, times: readonly number[], source?: LatentSource): Arms {
  if (!hasOneRowEach(design)) return armsOnPaths(design, contrast, times, source);
  const grid = new TimeGrid(times, design.baseline);
  const arms = contrast.arms.map(({ sets }) => new Arm(design, contrast.members, sets, grid));
  const pointwise = source ?? Pointwise.forAverages(design);
  return (draw, weights, random) => {
    const latents = pointwise.evaluate(draw, random);
    const table = new SurvivalTable(shapeMixture(design, draw));
    return arms.map((arm) => arm.outcomes(draw, latents, table, weights));
  };
}
