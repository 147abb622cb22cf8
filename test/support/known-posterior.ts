// Posteriors made by hand from known parameters, so that what is derived from them can be checked without sampling.
import { simulateTrial } from '../../lib/index.js';
import { Random } from '../../lib/math/random.js';
import { compileDesign } from '../../lib/model/compile.js';
import { viewDraw } from '../../lib/model/draw.js';
import { defaultSpec, latentClassSpec } from '../../lib/model/spec.js';
import { Posterior } from '../../lib/posterior/posterior.js';

/** Four clusters of 30, with a yes/no `treat` and a three-level `arm`. */
export const smallTrial = simulateTrial({ design: 'dgp1', participants: 120, seed: 1 }).trial.derive({
  treat: (p) => p.x3 > 0,
  arm: (p) => (p.x2 < -0.5 ? '<60 years' : p.x2 < 0.5 ? '</script>' : 'usual'),
});

const TERMS = { recurrent: ['treat', 'x1', 'treat:x1'], terminal: ['treat', 'x1'], zero: ['treat'] };

export const specWith = (structure = {}, rest = {}) => {
  const spec = defaultSpec();
  return {
    ...spec,
    ...TERMS,
    structure: { ...spec.structure, shapes: { kind: 'dirichlet', atoms: 3 }, ...structure },
    ...rest,
  };
};

export const MODELS = {
  'BMZ-DP': specWith(),
  'no zeros': specWith({ zeros: { kind: 'none' } }),
  'fixed p': specWith({ zeros: { kind: 'fixed', probability: 0.4 } }),
  'no clusters': specWith({ clusterEffects: { kind: 'none' } }),
  'normal clusters and gamma shapes': specWith({ clusterEffects: { kind: 'normal' }, shapes: { kind: 'gamma' } }),
  'common shape and power law': specWith({ shapes: { kind: 'common' } }, { baseline: { kind: 'powerLaw' } }),
  'no death model': specWith({ terminal: false }),
  'survival by susceptibility': specWith({ survivalBySusceptibility: true }),
  'latent classes': { ...latentClassSpec(), ...TERMS, zero: [] },
};

/** Plausible values of every parameter, with effects large enough that a mistake in any would show. */
export function knownDraw(design) {
  const draw = viewDraw(design);
  const { kind } = design.structure.shapes;
  const values = {
    recurrent: [-0.5, 0.3, 0.2],
    terminal: [0.4, -0.3, 0.1],
    zero: [0.6],
    terminalIntercept: [0.4],
    zeroIntercept: [-0.5],
    xi1: [-0.6],
    xi2: [-0.5],
    unsusceptible: [0.8],
    baseline: design.baseline.kind === 'powerLaw' ? [1.5, 0.6] : [2, 1, 2.5, 1.5, 0.8],
    clusterEffect: [-0.4, -0.4, 0.4, 0.4],
    clusterAtom: [-0.4, -0.4, 0.4, 0.4],
    clusterDeath: [0.2, -0.1, 0.15, -0.25],
    clusterDeathPrior: [0.2, 0],
    frailtySd: [0.5, 0.7, 0.9, 0.6],
    frailtyPrior: [0.6, 0.3],
    shapes: kind === 'gamma' ? [3, 1.5] : [1.4, 0.6, 7],
    shapeWeights: kind === 'common' ? [1] : [0.5, 0.2, 0.3],
    atoms: [-0.4, 0.4, 1],
    atomWeights: [0.5, 0.3, 0.2],
    clusterPrior: [0.4, 0.1],
    classRate: [-0.4, 0.6],
    classTime: [0.2, -0.3],
    classWeights: [0.6, 0.4],
  };
  for (const [field, known] of Object.entries(values)) draw[field].set(known.slice(0, draw[field].length));
  return draw;
}

/**
 * A posterior whose draws are the known one, each passed to `vary(draw, random, chain, index)`. `redesign` can change
 * the design first.
 */
export function knownPosterior(
  spec,
  { draws = 50, chains = 2, vary = () => {}, redesign = (design) => design, divergences = 0 } = {},
) {
  const design = redesign(compileDesign(smallTrial, spec));
  const known = knownDraw(design).values;
  const random = new Random('known posterior');
  const made = Array.from({ length: chains }, (_, chain) => {
    const values = new Float64Array(draws * known.length);
    for (let s = 0; s < draws; s++) {
      values.set(known, s * known.length);
      vary(viewDraw(design, values.subarray(s * known.length, (s + 1) * known.length)), random, chain, s);
    }
    return { values, transitions: draws, divergences, gradients: 0 };
  });
  return new Posterior({
    trial: smallTrial,
    spec,
    design,
    samples: { chains: made, seed: 1, warmup: 0, warnings: [] },
  });
}

/** Independent noise on every parameter, as from a perfect sampler. Clusters that share an atom still do. */
export function jitter(draw, random) {
  const spread = Math.exp(0.1 * random.normal());
  for (const [field, values] of Object.entries(draw)) {
    if (field === 'values' || field.endsWith('Weights')) continue;
    values.forEach(
      (value, k) =>
        (values[k] =
          value * (['clusterEffect', 'clusterAtom'].includes(field) ? spread : Math.exp(0.1 * random.normal()))),
    );
  }
  draw.logLikelihood[0] = random.normal();
}
