// A draw from a design's prior, written from the model's definition alone: it shares nothing with the sampler.
import type { Random } from '../lib/math/random.js';
import { mean, sum } from '../lib/math/statistics.js';
import { MAX_FRAILTY_SD, type Design, type Normal } from '../lib/model/design.js';
import { atomOfEach, viewDraw, type Draw } from '../lib/model/draw.js';

function fill(values: Float64Array, make: (k: number) => number): void {
  values.forEach((_, k) => (values[k] = make(k)));
}

function breakSticks(random: Random, weights: Float64Array): void {
  const concentration = random.exponential();
  let left = 1;
  fill(weights, (k) => {
    const kept = k === weights.length - 1 ? 0 : random.uniform() ** (1 / concentration);
    return left - (left *= kept);
  });
}

function drawFrailties({ priors: { frailty } }: Design, random: Random, { frailtySd, frailtyPrior }: Draw): void {
  if (frailty.kind === 'inverseGamma') {
    // The τ_j are independent, so each can be held to the bound alone.
    return fill(frailtySd, () => {
      for (;;) {
        const sd = random.gamma(frailty.shape, frailty.scale) ** -0.5;
        if (sd <= MAX_FRAILTY_SD) return sd;
      }
    });
  }
  do {
    const [centre, spread] = [frailty.centreSd, frailty.spreadSd].map((sd) => Math.abs(sd * random.normal()));
    fill(frailtyPrior, (k) => [centre, spread][k]);
    fill(frailtySd, () => centre * (frailtySd.length > 1 ? Math.exp(spread * random.normal()) : 1));
  } while (Math.max(...frailtySd) > MAX_FRAILTY_SD);
}

/** Centred effects σ(u_j − mean u), with σ half-normal. `record` gets σ and σ·mean(u). */
function normalEffects(random: Random, count: number, priorSd: number, record: Float64Array): number[] {
  const scale = Math.abs(priorSd * random.normal());
  const effects = Array.from({ length: count }, () => scale * random.normal());
  const level = mean(effects);
  fill(record, (k) => [scale, level][k]);
  return effects.map((effect) => effect - level);
}

function drawClusters({ priors, clusters }: Design, random: Random, draw: Draw): void {
  const { atoms, atomWeights, clusterEffect, clusterAtom, clusterDeath } = draw;
  fill(atoms, () => priors.clusterAtomSd * random.normal());
  breakSticks(random, atomWeights);
  const own = Array.from({ length: clusters }, () => (atoms.length ? atoms[random.categorical(atomWeights)] : 0));
  const level = mean(own);
  fill(atoms, (k) => atoms[k] - level);
  fill(clusterAtom, (j) => own[j] - level);
  const normal = normalEffects(
    random,
    clusters,
    atoms.length ? priors.clusterSpreadSd : priors.clusterAtomSd,
    draw.clusterPrior,
  );
  fill(clusterEffect, (j) => own[j] - level + normal[j]);
  const onDeath = normalEffects(random, clusters, priors.clusterDeathSd, draw.clusterDeathPrior);
  fill(clusterDeath, (j) => onDeath[j]);
}

/** In each stratum, a random walk on the log rates about the log of the first, which has the prior of one piece. */
function drawWalks(random: Random, pieces: number, { baseline, baselineSd }: Draw): void {
  baselineSd[0] = Math.abs(0.5 * random.normal());
  for (let first = 0; first < baseline.length; first += pieces) {
    let place = 0;
    const walk = Array.from({ length: pieces }, () => (place += baselineSd[0] * random.normal()));
    const level = Math.log(baseline[first]) - mean(walk);
    fill(baseline.subarray(first, first + pieces), (g) => Math.exp(level + walk[g]));
  }
}

export function drawPrior(design: Design, random: Random): Draw {
  const { priors, baseline, structure } = design;
  const draw = viewDraw(design);
  const normal = ({ mean, sd }: Normal): number => mean + sd * random.normal();
  for (const block of ['recurrent', 'terminal'] as const) {
    const sd = random.gamma(priors.slopeVariance.shape, priors.slopeVariance.scale) ** -0.5;
    fill(draw[block], (k) => {
      const prior = priors[block][k];
      return prior.kind === 'normal' ? normal(prior) : (sd * random.normal()) / prior.factor;
    });
  }
  fill(draw.zero, (k) => normal(priors.zero[k]));
  fill(draw.zeroIntercept, () => normal(priors.zeroIntercept));
  fill(draw.terminalIntercept, () => normal(priors.terminalIntercept));
  for (const values of [draw.xi1, draw.xi2, draw.unsusceptible]) fill(values, () => normal(priors.association));

  const rate = priors.baseline;
  fill(draw.baseline, () => (rate.kind === 'uniform' ? rate.upper * random.uniform() : Math.exp(normal(rate))));
  switch (baseline.kind) {
    case 'piecewise':
      if (baseline.smooth) drawWalks(random, baseline.cuts.length + 1, draw);
      break;
    case 'powerLaw':
      for (let g = 0; g < draw.baseline.length; g += 2) {
        draw.baseline[g + 1] = random.exponential();
        draw.baseline[g] /= baseline.reference ** (draw.baseline[g + 1] - 1);
      }
  }
  if (structure.shapes.kind === 'gamma') fill(draw.shapes, () => Math.exp(1.5 * random.normal()));
  else fill(draw.shapes, () => random.gamma(priors.shapes.shape, priors.shapes.rate));
  breakSticks(random, draw.shapeWeights);
  drawFrailties(design, random, draw);
  drawClusters(design, random, draw);
  return draw;
}

/** Features of the two mixtures that do not depend on the labels of their atoms. */
export function mixtureFeatures(draw: Draw): Record<string, number> {
  const { shapes, shapeWeights, atomWeights, clusterAtom, clusterPrior } = draw;
  const squares = (weights: Float64Array): number => sum(weights.map((weight) => weight * weight));
  return {
    ...(shapeWeights.length > 0 && { meanShape: sum(shapes.map((shape, k) => shape * shapeWeights[k])) }),
    ...(shapeWeights.length > 1 && { shapeConcentration: squares(shapeWeights) }),
    ...(atomWeights.length > 0 && {
      atomConcentration: squares(atomWeights),
      occupiedAtoms: new Set(atomOfEach(draw)).size,
    }),
    ...(clusterAtom.length > 0 && { clusterSpread: clusterPrior[0] }),
  };
}
