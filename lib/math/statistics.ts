export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The sum of products, over the length of `a`. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

/** The sample variance, with n − 1. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total / (values.length - 1);
}

export const sd = (values: ArrayLike<number>): number => Math.sqrt(variance(values));

export const sorted = (values: ArrayLike<number>): Float64Array => new Float64Array(values).sort();

/** R's type-7 quantile of values in ascending order. */
export function quantileOfSorted(values: ArrayLike<number>, probability: number): number {
  const position = (values.length - 1) * probability;
  const below = Math.floor(position);
  const fraction = position - below;
  return fraction === 0 ? values[below] : values[below] + fraction * (values[below + 1] - values[below]);
}

export const quantile = (values: ArrayLike<number>, probability: number): number =>
  quantileOfSorted(sorted(values), probability);

/** How many of `length` ascending values lie below `bound`, by bisection. */
export function countBelow(length: number, valueAt: (index: number) => number, bound: number): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
