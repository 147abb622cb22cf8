import type { Random } from '../../math/random.js';
import type { ClusterLikelihood } from './cluster-likelihood.js';
import { accepts, Sticks, wander } from './sticks.js';

/** Proposals an iteration that need the kernel; each comes with about two that do not. */
const ATOM_PROPOSALS = 24;
/** A likelihood ratio is cut off here, well short of overflow. Only an early warm-up comes near. */
const LARGEST_LOG_RATIO = 200;

/**
 * A reversible walk over the atoms and weights of the cluster effects, with the labels summed out, and then a draw of
 * the labels. Without labels to hold it, an atom can move, fill or empty in one step.
 */
export class AtomWalk {
  /** For each atom, each cluster's likelihood on it. */
  private readonly columns: Float64Array[];
  private readonly spareColumns: Float64Array[];
  private readonly uniformEffects: Float64Array;
  private readonly mixed: Float64Array;
  private readonly before: Float64Array;
  private readonly chances: Float64Array;
  private logLikelihood = 0;
  private xi2 = 0;

  constructor(
    private readonly sticks: Sticks,
    private readonly likelihood: ClusterLikelihood,
    clusters: number,
    private readonly atomSd: number,
    /** A rough precision of an atom that all clusters share. */
    private readonly information: number,
  ) {
    const column = (): Float64Array => new Float64Array(clusters);
    this.columns = Array.from(sticks.atoms, column);
    this.spareColumns = [column(), column()];
    [this.uniformEffects, this.mixed] = [column(), column()];
    this.before = new Float64Array(sticks.state.length);
    this.chances = new Float64Array(sticks.atoms.length);
  }

  /** The atoms' prior is centred at `priorMean`. */
  run(random: Random, xi2: number, priorMean: number, labels: Int32Array): void {
    const { sticks, columns, chances } = this;
    this.xi2 = xi2;
    for (let k = 0; k < columns.length; k++) this.fill(k);
    this.logLikelihood = this.mix();
    for (let i = 0; i < 4 * ATOM_PROPOSALS; i++) {
      const kind = random.uniform();
      this.before.set(sticks.state);
      if (kind < 0.17) this.moveAtom(random, priorMean);
      else if (kind < 0.25) this.movePair(random, priorMean);
      else if (kind < 0.5) this.swap(random);
      else if (kind < 0.58) sticks.updateConcentration(random);
      else this.moveWeights(random);
    }
    for (let j = 0; j < labels.length; j++) {
      for (let k = 0; k < columns.length; k++) chances[k] = sticks.weights[k] * columns[k][j];
      labels[j] = random.categorical(chances);
    }
  }

  private moveWeights(random: Random): void {
    const { sticks } = this;
    const stick = sticks.pickStick(random);
    const kind = random.uniform();
    if (kind < 0.3) {
      sticks.redrawFrom(stick + 1, random);
      this.settle(random, 0);
    } else if (kind < 0.65) this.settle(random, sticks.proposeStick(stick, wander(random, 0.2, 1.5)));
    else this.settle(random, sticks.proposeTransfer(stick, wander(random, 0.3, 3)));
  }

  private swap(random: Random): void {
    const { sticks, columns } = this;
    const k = sticks.pickStick(random);
    if (accepts(random, sticks.proposeSwap(k))) {
      const column = columns[k];
      columns[k] = columns[k + 1];
      columns[k + 1] = column;
    } else sticks.state.set(this.before);
  }

  private moveAtom(random: Random, priorMean: number): void {
    const { atoms, weights } = this.sticks;
    const k = this.sticks.pickAtom(random);
    const sd = 1 / Math.sqrt(this.atomSd ** -2 + this.information * weights[k]);
    atoms[k] += wander(random, 1.5 * sd, 4 * sd);
    this.replace(k, 0);
    if (!this.settle(random, this.priorChange(k, priorMean))) this.exchange(k, 0);
  }

  /** Moves weight between two neighbours and changes their distance, keeping their weighted mean. */
  private movePair(random: Random, priorMean: number): void {
    const { sticks } = this;
    const { atoms, weights } = sticks;
    const k = sticks.pickStick(random);
    const shareBefore = weights[k] / (weights[k] + weights[k + 1]);
    const distanceBefore = atoms[k] - atoms[k + 1];
    const centre = atoms[k + 1] + shareBefore * distanceBefore;
    const logRatio = sticks.proposeTransfer(k, wander(random, 0.3, 2));
    const share = weights[k] / (weights[k] + weights[k + 1]);
    // The first factor keeps the pair's variance too.
    const stretch =
      Math.sqrt((shareBefore * (1 - shareBefore)) / (share * (1 - share))) * Math.exp(wander(random, 0.05, 0.5));
    atoms[k] = centre + (1 - share) * distanceBefore * stretch;
    atoms[k + 1] = centre - share * distanceBefore * stretch;
    this.replace(k, 0);
    this.replace(k + 1, 1);
    const priors = this.priorChange(k, priorMean) + this.priorChange(k + 1, priorMean);
    if (this.settle(random, logRatio + priors + Math.log(stretch))) return;
    this.exchange(k, 0);
    this.exchange(k + 1, 1);
  }

  private priorChange(k: number, priorMean: number): number {
    return ((this.before[k] - priorMean) ** 2 - (this.sticks.atoms[k] - priorMean) ** 2) / (2 * this.atomSd ** 2);
  }

  /** Accepts the changed state, or puts the sticks back. */
  private settle(random: Random, logRatio: number): boolean {
    const proposed = this.mix();
    const accepted = accepts(random, proposed - this.logLikelihood + logRatio);
    if (accepted) this.logLikelihood = proposed;
    else this.sticks.state.set(this.before);
    return accepted;
  }

  private exchange(k: number, spare: number): void {
    const column = this.columns[k];
    this.columns[k] = this.spareColumns[spare];
    this.spareColumns[spare] = column;
  }

  private replace(k: number, spare: number): void {
    this.exchange(k, spare);
    this.fill(k);
  }

  private fill(k: number): void {
    const column = this.columns[k];
    this.likelihood.evaluate(this.uniformEffects.fill(this.sticks.atoms[k]), this.xi2, column);
    for (let j = 0; j < column.length; j++) column[j] = Math.exp(Math.min(column[j], LARGEST_LOG_RATIO));
  }

  /** Σ_j log Σ_k weight_k · column_kj. */
  private mix(): number {
    const { columns, mixed } = this;
    const { weights } = this.sticks;
    mixed.fill(0);
    for (let k = 0; k < columns.length; k++) {
      const column = columns[k];
      const weight = weights[k];
      for (let j = 0; j < mixed.length; j++) mixed[j] += weight * column[j];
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
}
