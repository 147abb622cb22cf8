import type { Random } from '../../math/random.js';
import type { ClusterLikelihood } from './cluster-likelihood.js';

/**
 * The prior of the cluster effects; all but the atoms and weights have one entry. A cluster's log rate gains e, its atom
 * plus a normal part with SD `spread`. Its log survival time gains offset + ξ₂e, plus a normal part with SD `deathSd`.
 */
export interface AtomMixture {
  atoms: Float64Array;
  weights: Float64Array;
  xi2: Float64Array;
  offset: Float64Array;
  spread: Float64Array;
  deathSd: Float64Array;
}

/** The likelihood of such a prior. */
export interface AtomLikelihood {
  /** Proposals that an iteration can afford, and the share of them that may move more than an atom or two. */
  readonly proposals: number;
  readonly sweepingShare: number;
  /** With every cluster's label summed out. */
  mix(mixture: AtomMixture): number;
}

interface Column {
  atom: number;
  timeShift: number;
  /** When it was last part of a mixture. */
  used: number;
  /** Each cluster's likelihood on the atom. */
  values: Float64Array;
}

/** A likelihood ratio is cut off here, well short of overflow. Only an early warm-up comes near. */
const LARGEST_LOG_RATIO = 200;

/**
 * The exact one, given the drawn frailties and the clusters' normal parts. An atom costs a pass over the participants, so
 * it remembers those it has seen of late.
 */
export class ExactAtoms implements AtomLikelihood {
  readonly proposals = 56;
  readonly sweepingShare = 0;
  private readonly known: Column[];
  private readonly current: Column[];
  private readonly mixed: Float64Array;
  private readonly effects: Float64Array;
  private readonly chances: Float64Array;
  private clock = 0;

  constructor(
    private readonly likelihood: ClusterLikelihood,
    clusters: number,
    atoms: number,
  ) {
    const column = (): Column => ({ atom: NaN, timeShift: NaN, used: 0, values: new Float64Array(clusters) });
    this.known = Array.from({ length: atoms + 4 }, column);
    this.chances = new Float64Array(atoms);
    this.current = this.known.slice(0, atoms);
    [this.mixed, this.effects] = [new Float64Array(clusters), new Float64Array(clusters)];
  }

  /** Call it whenever the frailties are drawn anew. */
  forget(): void {
    for (const column of this.known) column.atom = NaN;
  }

  mix({ atoms, weights, xi2, offset }: AtomMixture): number {
    const { mixed, current } = this;
    this.clock++;
    mixed.fill(0);
    for (let k = 0; k < atoms.length; k++) {
      const { values } = (current[k] = this.column(atoms[k], offset[0] + xi2[0] * atoms[k], current[k]));
      const weight = weights[k];
      if (weight > 1e-12) for (let j = 0; j < mixed.length; j++) mixed[j] += weight * values[j];
    }
    let total = 0;
    let product = 1;
    for (let j = 0; j < mixed.length; j++) {
      product *= mixed[j];
      if (product > 1e-100 && product < 1e100) continue;
      total += Math.log(product);
      product = 1;
    }
    return total + Math.log(product);
  }

  drawLabels(random: Random, mixture: AtomMixture, labels: Int32Array): void {
    const { chances, current } = this;
    this.mix(mixture);
    for (let j = 0; j < labels.length; j++) {
      for (let k = 0; k < chances.length; k++) chances[k] = mixture.weights[k] * current[k].values[j];
      labels[j] = random.categorical(chances);
    }
  }

  private column(atom: number, timeShift: number, guess: Column): Column {
    const { known } = this;
    let column = guess;
    for (let i = 0; i < known.length && (column.atom !== atom || column.timeShift !== timeShift); i++)
      column = known[i];
    if (column.atom !== atom || column.timeShift !== timeShift) {
      for (let i = 0; i < known.length; i++) if (known[i].used < column.used) column = known[i];
      const { values } = column;
      this.likelihood.evaluate(this.effects.fill(atom), 0, timeShift, values);
      for (let j = 0; j < values.length; j++) values[j] = Math.exp(Math.min(values[j], LARGEST_LOG_RATIO));
      column.atom = atom;
      column.timeShift = timeShift;
    }
    column.used = this.clock;
    return column;
  }
}
