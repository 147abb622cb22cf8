import type { ClusterTerms } from '../likelihood/participant.js';
import type { Random } from '../math/random.js';
import { MAX_FRAILTY_SD, type Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';

/** An inverse gamma with a tiny shape has little mass under the bound, but so many tries all but always reach it. */
const MOST_TRIES = 100_000;

function freshFrailtySd({ priors: { frailty } }: Design, draw: Draw, random: Random): number {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const sd =
      frailty.kind === 'hierarchical'
        ? draw.frailtyPrior[0] * Math.exp(draw.frailtyPrior[1] * random.normal())
        : Math.sqrt(frailty.scale / random.gamma(frailty.shape));
    if (sd <= MAX_FRAILTY_SD) return sd;
  }
  return MAX_FRAILTY_SD;
}

/** A fresh normal effect, from its SD and the fitted clusters' mean; 0 where the model has none. */
const freshNormal = (prior: Float64Array, random: Random): number =>
  prior.length ? prior[0] * random.normal() - prior[1] : 0;

/** The effects and the frailty SD of a cluster that was not in the trial, given one draw of a model with clusters. */
export function newCluster(design: Design, draw: Draw, random: Random): ClusterTerms {
  const atom = draw.atoms.length ? draw.atoms[random.categorical(draw.atomWeights)] : 0;
  return {
    effect: atom + freshNormal(draw.clusterPrior, random),
    deathEffect: freshNormal(draw.clusterDeathPrior, random),
    frailtySd: freshFrailtySd(design, draw, random),
  };
}
