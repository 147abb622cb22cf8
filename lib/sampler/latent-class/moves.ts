import { totalSize, type ClassState, type LatentClass } from '../../likelihood/latent-class/classes.js';
import type { Random } from '../../math/random.js';
import { power } from '../../math/special.js';
import { sum } from '../../math/statistics.js';

/** The prior SD of a and of b. */
const CLASS_SD = 1.5;

/** A proposed state, and the log of its Hastings ratio times the ratio of the priors on the classes. */
export interface Proposal {
  state: ClassState;
  logRatio: number;
}

type Move = (state: ClassState, random: Random, most: number) => Proposal | undefined;

const logNormal = (x: number, sd: number): number => -0.5 * (x / sd) ** 2 - Math.log(sd * Math.sqrt(2 * Math.PI));

const logPrior = (classes: readonly LatentClass[]): number =>
  sum(classes.map(({ size, rate, time }) => -size + logNormal(rate, CLASS_SD) + logNormal(time, CLASS_SD)));

/** A normal step whose SD is spread evenly in the log from `largest` down by a factor of 30, so it needs no tuning. */
const step = (random: Random, largest: number): number => largest * power(30, -random.uniform()) * random.normal();

export const classFromPrior = (random: Random): LatentClass => ({
  size: random.exponential(),
  rate: CLASS_SD * random.normal(),
  time: CLASS_SD * random.normal(),
});

function withClasses(state: ClassState, classes: LatentClass[], logHastings: number): Proposal {
  return { state: { ...state, classes }, logRatio: logHastings + logPrior(classes) - logPrior(state.classes) };
}

/** Moves any of one class's three numbers: the data may fix one of them tightly, and another hardly at all. */
const walkOne: Move = (state, random) => {
  const c = random.integer(state.classes.length);
  const { size, rate, time } = state.classes[c];
  const chosen = 1 + random.integer(7);
  const [growth, faster, longer] = [2, 3, 3].map((largest, k) => (chosen & (1 << k) ? step(random, largest) : 0));
  const moved = { size: size * Math.exp(growth), rate: rate + faster, time: time + longer };
  return withClasses(state, state.classes.with(c, moved), growth);
};

/** Directions that the likelihood does not see: all sizes scaled, and all shifts moved alike. */
const walkAll: Move = (state, random) => {
  const count = state.classes.length;
  const [growth, faster, longer] = [1, CLASS_SD, CLASS_SD].map((sd) => (sd * random.normal()) / Math.sqrt(count));
  const classes = state.classes.map(({ size, rate, time }) => ({
    size: size * Math.exp(growth),
    rate: rate + faster,
    time: time + longer,
  }));
  return withClasses(state, classes, count * growth);
};

/** Spreads the classes' survival times, and changes the shape, which trades off against that spread. */
const stretchTimes: Move = (state, random) => {
  const { classes } = state;
  const logFactor = step(random, 0.7);
  const centre = sum(classes.map(({ size, time }) => size * time)) / totalSize(classes);
  const spread = classes.map((one) => ({ ...one, time: centre + Math.exp(logFactor) * (one.time - centre) }));
  const logShape = state.logShape + step(random, 0.2);
  return withClasses({ ...state, logShape }, spread, (classes.length - 1) * logFactor);
};

/** Moves all the classes below one nearer to it or further off: those with almost no events have no fixed rate. */
const stretchLowRates: Move = (state, random) => {
  const pivot = state.classes[random.integer(state.classes.length)].rate;
  const logFactor = step(random, 1.5);
  const below = state.classes.filter(({ rate }) => rate < pivot).length;
  if (below === 0) return;
  const classes = state.classes.map((one) =>
    one.rate < pivot ? { ...one, rate: pivot + Math.exp(logFactor) * (one.rate - pivot) } : one,
  );
  return withClasses(state, classes, below * logFactor);
};

const walkLevels: Move = (state, random) => ({
  state: {
    ...state,
    rateLevel: state.rateLevel + step(random, 0.2),
    timeLevel: state.timeLevel + step(random, 0.2),
    logShape: state.logShape + step(random, 0.2),
  },
  logRatio: 0,
});

// With classes − 1 ~ Poisson(1), the prior odds of K + 1 classes against K are 1 / K.

const birthOrDeath: Move = (state, random, most) => {
  const { classes } = state;
  const count = classes.length;
  if (random.uniform() < 0.5) {
    if (count === most) return;
    return { state: { ...state, classes: [...classes, classFromPrior(random)] }, logRatio: -Math.log(count) };
  }
  if (count === 1) return;
  return { state: { ...state, classes: classes.toSpliced(random.integer(count), 1) }, logRatio: Math.log(count - 1) };
};

const SPLIT_SD = 1;

/** The log Hastings ratio, with the prior odds, of a split of one of `count` classes. The Jacobian is its size. */
const logSplit = (count: number, size: number, rateGap: number, timeGap: number): number =>
  Math.log(size / count) - logNormal(rateGap, SPLIT_SD) - logNormal(timeGap, SPLIT_SD);

/** Both keep the total size and the weighted means of a and b. */
const splitOrMerge: Move = (state, random, most) => {
  const count = state.classes.length;
  const c = random.integer(count);
  const one = state.classes[c];
  const rest = state.classes.toSpliced(c, 1);
  if (random.uniform() < 0.5) {
    if (count === most) return;
    const [share, rateGap, timeGap] = [random.uniform(), SPLIT_SD * random.normal(), SPLIT_SD * random.normal()];
    const part = (own: number, lead: number): LatentClass => ({
      size: own * one.size,
      rate: one.rate + lead * rateGap,
      time: one.time + lead * timeGap,
    });
    return withClasses(
      state,
      [...rest, part(share, 1 - share), part(1 - share, -share)],
      logSplit(count, one.size, rateGap, timeGap),
    );
  }
  if (count === 1) return;
  const [other] = rest.splice(random.integer(count - 1), 1);
  const size = one.size + other.size;
  const [rateGap, timeGap] = [one.rate - other.rate, one.time - other.time];
  const merged = {
    size,
    rate: other.rate + (one.size / size) * rateGap,
    time: other.time + (one.size / size) * timeGap,
  };
  return withClasses(state, [...rest, merged], -logSplit(count - 1, size, rateGap, timeGap));
};

const MOVES = [walkOne, walkAll, stretchTimes, stretchLowRates, walkLevels, birthOrDeath, splitOrMerge];
const CHANCES = [12, 1, 2, 3, 1, 3, 3];

/** One move, picked at random, so that any number of Metropolis steps with it make a reversible kernel. */
export const propose: Move = (state, random, most) => MOVES[random.categorical(CHANCES)](state, random, most);
