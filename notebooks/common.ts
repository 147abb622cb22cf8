// What the notebooks share: how they fit, the STRIDE-like trial and its model, and one kind of figure.
import { Figure, model, readTrial, strideLikeTrial, type FitOptions, type ModelBuilder } from 'bmzdp';
import type { Posterior, StrideLikeTrial, Trial } from 'bmzdp';
import { STRIDE_TERMS, STRIDE_ZERO_TERMS } from './stride-terms';

/** BMZDP_QUICK=1 shrinks the trials and shortens the chains. It tests the notebooks; its numbers mean nothing. */
export const quick: boolean = process.env.BMZDP_QUICK === '1';

/** A fit that one notebook has made, the others read from the cache. */
export const options: FitOptions = {
  seed: 1,
  cache: '.bmzdp-cache',
  ...(quick ? { chains: 2, warmup: 25, draws: 25, threads: 0 } : {}),
};

/** The simulated trial in data/stride-like.csv, with the true values that it was made from. */
export async function readStrideLike(): Promise<StrideLikeTrial> {
  if (quick) return strideLikeTrial({ participants: 400, clusters: 8, seed: 1 });
  const trial = await readTrial('../data/stride-like.csv', { cluster: 'practice', unit: 'years' });
  return { ...strideLikeTrial({ seed: 1 }), trial };
}

/** The model that notebook 3 builds. */
export const strideModel = (trial: Trial): ModelBuilder =>
  model(trial)
    .recurrent(...STRIDE_TERMS)
    .terminal(...STRIDE_TERMS)
    .zeros(...STRIDE_ZERO_TERMS);

/** A treatment that shortens life, and does nothing to the event rate of those who are alive. */
export const harmfulTrial = (): StrideLikeTrial =>
  strideLikeTrial({
    participants: quick ? 150 : 1000,
    clusters: quick ? 6 : 40,
    effects: {
      'recurrent[treat]': 0,
      'zero[treat]': 0,
      'terminal[treat]': -1,
      'terminal[intercept]': 0.9,
      rateMultiplier: 15,
      clusterSd: 0,
    },
    seed: 1,
  });

/** Each slope of one or more fits with its 95% interval, and a cross at its true value. */
export function besideTruth(fits: Record<string, Posterior>, truth: Record<string, number>, names: string[]): Figure {
  const labels = Object.keys(fits);
  const estimates = labels.map((label, k) => {
    const { rows } = fits[label].summary();
    const shown = names.map((name) => rows.find((row) => row.name === name)!);
    return {
      name: label,
      mode: 'markers',
      x: shown.map(({ mean }) => mean),
      y: names.map((_, i) => i + 0.3 * (k - (labels.length - 1) / 2)),
      error_x: {
        array: shown.map(({ mean, upper }) => upper - mean),
        arrayminus: shown.map(({ mean, lower }) => mean - lower),
        width: 0,
      },
    };
  });
  const crosses = {
    name: 'True value',
    mode: 'markers',
    x: names.map((name) => truth[name]),
    y: names.map((_, i) => i),
    marker: { symbol: 'x-thin-open', size: 10, color: 'black' },
  };
  const layout = {
    title: { text: 'Estimates beside the true values' },
    height: 170 + names.length * (12 + 16 * labels.length),
    xaxis: { title: { text: 'Slope: posterior mean and 95% interval' }, zeroline: true, zerolinecolor: 'grey' },
    yaxis: { tickvals: crosses.y, ticktext: names, range: [names.length - 0.5, -0.5] },
  };
  const unsound = labels.filter((label) => !fits[label].diagnostics().converged);
  return new Figure([...estimates, crosses], layout, {
    warnings: unsound.map((label) => `${label}: this fit has not converged.`),
  });
}
