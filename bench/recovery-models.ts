// Each model, with a simulator of trials that follow it. The simulators share no code with the likelihoods.
import { simulateDeath, simulateEvents } from '../lib/generators/person.js';
import { jointFrailty, latentClass, model, trialFrom, type FitOptions, type Trial } from '../lib/index.js';
import { Random } from '../lib/math/random.js';
import { logistic } from '../lib/math/special.js';

/** What is added to the log rate and to log survival time. */
type Shifts = [rate: number, time: number];

/** How a trial comes about. */
export interface World {
  cluster(random: Random): Shifts;
  person(random: Random): Shifts;
  shape(random: Random): number;
  /** The chance of a structural zero, given x. */
  zero(x: number): number;
  /** Added to the log survival time of the unsusceptible. */
  unsusceptible: number;
  /** ψ, in λ₀(t) = 1.5·ψ·t^(ψ−1). */
  power: number;
}

export interface Case {
  world: World;
  truth: Record<string, number>;
  fit(
    trial: Trial,
    options: FitOptions,
  ): Promise<{
    summary(): { rows: { name: string; lower: number; upper: number; mean?: number; estimate?: number }[] };
  }>;
}

const RATE = { 'recurrent[treat]': -0.4, 'recurrent[x]': 0.3 };
const TIME = { 'terminal[treat]': 0.3, 'terminal[x]': -0.25 };
const ZERO = { 'zero[x]': 0.6 };
const CLUSTER_SIZE = 20;
const FRAILTY_SHAPE = 1.3;

/** Two arms, randomised by participant, with a normal covariate x and censoring between times 1 and 4. */
export function simulate(world: World, participants: number, ...seed: (string | number)[]): Trial {
  const random = new Random('recovery', ...seed);
  const clusters = Array.from({ length: Math.ceil(participants / CLUSTER_SIZE) }, () => world.cluster(random));
  const rows = Array.from({ length: participants }, (_, id) => {
    const [treat, x, cluster] = [id % 2, random.normal(), Math.floor(id / CLUSTER_SIZE)];
    const [rate, time] = world.person(random).map((shift, k) => shift + clusters[cluster][k]);
    const unsusceptible = random.uniform() < world.zero(x);
    const logTime = 1 + TIME['terminal[treat]'] * treat + TIME['terminal[x]'] * x + time;
    const death = simulateDeath(random, logTime + (unsusceptible ? world.unsusceptible : 0), world.shape(random));
    const end = Math.min(death, 1 + 3 * random.uniform());
    const logRate = RATE['recurrent[treat]'] * treat + RATE['recurrent[x]'] * x + rate;
    const events = unsusceptible
      ? []
      : simulateEvents(random, { kind: 'powerLaw', reference: 1 }, [1.5, world.power], logRate, [[0, end]]);
    const person = { id, cluster, treat, x };
    return [
      ...events.map((at) => ({ ...person, time: at, event: 1, death: 0 })),
      { ...person, time: end, event: 0, death: +(death === end) },
    ];
  });
  return trialFrom(rows.flat(), { time: 'time', cluster: 'cluster' });
}

const scaled = (shift: number, onTime: number): Shifts => [shift, onTime * shift];
const logGammaFrailty = (random: Random, variance: number): number =>
  Math.log(random.gamma(1 / variance, 1 / variance));

export const NO_CLUSTERS = { cluster: (): Shifts => [0, 0] };
export const NO_ZEROS = { zero: (): number => 0 };

export const FULL: World = {
  cluster: (random) => scaled(0.5 * (random.integer(3) - 1), -0.5),
  person: (random) => scaled(0.5 * random.normal(), -0.3),
  shape: (random) => (random.uniform() < 0.5 ? 1.2 : 2.5),
  zero: (x) => logistic(-0.7 + ZERO['zero[x]'] * x),
  unsusceptible: 0,
  power: 1,
};

/** frailtyVariance 0.6 and frailtyPower 0.8; where nested, clusterVariance 0.2 and clusterPower 1.2. */
export function frailtyWorld(family: 'gamma' | 'logNormal', nested: boolean): World {
  const logFrailty = (random: Random): number =>
    family === 'gamma' ? logGammaFrailty(random, 0.6) : Math.sqrt(0.6) * random.normal();
  return {
    ...FULL,
    ...NO_ZEROS,
    cluster: (random) => scaled(nested ? 1.2 * logGammaFrailty(random, 0.2) : 0, -1 / 1.2 / FRAILTY_SHAPE),
    person: (random) => scaled(logFrailty(random), -0.8 / FRAILTY_SHAPE),
    shape: () => FRAILTY_SHAPE,
    power: 1.2,
  };
}

