import { checkChoice, checkOptions, checkPositive, checkSeed } from '../base/checks.js';
import { Random } from '../math/random.js';
import { quantile } from '../math/statistics.js';
import { type Effects, mergeEffects } from './effects.js';
import { enrol, followUp, type SimulatedTrial } from './generate.js';
import type { Recipe } from './recipe.js';
import { clusterSizes, type Sizes } from './sizes.js';

export const PAPER_DESIGNS = ['dgp1', 'dgp2', 'dgp3', 'weibull'] as const;

/** What `simulateTrial` makes. Unless set, 600 participants in clusters of 30. */
export interface SimulationOptions extends Sizes {
  /**
   * `'dgp1'`, the default, has grouped cluster effects and four Weibull shapes. `'dgp2'` has normal cluster effects,
   * `'dgp3'` gamma shapes, and `'weibull'` a power-law baseline.
   */
  design?: (typeof PAPER_DESIGNS)[number];
  /** The SD of x1, x2, x3 and z3. 1 unless set. */
  covariateSd?: number;
  /** `'constant'`, the default: half are structural zeros. `'logistic'`: the log odds are x1 + x2 + x3 + z3. */
  zeros?: 'constant' | 'logistic';
  /** `'paper'`, the default, censors half at a uniform share of their survival time, which is informative. */
  censoring?: 'paper' | 'independent';
  /** True values to change, such as `{ 'recurrent[x1]': 0 }`. */
  effects?: Effects;
  /** 1 unless set. */
  seed?: number;
}

const OPTIONS = ['design', 'participants', 'clusters', 'covariateSd', 'zeros', 'censoring', 'effects', 'seed'];
const COVARIATES = ['x1', 'x2', 'x3', 'z3'];
const SHAPES = [0.7, 2.2, 5.2, 8.2];
const RATES = [2, 2.3, 2.1, 2.4, 1.7];
const LONGEST_FOLLOW_UP = 20;

/** The SD of an equal mixture of normals with SD 0.1 at −0.4, −0.2, 0, 0.2 and 0.4. */
const GROUPED_SD = 0.3;

/** Independent censoring is uniform up to this time, at which it censors half. */
const CENSORING_END = { dgp1: 2.15, dgp2: 2.15, dgp3: 1.6, weibull: 2.15 };

const EFFECTS = {
  'recurrent[x1]': 0.4,
  'recurrent[x2]': 0.3,
  'recurrent[x3]': 0.2,
  'terminal[intercept]': 0.15,
  'terminal[x1]': 0.2,
  'terminal[x2]': 0.3,
  'terminal[z3]': 0.4,
  'zero[intercept]': 0,
};

const each = (value: () => number, name = (covariate: string) => covariate): Record<string, number> =>
  Object.fromEntries(COVARIATES.map((covariate) => [name(covariate), value()]));

export function paperRecipe(options: SimulationOptions): Recipe {
  checkOptions('simulateTrial', options, OPTIONS);
  const { design = 'dgp1', covariateSd = 1, zeros = 'constant', censoring = 'paper', effects = {} } = options;
  checkChoice('`design`', design, PAPER_DESIGNS);
  checkPositive('`covariateSd`', covariateSd);
  checkChoice('`zeros`', zeros, ['constant', 'logistic']);
  checkChoice('`censoring`', censoring, ['paper', 'independent']);
  const own = {
    ...EFFECTS,
    ...(zeros === 'logistic' &&
      each(
        () => 1,
        (covariate) => `zero[${covariate}]`,
      )),
    xi1: 0.1,
    xi2: -0.5,
    clusterSd: design === 'dgp2' ? 0.1 : GROUPED_SD,
    frailtySd: Math.sqrt(0.3),
    rateMultiplier: 1,
  };
  const censor = (random: Random, death: number): number => {
    if (censoring === 'independent') return CENSORING_END[design] * random.uniform();
    return random.uniform() < 0.5 ? death * random.uniform() : Infinity;
  };
  return {
    effects: mergeEffects(own, effects, COVARIATES),
    means: each(() => 0),
    clusterSizes: clusterSizes(options, { participants: 600, clusters: 20, fewestClusters: 1 }, () => 1),
    clusterEffect: (random) =>
      design === 'dgp2' ? random.normal() : (0.2 * (random.integer(5) - 2) + 0.1 * random.normal()) / GROUPED_SD,
    covariates: (random) => each(() => covariateSd * random.normal()),
    shape: (random) => (design === 'dgp3' ? random.exponential() : SHAPES[random.integer(SHAPES.length)]),
    censoring: (random, death) => Math.min(LONGEST_FOLLOW_UP, censor(random, death)),
    baseline(followUps) {
      if (design === 'weibull') return { baseline: { kind: 'powerLaw', reference: 1 }, parameters: [1, 1.5] };
      const cuts = [0.2, 0.4, 0.6, 0.8].map((share) => quantile(followUps, share));
      return { baseline: { kind: 'piecewise', cuts }, parameters: RATES };
    },
    unit: null,
  };
}

/**
 * A trial from one of the paper's simulation designs, with its true values. Events depend on x1, x2 and x3, and
 * survival on x1, x2 and z3.
 */
export function simulateTrial(options: SimulationOptions = {}): SimulatedTrial {
  const recipe = paperRecipe(options);
  const random = new Random(checkSeed(options.seed ?? 1), 'simulated trial');
  return followUp(recipe, enrol(recipe, random), random);
}
