import { checkChoice, checkCount, quoted } from '../../base/checks.js';
import { formatNumber } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';

/** A simulated two-arm cluster-randomised trial that does not obey the model. Times are in years. */
export interface ClusterTrialSettings {
  /** Treatment multiplies the event rate of the living by this; 1 unless set. */
  rateRatio?: number;
  /** Treatment multiplies the hazard of death by this; 1 unless set. */
  hazardRatio?: number;
  /** Events a year of an untreated person at risk, before bunching; 0.6 unless set. */
  eventRate?: number;
  /** How many more events each event sets off, on average, about five weeks later; 0 unless set. */
  bunching?: number;
  /** The hazard of death at entry; 0.1 unless set. */
  deathRate?: number;
  /** The yearly growth of the log hazard of death, which is Gompertz; 0.3 unless set. */
  deathGrowth?: number;
  /** The share of structural zeros in a middling cluster; 0.3 unless set. */
  zeroShare?: number;
  /** The frailty has mean 1, and is `'gamma'` unless set. With `'twoPoint'`, a fifth of people are frail. */
  frailty?: 'gamma' | 'twoPoint';
  /** 0.5 unless set. */
  frailtyVariance?: number;
  /** The frailty multiplies the event rate, and to this power the hazard of death; 1 unless set. */
  frailtyOnDeath?: number;
  /** The slope of the standard normal covariate `risk` on the log event rate and the log hazard; 0.3 unless set. */
  riskSlope?: number;
  /** The SD between clusters of the log event rate; 0.25 unless set. */
  eventClusterSd?: number;
  /** The SD between clusters of the log hazard of death; 0.3 unless set. */
  deathClusterSd?: number;
  /** The SD between clusters of the log odds of a structural zero; 0 unless set. */
  zeroClusterSd?: number;
  /** The coefficient of variation of the clusters' sizes; 0.5 unless set. */
  sizeVariation?: number;
  /** People enter evenly over so many years; 1 unless set. */
  recruitment?: number;
  /** The trial closes so many years after it opens; 3 unless set. */
  duration?: number;
  /** The hazard of dropping out; 0.05 unless set. */
  dropOutRate?: number;
}

/** All that a trial is made from. */
export type Settings = Required<ClusterTrialSettings> & { participants: number; clusters: number };

const NUMBERS: Record<Exclude<keyof ClusterTrialSettings, 'frailty'>, [usual: number, least: number, most: number]> = {
  rateRatio: [1, 0.01, 100],
  hazardRatio: [1, 0.01, 100],
  eventRate: [0.6, 0.001, 100],
  bunching: [0, 0, 0.9],
  deathRate: [0.1, 0, 100],
  deathGrowth: [0.3, 0, 10],
  zeroShare: [0.3, 0, 0.99],
  frailtyVariance: [0.5, 0, 3.9],
  frailtyOnDeath: [1, 0, 3],
  riskSlope: [0.3, -1.5, 1.5],
  eventClusterSd: [0.25, 0, 1.5],
  deathClusterSd: [0.3, 0, 1.5],
  zeroClusterSd: [0, 0, 3],
  sizeVariation: [0.5, 0, 2],
  recruitment: [1, 0, 100],
  duration: [3, 0.01, 100],
  dropOutRate: [0.05, 0, 100],
};

export const CLUSTER_TRIAL_SETTINGS = [...Object.keys(NUMBERS), 'frailty'];

const USUAL = { clusters: 24, clusterSize: 20 };
const MOST_PARTICIPANTS = 100_000;
/** The true values take a million people's events. */
const MOST_EVENTS_EACH = 100;

function checkNumbers(given: ClusterTrialSettings): Record<keyof typeof NUMBERS, number> {
  const entries = Object.entries(NUMBERS).map(([name, [usual, least, most]]) => {
    const { [name as keyof typeof NUMBERS]: value = usual } = given;
    if (typeof value === 'number' && value >= least && value <= most) return [name, value];
    throw new InputError(`\`${name}\` must be a number from ${least} to ${most}, not ${quoted(value)}.`);
  });
  return Object.fromEntries(entries);
}

/** The settings with their defaults written out. */
export function checkSettings(given: Partial<Settings>): Settings {
  const numbers = checkNumbers(given);
  const { eventRate, rateRatio, bunching, recruitment, duration } = numbers;
  if (recruitment > duration) {
    throw new InputError(
      `\`recruitment\` (${recruitment} years) goes on after the trial closes. Shorten it, or raise \`duration\` (${duration}).`,
    );
  }
  const eventsEach = (eventRate * Math.max(1, rateRatio) * duration) / (1 - bunching);
  if (eventsEach > MOST_EVENTS_EACH) {
    throw new InputError(
      `These settings give a person about ${formatNumber(eventsEach)} events, and the limit is ${MOST_EVENTS_EACH}. ` +
        'Lower `eventRate`, `rateRatio`, `bunching` or `duration`.',
    );
  }
  const clusters = checkCount('`clusters`', given.clusters ?? USUAL.clusters, 2, MOST_PARTICIPANTS);
  const participants = given.participants ?? USUAL.clusterSize * clusters;
  if (checkCount('`participants`', participants, 2, MOST_PARTICIPANTS) < clusters) {
    throw new InputError(`${participants} participants cannot fill ${clusters} clusters. Ask for fewer clusters.`);
  }
  const frailty = checkChoice('`frailty`', given.frailty ?? 'gamma', ['gamma', 'twoPoint']);
  return { ...numbers, frailty, participants, clusters };
}
