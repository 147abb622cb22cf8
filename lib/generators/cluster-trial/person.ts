// This folder tests the model from outside, so it shares no code with the model or with the model's own generators.
import type { Random } from '../../math/random.js';
import { logistic, logit, power } from '../../math/special.js';
import type { Settings } from './settings.js';

/** A cluster's three independent effects: on the log event rate, the log hazard and the log odds of a zero. */
export interface Cluster {
  events: number;
  death: number;
  zeros: number;
}

/** What would happen to someone under one treatment. The event times are in no order. */
export interface Life {
  death: number;
  eventTimes: number[];
}

export interface Person {
  risk: number;
  /** Untreated, then treated. They differ only by what the treatment does. */
  lives: Life[];
}

const FRAIL_SHARE = 0.2;
/** The mean years from an event to one that it sets off. */
const BUNCHING_DELAY = 0.1;

export const drawCluster = (settings: Settings, random: Random): Cluster => ({
  events: settings.eventClusterSd * random.normal(),
  death: settings.deathClusterSd * random.normal(),
  zeros: settings.zeroClusterSd * random.normal(),
});

function drawFrailty({ frailty, frailtyVariance: variance }: Settings, random: Random): number {
  if (variance === 0) return 1;
  if (frailty === 'gamma') return random.gamma(1 / variance, 1 / variance);
  const odds = FRAIL_SHARE / (1 - FRAIL_SHARE);
  return random.uniform() < FRAIL_SHARE ? 1 + Math.sqrt(variance / odds) : 1 - Math.sqrt(variance * odds);
}

/** When a hazard of `atEntry`·e^(growth·t) has added up to `total`. */
const gompertzTime = (total: number, atEntry: number, growth: number): number =>
  growth === 0 ? total / atEntry : Math.log1p((growth * total) / atEntry) / growth;

/** An event and all that it sets off: each has a Poisson number of offspring, which makes a Hawkes process. */
function drawBunch(first: number, bunching: number, random: Random): number[] {
  const times = [first];
  for (let k = 0; bunching > 0 && k < times.length; k++) {
    for (let total = random.exponential(); total < bunching; total += random.exponential()) {
      times.push(times[k] + BUNCHING_DELAY * random.exponential());
    }
  }
  return times;
}

/** Someone in this cluster, with their events up to `horizon` under each treatment. */
export function drawPerson(settings: Settings, cluster: Cluster, horizon: number, random: Random): Person {
  const risk = random.normal();
  const frailty = drawFrailty(settings, random);
  const byRisk = settings.riskSlope * risk;
  const hazard = settings.deathRate * power(frailty, settings.frailtyOnDeath) * Math.exp(byRisk + cluster.death);
  const endurance = random.exponential();
  const lives = [1, settings.hazardRatio].map((ratio): Life => ({
    death: gompertzTime(endurance, hazard * ratio, settings.deathGrowth),
    eventTimes: [],
  }));
  if (random.uniform() < logistic(logit(settings.zeroShare) + cluster.zeros)) return { risk, lives };

  // Bunches start at the higher of the two arms' rates, and each arm keeps its share of them.
  const ratios = [1, settings.rateRatio];
  const highest = Math.max(1, settings.rateRatio);
  const rate = highest * settings.eventRate * frailty * Math.exp(byRisk + cluster.events);
  const end = Math.min(horizon, Math.max(lives[0].death, lives[1].death));
  for (let start = random.exponential() / rate; start < end; start += random.exponential() / rate) {
    const mark = highest * random.uniform();
    for (const time of drawBunch(start, settings.bunching, random)) {
      lives.forEach(({ death, eventTimes }, arm) => {
        if (mark < ratios[arm] && time < Math.min(horizon, death)) eventTimes.push(time);
      });
    }
  }
  return { risk, lives };
}
