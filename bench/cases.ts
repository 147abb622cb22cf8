// The fits that the benchmark times.
import { jointFrailty, latentClass, model, readTrial, simulateTrial, strideLikeTrial } from '../lib/index.js';
import type { JointFrailtyFit, ModelBuilder, Posterior, Trial } from '../lib/index.js';
import { SCENARIOS, VARIANTS } from '../lib/model/spec.js';
import { STRIDE_TERMS, STRIDE_ZERO_TERMS } from '../notebooks/stride-terms.js';
import { LAYOUTS, rowsFile, writeRows, type LayoutName } from './rows.js';

export const FILES = { sparse: 'test/fixtures/sparse-5419.csv', dense: 'test/fixtures/dense-600.csv' };

export const strideModel = (trial: Trial): ModelBuilder =>
  model(trial)
    .recurrent(...STRIDE_TERMS)
    .terminal(...STRIDE_TERMS)
    .zeros(...STRIDE_ZERO_TERMS);

const DENSE_TERMS = { recurrent: ['x1', 'x2', 'x3'], terminal: ['x1', 'x2', 'z3'] };

export const denseModel = (trial: Trial): ModelBuilder =>
  model(trial)
    .recurrent(...DENSE_TERMS.recurrent)
    .terminal(...DENSE_TERMS.terminal);

/** A STRIDE-like trial with clusters of about 63. */
export const trialOfSize = (participants: number): Trial =>
  strideLikeTrial({ participants, clusters: 2 * Math.round(participants / 125.6), seed: 1 }).trial;

interface Fittable {
  fit(options: { progress: false }): Promise<Posterior | JointFrailtyFit>;
}
type Cases = Record<string, () => Fittable | Promise<Fittable>>;

const sparse = async (): Promise<ModelBuilder> => strideModel(await readTrial(FILES.sparse));
const stride = (seed = 1): Trial => strideLikeTrial({ seed }).trial;
const each = <Key extends string | number>(
  keys: readonly Key[],
  name: (key: Key) => string,
  make: (key: Key) => Fittable,
): Cases => Object.fromEntries(keys.map((key) => [name(key), () => make(key)]));

const ROWS = [5419, 54_190].flatMap((participants) =>
  (Object.keys(LAYOUTS) as LayoutName[]).map((layout) => ({ layout, participants })),
);

/** The section `rows` reads its trials from files, since reading is part of what more rows cost. */
export function writeRowFiles(): void {
  for (const { layout, participants } of ROWS) writeRows(layout, trialOfSize(participants));
}

async function rowsModel(layout: LayoutName, participants: number): Promise<ModelBuilder> {
  const builder = strideModel(await readTrial(rowsFile(layout, participants), LAYOUTS[layout].reading));
  if (layout !== 'yearly') return builder;
  return builder.recurrent(...STRIDE_TERMS, 'score').terminal(...STRIDE_TERMS, 'score');
}

/** By section of the benchmark. Each is a default call. */
export const CASES: Record<string, Cases> = {
  speed: {
    'dense-600': async () => denseModel(await readTrial(FILES.dense)),
    'sparse-5419': sparse,
  },
  priors: {
    'sparse-5419, paper priors': async () => (await sparse()).priors('paper'),
    'sparse-5419, paper priors, normal clusters': async () => (await sparse()).priors('paper').clusterEffects('normal'),
    'sparse-5419, scenario (e)': async () => (await sparse()).scenario('e'),
  },
  seeds: each(
    [1, 2, 3, 4, 5],
    (seed) => `STRIDE-like, seed ${seed}`,
    (seed) => strideModel(stride(seed)),
  ),
  models: {
    ...each(VARIANTS.slice(1), String, (variant) => strideModel(stride()).variant(variant)),
    'joint frailty': () =>
      jointFrailty(stride())
        .recurrent(...STRIDE_TERMS)
        .terminal(...STRIDE_TERMS),
    'latent class': () =>
      latentClass(stride())
        .recurrent(...STRIDE_TERMS)
        .terminal(...STRIDE_TERMS),
  },
  scenarios: {
    'paper priors': () => strideModel(stride()).priors('paper'),
    ...each(
      SCENARIOS,
      (scenario) => `scenario (${scenario})`,
      (scenario) => strideModel(stride()).scenario(scenario),
    ),
  },
  stalls: Object.fromEntries(
    (['dgp1', 'dgp3'] as const).flatMap((design) =>
      Object.entries({ default: model, 'latent class': latentClass }).map(([name, make]) => [
        `${design}, ${name}`,
        () =>
          make(simulateTrial({ design, participants: 600, seed: 1 }).trial)
            .recurrent(...DENSE_TERMS.recurrent)
            .terminal(...DENSE_TERMS.terminal),
      ]),
    ),
  ),
  size: each(
    [1350, 13_500, 54_000],
    (n) => `STRIDE-like, ${n} participants`,
    (n) => strideModel(trialOfSize(n)),
  ),
  rows: Object.fromEntries(
    ROWS.map(({ layout, participants }) => [`${layout}, ${participants}`, () => rowsModel(layout, participants)]),
  ),
};
