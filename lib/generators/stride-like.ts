import { checkOptions, checkPositive, checkSeed } from '../base/checks.js';
import { Random } from '../math/random.js';
import { power } from '../math/special.js';
import { mean } from '../math/statistics.js';
import { type Effects, mergeEffects } from './effects.js';
import { enrol, followUp, type Enrolled, type SimulatedTrial } from './generate.js';
import { type Recipe, truePredictors } from './recipe.js';
import { clusterSizes, type Sizes } from './sizes.js';

/** What `strideLikeTrial` makes. Unless set, 5,419 participants in 86 practices. */
export interface StrideLikeOptions extends Sizes {
  /** True values to change, such as `{ 'recurrent[treat]': -0.3 }`. */
  effects?: Effects;
  /** 1 unless set. */
  seed?: number;
}

/** A simulated trial in the image of STRIDE, with the values that it was made from. */
export interface StrideLikeTrial extends SimulatedTrial {
  /** The true events per participant by a time in years, had nobody or everybody been treated. */
  trueRates(time: number): { control: number; treated: number; difference: number; ratio: number };
}

// The slopes of both processes are the BMZ-DP estimates in Table 2 of Tian and others. The terminal intercept, the
// rate and zero[treat] are tuned to STRIDE's rates of death and first injury, and to a rate ratio of 0.80 at 3 years.
const EFFECTS = {
  'recurrent[treat]': -0.08,
  'recurrent[ncd]': 0.14,
  'recurrent[age]': -0.05,
  'recurrent[female]': 0.08,
  'recurrent[white]': 0.18,
  'terminal[intercept]': 2.89,
  'terminal[treat]': 0.02,
  'terminal[ncd]': -0.16,
  'terminal[age]': -0.03,
  'terminal[female]': 0.5,
  'terminal[white]': 0.06,
  'zero[intercept]': -0.41,
  'zero[treat]': 0.36,
  'zero[female]': -0.3,
  'zero[white]': -0.2,
  xi1: -0.3,
  xi2: -0.8,
  clusterSd: 0.25,
  frailtySd: 0.7,
  rateMultiplier: 1,
};
const RATE = 0.0685;
const SHAPES = [1.1, 1.8];
const MEANS = { treat: 0.5, ncd: 2.1, age: 79.9, female: 0.62, white: 0.91 };

/** Entry is staggered over two years, and the trial closes 44 months after the first. Some withdraw earlier. */
export const FOLLOW_UP = { shortest: 20 / 12, longest: 44 / 12, withdrawalRate: 0.04 };

/** A quantile function tuned so that 86 practices have 10 to 158 people, with a coefficient of variation of 0.52. */
const practiceShare = (point: number): number => 0.03 + power(1 - power(1 - point, 1 / 8), 1 / 1.62);

function shuffled<T>(items: T[], random: Random): T[] {
  return items
    .map((item) => ({ item, key: random.uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

export function strideLikeRecipe(options: StrideLikeOptions, random: Random): Recipe {
  checkOptions('strideLikeTrial', options, ['participants', 'clusters', 'effects', 'seed']);
  const sizes = clusterSizes(options, { participants: 5419, clusters: 86, fewestClusters: 2 }, practiceShare);
  const arms = shuffled(
    sizes.map((_, j) => j % 2),
    random,
  );
  const chance = (source: Random, probability: number): number => +(source.uniform() < probability);
  return {
    effects: mergeEffects(EFFECTS, options.effects ?? {}, Object.keys(MEANS)),
    means: MEANS,
    clusterSizes: shuffled(sizes, random),
    clusterEffect: (source) => Math.sqrt(1.5) * (source.integer(3) - 1),
    covariates: (source, cluster) => ({
      treat: arms[cluster],
      ncd: Array.from({ length: 7 }, () => chance(source, MEANS.ncd / 7)).reduce((a, b) => a + b),
      age: Math.min(102, Math.round(70 + source.gamma(3, 0.3))),
      female: chance(source, MEANS.female),
      white: chance(source, MEANS.white),
    }),
    shape: (source) => SHAPES[source.integer(SHAPES.length)],
    censoring: (source) =>
      Math.min(
        FOLLOW_UP.shortest + (FOLLOW_UP.longest - FOLLOW_UP.shortest) * source.uniform(),
        source.exponential() / FOLLOW_UP.withdrawalRate,
      ),
    baseline: () => ({ baseline: { kind: 'piecewise', cuts: [] }, parameters: [RATE] }),
    unit: 'years',
  };
}

/** The mean of (1 − p)·λ·e^η·∫H over the participants, with their own frailties, by the midpoint rule. */
function trueRate(recipe: Recipe, people: Enrolled[], treat: number, time: number): number {
  const points = Array.from({ length: 50 }, (_, k) => Math.log((time * (k + 0.5)) / 50));
  const expected = people.map(({ covariates, clusterEffect, frailty }) => {
    const { logRate, logTime, zeroProbability } = truePredictors(
      recipe,
      { ...covariates, treat },
      clusterEffect,
      frailty,
    );
    const alive = SHAPES.map((shape) => mean(points.map((point) => Math.exp(-Math.exp(shape * (point - logTime))))));
    return (1 - zeroProbability) * RATE * Math.exp(logRate) * time * mean(alive);
  });
  return mean(expected);
}

/**
 * A simulated cluster-randomised trial of fall injuries and death in older people, with the size, rates and estimates
 * of STRIDE. It holds none of STRIDE's data. Time is in years; the covariates are treat, ncd, age, female and white.
 */
export function strideLikeTrial(options: StrideLikeOptions = {}): StrideLikeTrial {
  const random = new Random(checkSeed(options?.seed ?? 1), 'STRIDE-like trial');
  const recipe = strideLikeRecipe(options, random);
  const people = enrol(recipe, random);
  return {
    ...followUp(recipe, people, random),
    trueRates(time) {
      const [control, treated] = [0, 1].map((treat) =>
        trueRate(recipe, people, treat, checkPositive('The time', time)),
      );
      return { control, treated, difference: treated - control, ratio: treated / control };
    },
  };
}
