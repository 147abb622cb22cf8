import { totalSize, type LatentClass, type Offsets } from '../../likelihood/latent-class/classes.js';

/** The Weibull shape and the share of deaths that fix the quantile in `timeLevel`. Any values are valid. */
export interface Anchor {
  shape: number;
  share: number;
}

export function weightedMean(classes: readonly LatentClass[], value: (one: LatentClass) => number): number {
  return classes.reduce((sum, one) => sum + one.size * value(one), 0) / totalSize(classes);
}

/** The log of the classes' mean rate ratio; and how far they move the anchor's quantile, by bisection. */
export function offsetsOf(classes: readonly LatentClass[], { shape, share }: Anchor): Offsets {
  const hazard = -Math.log1p(-share);
  const target = (1 - share) * totalSize(classes);
  let [low, high] = [Infinity, -Infinity];
  for (const { time } of classes) [low, high] = [Math.min(low, time), Math.max(high, time)];
  while (shape * (high - low) > 2e-3) {
    const middle = (low + high) / 2;
    let surviving = 0;
    for (const { size, time } of classes) surviving += size * Math.exp(-hazard * Math.exp(shape * (middle - time)));
    if (surviving > target) low = middle;
    else high = middle;
  }
  return { rate: Math.log(weightedMean(classes, ({ rate }) => Math.exp(rate))), time: (low + high) / 2 };
}
