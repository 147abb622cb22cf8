import { InputError } from '../base/input-error.js';
import type { Random } from '../math/random.js';
import { mean } from '../math/statistics.js';
import type { Participant } from '../trial/data.js';
import { LIMITS } from '../trial/limits.js';
import { Trial } from '../trial/trial.js';
import { MOST_EVENTS, simulateDeath, simulateEvents } from './person.js';
import { type Recipe, truePredictors } from './recipe.js';

/** A simulated trial, with the values that it was made from. */
export interface SimulatedTrial {
  /** The data. */
  trial: Trial;
  /** The true value of each parameter that has one, named and centred as a fit reports it. */
  truth: Record<string, number>;
  /** Each cluster's true effect, centred as a fit reports it. */
  clusterEffects: Record<string, number>;
  /** The ids of the structural zeros. */
  unsusceptible: string[];
}

/** One simulated participant, with what no trial observes. */
export interface Enrolled {
  id: string;
  cluster: number;
  covariates: Record<string, number>;
  clusterEffect: number;
  frailty: number;
  unsusceptible: boolean;
  logRate: number;
  followUp: number;
  died: boolean;
}

export function enrol(recipe: Recipe, random: Random): Enrolled[] {
  const people: Enrolled[] = [];
  recipe.clusterSizes.forEach((size, cluster) => {
    const clusterEffect = recipe.effects.clusterSd * recipe.clusterEffect(random);
    for (let k = 0; k < size; k++) {
      const covariates = recipe.covariates(random, cluster);
      const frailty = recipe.effects.frailtySd * random.normal();
      const { logRate, logTime, zeroProbability } = truePredictors(recipe, covariates, clusterEffect, frailty);
      const unsusceptible = random.uniform() < zeroProbability;
      const death = simulateDeath(random, logTime, recipe.shape(random));
      const censoring = recipe.censoring(random, death);
      const end = { followUp: Math.min(death, censoring), died: death <= censoring };
      const id = String(people.length + 1);
      people.push({ id, cluster, covariates, clusterEffect, frailty, unsusceptible, logRate, ...end });
    }
  });
  return people;
}

/** A fit centres covariates over participants and cluster effects over clusters, which moves both intercepts. */
function truthOf(recipe: Recipe, people: Enrolled[], effects: number[]): Record<string, number> {
  const names = Object.keys(recipe.means);
  const average = Object.fromEntries(names.map((name) => [name, mean(people.map((one) => one.covariates[name]))]));
  const centre = mean(effects);
  const { logTime, logOdds } = truePredictors(recipe, average, centre, 0);
  const truth: Record<string, number> = {
    ...recipe.effects,
    'terminal[intercept]': logTime,
    'zero[intercept]': logOdds,
    clusterSd: Math.sqrt(mean(effects.map((effect) => (effect - centre) ** 2))),
  };
  const absent = ['rateMultiplier', ...(effects.length === 1 ? ['xi2', 'clusterSd'] : [])];
  return Object.fromEntries(Object.entries(truth).filter(([name]) => !absent.includes(name)));
}

/** Gives enrolled people their events, and makes the trial. */
export function followUp(recipe: Recipe, people: Enrolled[], random: Random): SimulatedTrial {
  const { baseline, parameters } = recipe.baseline(people.map((person) => person.followUp));
  const digits = Math.max(2, String(recipe.clusterSizes.length).length);
  const label = (cluster: number): string => `P${String(cluster + 1).padStart(digits, '0')}`;
  let rows = people.length;
  const participants = people.map(
    ({ id, cluster, covariates, followUp, died, unsusceptible, logRate }): Participant => {
      const atRisk = [[0, followUp]] as const;
      const eventTimes = unsusceptible ? [] : simulateEvents(random, baseline, parameters, logRate, atRisk);
      if (eventTimes.length === MOST_EVENTS || (rows += eventTimes.length) > LIMITS.rows) {
        throw new InputError(
          'These settings give too many events to simulate. Use smaller `effects` or `covariateSd`.',
        );
      }
      return { id, cluster: label(cluster), covariates, followUp, died, eventTimes, atRisk };
    },
  );
  const covariates = Object.fromEntries(Object.keys(recipe.means).map((name) => [name, { kind: 'number' } as const]));
  const effects = [...new Map(people.map((person) => [person.cluster, person.clusterEffect])).values()];
  const centre = mean(effects);
  return {
    trial: new Trial({ participants, covariates, unit: recipe.unit }),
    truth: truthOf(recipe, people, effects),
    clusterEffects: Object.fromEntries(effects.map((effect, j) => [label(j), effect - centre])),
    unsusceptible: people.filter((person) => person.unsusceptible).map((person) => person.id),
  };
}
