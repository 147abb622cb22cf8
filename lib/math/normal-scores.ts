/** Φ⁻¹(p) for p ≤ ½, by Newton's method on Φ(x) = ½ + φ(x)·(x + x³/3 + x⁵/15 + …). Good to 1e-9 above p = 1e-7. */
function lowerQuantile(p: number, start: number): number {
  let x = start;
  for (let round = 0; round < 50; round++) {
    let series = x;
    for (let term = x, k = 3; Math.abs(term) > 1e-17 * Math.abs(series); k += 2) series += term *= (x * x) / k;
    const step = (0.5 - p) * Math.sqrt(2 * Math.PI) * Math.exp((x * x) / 2) + series;
    x -= step;
    if (Math.abs(step) < 1e-8) break;
  }
  return x;
}

let latest = new Float64Array(0);

/** The normal scores Φ⁻¹((r − ⅜) / (count + ¼)) of the ranks r = 1, 1.5, 2, …, count. Half ranks arise from ties. */
export function normalScores(count: number): Float64Array {
  if (latest.length === 2 * count - 1) return latest;
  latest = new Float64Array(2 * count - 1);
  for (let k = count - 2; k >= 0; k--) {
    latest[k] = lowerQuantile((1 + k / 2 - 3 / 8) / (count + 1 / 4), latest[k + 1]);
    latest[2 * count - 2 - k] = -latest[k];
  }
  return latest;
}

/** Φ⁻¹(p). */
export const normalQuantile = (p: number): number => (p > 0.5 ? -lowerQuantile(1 - p, 0) : lowerQuantile(p, 0));
