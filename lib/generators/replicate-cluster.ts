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

/** The effect and the frailty SD of a cluster that was not in the trial, given one draw of a model with clusters. */
export function newCluster(design: Design, draw: Draw, random: Random): ClusterTerms {
  const effect =
    design.structure.clusterEffects.kind === 'dirichlet'
      ? draw.atoms[random.categorical(draw.atomWeights)]
      : draw.clusterPrior[0] * random.normal() - draw.clusterPrior[1];
  return { effect, frailtySd: freshFrailtySd(design, draw, random) };
}