export const TWO_CLASSES: World = {
  ...FULL,
  ...NO_ZEROS,
  ...NO_CLUSTERS,
  person: (random) => (random.uniform() < 0.6 ? [-0.8, 0.3] : [0.7, -0.4]),
  shape: () => 1.5,
};

type Builder = ReturnType<typeof model>;

export const fullModel = (trial: Trial): Builder =>
  model(trial).recurrent('treat', 'x').terminal('treat', 'x').zeros('x');

function bayesian(
  change: (builder: Builder) => Builder,
  world: Partial<World>,
  truth: Record<string, number> = { ...RATE, ...TIME, ...ZERO },
): Case {
  return { world: { ...FULL, ...world }, truth, fit: (trial, options) => change(fullModel(trial)).fit(options) };
}

function frequentist(family: 'gamma' | 'logNormal', nested: boolean): Case {
  return {
    world: frailtyWorld(family, nested),
    truth: { ...RATE, ...TIME },
    fit(trial, options) {
      const builder = jointFrailty(trial).recurrent('treat', 'x').terminal('treat', 'x').frailty(family);
      return (nested ? builder : builder.withoutClusters()).fit(options);
    },
  };
}

export const CASES: Record<string, Case> = {
  'BMZ-DP': bayesian((builder) => builder, {}),
  'BM-DP': bayesian((builder) => builder.variant('BM-DP'), NO_ZEROS, { ...RATE, ...TIME }),
  'BZ-DP': bayesian((builder) => builder.variant('BZ-DP'), NO_CLUSTERS),
  BMZ: bayesian((builder) => builder.variant('BMZ'), {
    cluster: (random) => scaled(0.4 * random.normal(), -0.5),
    shape: (random) => random.gamma(6, 3),
  }),
  'Common shape': bayesian((builder) => builder.shapes('common'), { shape: () => 1.5 }),
  'Fixed p': bayesian((builder) => builder.fixedZeros(0.3), { zero: () => 0.3 }, { ...RATE, ...TIME }),
  'Power law': bayesian((builder) => builder.baseline('powerLaw'), { power: 1.5 }),
  'No death model': bayesian(
    (builder) => builder.withoutTerminal(),
    { person: (random) => [0.5 * random.normal(), Infinity] },
    { ...RATE, ...ZERO },
  ),
  'Survival by susceptibility': bayesian(
    (builder) => builder.survivalBySusceptibility(),
    { unsusceptible: 0.4 },
    { ...RATE, ...TIME, ...ZERO, 'terminal[unsusceptible]': 0.4 },
  ),
  'Joint frailty, gamma': frequentist('gamma', false),
  'Joint frailty, log-normal': frequentist('logNormal', false),
  'Joint frailty, nested': frequentist('gamma', true),
  'Latent class': {
    world: TWO_CLASSES,
    truth: { ...RATE, ...TIME },
    fit: (trial, options) => latentClass(trial).recurrent('treat', 'x').terminal('treat', 'x').fit(options),
  },
};

/** How one slope came out. */
export interface Recovered {
  name: string;
  /** The estimate less the truth. */
  error: number;
  /** A quarter of the 95% interval's width: about one standard error. */
  spread: number;
  covered: boolean;
}

/** Simulates one trial under a model, and fits that model on the calling thread. */
export async function recover(
  name: string,
  replicate: number,
  participants: number,
  options: FitOptions,
): Promise<Recovered[]> {
  const { world, truth, fit } = CASES[name];
  const trial = simulate(world, participants, name, replicate);
  const { rows } = (await fit(trial, { ...options, seed: replicate, threads: 0, progress: false })).summary();
  return Object.entries(truth).map(([slope, value]) => {
    const { mean, estimate = mean!, lower, upper } = rows.find((row) => row.name === slope)!;
    return {
      name: slope,
      error: estimate - value,
      spread: (upper - lower) / 4,
      covered: lower < value && value < upper,
    };
  });
}
