import { Random } from '../math/random.js';
import { cumulativeBaseline } from '../model/baseline.js';
import type { BothArms } from './arm-means.js';
import { type Recipe, truePredictors } from './recipe.js';

/** Fewer than for a cluster trial, because each adds their expected events and not a count. */
const PEOPLE = 250_000;

/** The means by `time` over simulated people, each from a new practice, with the same random numbers in both arms. */
export function strideLikePopulation(recipe: Recipe, time: number): BothArms {
  const random = new Random('STRIDE-like population');
  const { baseline, parameters } = recipe.baseline([time]);
  const arms: BothArms = [
    { events: 0, timeAlive: 0 },
    { events: 0, timeAlive: 0 },
  ];
  for (let i = 0; i < PEOPLE; i++) {
    const covariates = recipe.covariates(random, 0);
    const clusterEffect = recipe.effects.clusterSd * recipe.clusterEffect(random);
    const frailty = recipe.effects.frailtySd * random.normal();
    const residual = Math.log(random.exponential()) / recipe.shape(random);
    arms.forEach((arm, treat) => {
      covariates.treat = treat;
      const { logRate, logTime, zeroProbability } = truePredictors(recipe, covariates, clusterEffect, frailty);
      const alive = Math.min(time, Math.exp(logTime + residual));
      const rate = (1 - zeroProbability) * Math.exp(logRate);
      arm.events += (rate * cumulativeBaseline(baseline, parameters, 0, alive)) / PEOPLE;
      arm.timeAlive += alive / PEOPLE;
    });
  }
  return arms;
}
