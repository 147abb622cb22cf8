import { Random } from '../../math/random.js';
import type { BothArms } from '../arm-means.js';
import { drawCluster, drawPerson } from './person.js';
import type { Settings } from './settings.js';

/** The Monte Carlo error is at most √(n / PEOPLE) of the standard error in a trial of n: 3% for 900. */
export const PEOPLE = 1_000_000;

/** The means by `time` over simulated people, each from a new cluster and followed under both treatments. */
export function clusterTrialPopulation(settings: Settings, time: number): BothArms {
  const random = new Random('cluster trial population');
  const arms: BothArms = [
    { events: 0, timeAlive: 0 },
    { events: 0, timeAlive: 0 },
  ];
  for (let i = 0; i < PEOPLE; i++) {
    const { lives } = drawPerson(settings, drawCluster(settings, random), time, random);
    lives.forEach(({ death, eventTimes }, arm) => {
      arms[arm].events += eventTimes.length / PEOPLE;
      arms[arm].timeAlive += Math.min(time, death) / PEOPLE;
    });
  }
  return arms;
}
