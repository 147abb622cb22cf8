// What each person of a simulated trial is born with, under a draw.
import { shapeMixture, type Mixture } from '../likelihood/mixture.js';
import { clusterLogTime, clusterTerms, zeroLogOddsOf, type Predictors } from '../likelihood/participant.js';
import type { Random } from '../math/random.js';
import { log1pExp, logistic, power } from '../math/special.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { simulateDeath } from './person.js';

/** Someone who enters late is drawn again until they are alive then, up to so many times. */
const MOST_TRIES = 2000;
/** After that their frailty is chosen among these values of w/τ. */
const GRID = { nodes: 300, step: 0.1 };

/** What a person is born with. */
interface Fate {
  /** w + μ, or a class's a. */
  logRate: number;
  unsusceptible: boolean;
  /** What the clock C of the death model reads when they die. */
  lifespan: number;
}

function simulateShifts(random: Random, draw: Draw, frailtySd: number): { rateShift: number; timeShift: number } {
  if (draw.classWeights.length > 0) {
    const chosen = random.categorical(draw.classWeights);
    return { rateShift: draw.classRate[chosen], timeShift: draw.classTime[chosen] };
  }
  const frailty = frailtySd * random.normal();
  return { rateShift: frailty, timeShift: (draw.xi1[0] ?? 0) * frailty };
}

/** The fate of someone who was unlikely to live until their entry. The frailty comes from a fine grid at a random offset. */
function survivorFate(draw: Draw, mixture: Mixture, own: Predictors, reached: number, random: Random): Fate {
  const offset = random.uniform() - GRID.nodes / 2;
  const fates = Array.from({ length: GRID.nodes }, (_, node) => (node + offset) * GRID.step).flatMap((z) =>
    [false, true].flatMap((unsusceptible) => {
      const frailty = own.frailtySd * z;
      const logTime = own.logTime + draw.xi1[0] * frailty + (unsusceptible ? (draw.unsusceptible[0] ?? 0) : 0);
      const logPrior = -(z * z) / 2 - log1pExp(unsusceptible ? -own.zeroLogOdds : own.zeroLogOdds);
      return Array.from(mixture.shapes, (shape, k) => {
        const hazard = Math.exp(shape * (Math.log(reached) - logTime));
        return { frailty, unsusceptible, shape, hazard, logWeight: logPrior + Math.log(mixture.weights[k]) - hazard };
      });
    }),
  );
  const top = fates.reduce((most, { logWeight }) => Math.max(most, logWeight), -Infinity);
  const weights = Float64Array.from(fates, ({ logWeight }) => Math.exp(logWeight - top));
  const { frailty, unsusceptible, shape, hazard } = fates[random.categorical(weights)];
  const lifespan = reached * power(1 + random.exponential() / hazard, 1 / shape);
  return { logRate: own.logRate + frailty, unsusceptible, lifespan };
}

/** Draws the fate of subject i, who is in cluster j, given that their clock gets to `reached`. */
export function fates(design: Design, draw: Draw, random: Random): (i: number, j: number, reached: number) => Fate {
  const mixture = shapeMixture(design, draw);
  const clusters = Array.from({ length: design.clusters }, (_, j) => {
    const cluster = clusterTerms(draw, j);
    return { logRate: cluster.effect, logTime: clusterLogTime(draw, cluster), frailtySd: cluster.frailtySd };
  });
  const delta = draw.unsusceptible[0] ?? 0;
  return (i, j, reached) => {
    const own = clusters[j];
    const zeroLogOdds = zeroLogOddsOf(design, draw, i);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const { rateShift, timeShift } = simulateShifts(random, draw, own.frailtySd);
      const unsusceptible = random.uniform() < logistic(zeroLogOdds);
      const logTime = own.logTime + timeShift + (unsusceptible ? delta : 0);
      const lifespan = design.structure.terminal
        ? simulateDeath(random, logTime, mixture.shapes[random.categorical(mixture.weights)])
        : Infinity;
      if (lifespan > reached) return { logRate: own.logRate + rateShift, unsusceptible, lifespan };
    }
    return survivorFate(draw, mixture, { ...own, zeroLogOdds }, reached, random);
  };
}
