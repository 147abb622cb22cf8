// A loop that has met many kinds of array is several times slower, so `sum` and `dot` keep one for Float64Arrays alone.

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  if (values instanceof Float64Array) for (let i = 0; i < values.length; i++) total += values[i];
  else for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The sum of products, over the length of `a`. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  if (a instanceof Float64Array && b instanceof Float64Array) for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  else for (let i = 0; i < a.length; i++) total += a[i] * b[i];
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

/** Below this many values the built-in sort is as fast. */
const FEW = 64;

/** A copy in ascending order. Many values are first dealt into even buckets, which leaves little to compare. */
export function sorted(given: ArrayLike<number>): Float64Array {
  const values = new Float64Array(given);
  const count = values.length;
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  if (least === most) return values;
  const perUnit = (count - 1) / (most - least);
  if (count < FEW || !(perUnit > 0 && perUnit < Infinity)) return values.sort();
  const places = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) places[(((values[i] - least) * perUnit) | 0) + 1]++;
  for (let bucket = 1; bucket < count; bucket++) places[bucket] += places[bucket - 1];
  const dealt = new Float64Array(count);
  for (let i = 0; i < count; i++) dealt[places[((values[i] - least) * perUnit) | 0]++] = values[i];
  for (let bucket = 0, start = 0; bucket < count; start = places[bucket++])
    if (places[bucket] - start > FEW) dealt.subarray(start, places[bucket]).sort();
  for (let i = 1; i < count; i++) {
    const value = dealt[i];
    let at = i;
    for (; at > 0 && dealt[at - 1] > value; at--) dealt[at] = dealt[at - 1];
    dealt[at] = value;
  }
  return dealt;
}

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
