import { drawPrior } from '../../bench/prior-draw.js';

/** A random draw under which a simulated trial is not absurd, whatever the design's priors. */
export function tameDraw(design, random) {
  const draw = drawPrior(design, random);
  const fill = (field, make) => draw[field].forEach((_, k) => (draw[field][k] = make()));
  for (const field of ['recurrent', 'terminal', 'terminalIntercept', 'clusterEffect', 'clusterDeath'])
    fill(field, () => 0.25 * random.normal());
  for (const field of ['zero', 'zeroIntercept', 'xi1', 'xi2', 'unsusceptible'])
    fill(field, () => 0.5 * random.normal());
  for (const field of ['baseline', 'shapes', 'frailtySd']) fill(field, () => Math.exp(0.4 * random.normal()));
  return draw;
}
