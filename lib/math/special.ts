export const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

export const logit = (p: number): number => Math.log(p) - Math.log1p(-p);

/**
 * x to the power y, for x ≥ 0. `**` and Math.pow round differently before and since Node 24, and a chain magnifies a
 * last bit into other draws. Math.exp and Math.log are the same in every Node, and so is a square.
 */
export const power = (x: number, y: number): number => (y === 0 ? 1 : y === 1 ? x : Math.exp(y * Math.log(x)));

/** eˣ at every 1/32 from −32 to 32. */
const EXPONENTIALS = Float64Array.from({ length: 2049 }, (_, k) => Math.exp(k / 32 - 32));

/** eˣ to a relative 10⁻¹³, in a third of the time of Math.exp: for loops over every participant in every draw. */
export function quickExp(x: number): number {
  if (!(x > -32 && x < 32)) return Math.exp(x);
  const nearest = (32 * x + 1024.5) | 0;
  const r = x - (nearest / 32 - 32);
  return EXPONENTIALS[nearest] * (1 + r + r * r * (1 / 2 + r * (1 / 6) + r * r * (1 / 24 + r * (1 / 120))));
}

/** log(1 + eˣ) without overflow. */
export const log1pExp = (x: number): number => (x > 0 ? x + Math.log1p(Math.exp(-x)) : Math.log1p(Math.exp(x)));

/** log(eᵃ + eᵇ) without overflow. */
export function logAddExp(a: number, b: number): number {
  const top = Math.max(a, b);
  return top === -Infinity ? top : top + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** log Σ exp(values) without overflow. */
export function logSumExp(values: ArrayLike<number>): number {
  let top = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i] > top) top = values[i];
  if (!Number.isFinite(top)) return top;
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i] - top);
  return top + Math.log(total);
}

/** log Γ(x) for x > 0: Stirling's series, after the recurrence has lifted x above 15. */
export function logGamma(x: number): number {
  let product = 1;
  for (; x < 15; x++) product *= x;
  const y = 1 / (x * x);
  const series = (1 / 12 - y * (1 / 360 - y * (1 / 1260 - y * (1 / 1680 - y / 1188)))) / x;
  return (x - 0.5) * Math.log(x) - x + 0.5 * Math.log(2 * Math.PI) + series - Math.log(product);
}

/** Φ(z) to 10⁻¹⁴, by a rational function of Hart's (1968). `bell` is exp(−z²/2). */
export function normalBelow(z: number, bell: number): number {
  const x = Math.abs(z);
  const high = 33.912866078383 + x * (6.37396220353165 + x * (0.700383064443688 + x * 0.0352624965998911));
  const numerator = 220.206867912376 + x * (221.213596169931 + x * (112.079291497871 + x * high));
  const highest = 86.7807322029461 + x * (16.064177579207 + x * (1.75566716318264 + x * 0.0883883476483184));
  const denominator =
    440.413735824752 + x * (793.826512519948 + x * (637.333633378831 + x * (296.564248779674 + x * highest)));
  const tail = (bell * numerator) / denominator;
  return z > 0 ? 1 - tail : tail;
}
