// Metropolis jumps between modes that a trajectory seldom crosses. They work on the coordinates of NUTS, where a new ζ
// brings with it the β and λ that keep the fit to the events (zero-offset.ts).
import type { Random } from '../../math/random.js';
import type { Design } from '../../model/design.js';
import type { Target } from '../target.js';
import type { Places } from './layout.js';
import { accepts } from '../metropolis.js';

interface Jump {
  /** Tries an iteration, while it is often accepted. */
  tries: number;
  /** Changes the position, and returns the log ratio of the proposal densities, back over forth. */
  propose(position: Float64Array, random: Random): number;
}

function listJumps({ priors, structure }: Design, at: Places): Jump[] {
  const mirror = (index: number): Jump => ({
    tries: 0.5,
    propose(position) {
      position[index] = -position[index];
      return 0;
    },
  });
  // A mode is a kind of participant who may be unsusceptible, so the slopes often have to change together.
  const zeroSlopes: Jump = {
    // Wide priors let the modes lie far apart.
    tries: priors.zero.some(({ sd }) => sd > 1.2) ? 6 : 0.7,
    propose(position, random) {
      const kind = random.uniform();
      const surely = random.integer(priors.zero.length);
      const chance = kind < 0.3 ? 1 : Math.min(0.5, 2 / priors.zero.length);
      let logRatio = 0;
      for (let k = 0; k < priors.zero.length; k++) {
        if (k !== surely && random.uniform() > chance) continue;
        const { mean, sd } = priors.zero[k];
        const before = position[at.zero + k];
        position[at.zero + k] = kind < 0.7 ? -before : mean + sd * random.normal();
        if (kind >= 0.7) logRatio += ((position[at.zero + k] - mean) ** 2 - (before - mean) ** 2) / (2 * sd * sd);
      }
      return logRatio;
    },
  };
  const clusterSign: Jump = {
    tries: 0.5,
    propose(position) {
      position[at.clusterScale] = -position[at.clusterScale];
      position[at.xi2] = -position[at.xi2];
      return 0;
    },
  };
  return [
    ...(at.zero >= 0 ? [zeroSlopes] : []),
    ...(at.xi1 >= 0 ? [mirror(at.xi1)] : []),
    ...(at.xi2 >= 0 && structure.clusterEffects.kind === 'normal' ? [clusterSign] : []),
  ];
}

export class Jumps {
  /** Each jump's recent rate of acceptance, learnt in warm-up. One that is seldom accepted is seldom tried. */
  readonly rates: Float64Array;
  private readonly jumps: Jump[];
  private readonly proposal: Float64Array;
  private readonly unusedGradient: Float64Array;

  constructor(design: Design, at: Places) {
    this.jumps = listJumps(design, at);
    this.rates = new Float64Array(this.jumps.length);
    [this.proposal, this.unusedGradient] = [new Float64Array(at.dimension), new Float64Array(at.dimension)];
  }

  /** Returns the log density where the target ends up. */
  run(target: Target, logDensity: number, random: Random, warmingUp: boolean): number {
    const { jumps, rates, proposal } = this;
    for (let k = 0; k < jumps.length; k++) {
      const tries = Math.floor(jumps[k].tries * Math.min(1, 0.2 + 40 * rates[k]) + random.uniform());
      for (let i = 0; i < tries; i++) {
        proposal.set(target.position);
        const logRatio = jumps[k].propose(proposal, random);
        const proposed = target.logDensity(proposal, this.unusedGradient);
        const accepted = accepts(random, proposed - logDensity + logRatio) && target.allows(proposal);
        if (warmingUp) rates[k] += 0.03 * (+accepted - rates[k]);
        if (!accepted) continue;
        target.position.set(proposal);
        logDensity = proposed;
      }
    }
    return logDensity;
  }
}
