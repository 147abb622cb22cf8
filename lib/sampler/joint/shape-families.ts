// The priors of the Weibull shapes, each with its proposals. Densities are in the logs of the shapes' parameters.
import { gammaMixture, type Mixture } from '../../likelihood/mixture.js';
import type { Random } from '../../math/random.js';
import type { Design, Priors } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { wander } from '../metropolis.js';
import { Sticks } from './sticks.js';

/** Shapes on the standard scale. The model's are `scale` times these. */
export interface ShapeFamily {
  /** The whole state, to be copied or put back. */
  readonly state: Float64Array;
  /** How many proposals an iteration is worth, for each thousand participants and at least. */
  readonly proposals: { perThousand: number; least: number };
  initialise(random: Random): void;
  mixture(): Mixture;
  /** Changes the state, and returns that part of the log Metropolis ratio which `logPrior` and `rescale` leave out. */
  propose(random: Random, scale: number): number;
  /** Multiplies every shape, after a proposal, and returns what that adds to the log ratio. */
  rescale(factor: number, scale: number): number;
  /** Moves that leave the mixture as it is. `spare` is as long as the state. */
  shuffle(random: Random, spare: Float64Array): void;
  logPrior(scale: number): number;
  /** The derivative of `logPrior` in log scale. */
  priorSlope(scale: number): number;
  record(scale: number, draw: Draw): void;
}

class DirichletShapes implements ShapeFamily {
  readonly state: Float64Array;
  readonly proposals: ShapeFamily['proposals'];
  private readonly sticks: Sticks;
  private readonly view: Mixture;
  /** The atoms that the last proposal drew afresh, from `redrawn` on, and what they were before. */
  private redrawn: number;
  private readonly replaced: Float64Array;

  constructor(
    count: number,
    private readonly prior: Priors['shapes'],
  ) {
    this.sticks = new Sticks(count);
    this.state = this.sticks.state;
    this.view = { shapes: this.sticks.atoms, weights: this.sticks.weights };
    this.replaced = new Float64Array(count);
    this.redrawn = count;
    this.proposals = count > 1 ? { perThousand: 20, least: 14 } : { perThousand: 0, least: 0 };
  }

  initialise(random: Random): void {
    const { atoms } = this.sticks;
    this.sticks.redrawFrom(0, random);
    for (let k = 0; k < atoms.length; k++) atoms[k] = Math.exp(0.5 * random.normal());
    this.redrawn = atoms.length;
  }

  mixture(): Mixture {
    return this.view;
  }

  propose(random: Random, scale: number): number {
    const { sticks, prior } = this;
    const { atoms } = sticks;
    const kind = random.uniform();
    this.redrawn = atoms.length;
    if (kind < 0.4) {
      atoms[sticks.pickAtom(random)] *= Math.exp(wander(random, 0.15, 1.5));
      return 0;
    }
    const stick = sticks.pickStick(random);
    if (kind < 0.6) return sticks.proposeStick(stick, wander(random, 0.2, 1.5));
    if (kind < 0.8) return sticks.proposeTransfer(stick, wander(random, 0.3, 3));
    const first = Math.min(stick + random.integer(3), atoms.length - 1);
    sticks.redrawFrom(first, random);
    this.replaced.set(atoms);
    this.redrawn = Math.min(first + 1, atoms.length - 1);
    let logRatio = 0;
    for (let k = this.redrawn; k < atoms.length; k++) {
      atoms[k] = random.gamma(prior.shape, prior.rate) / scale;
      logRatio -= this.logDensity(atoms[k] * scale);
    }
    return logRatio;
  }

  rescale(factor: number, scale: number): number {
    const { atoms } = this.sticks;
    for (let k = 0; k < atoms.length; k++) atoms[k] *= factor;
    // The move back would have to draw the old atoms at the new scale.
    let logRatio = 0;
    for (let k = this.redrawn; k < atoms.length; k++) logRatio += this.logDensity(this.replaced[k] * factor * scale);
    return logRatio;
  }

  shuffle(random: Random, spare: Float64Array): void {
    this.sticks.shuffle(random, spare);
  }

  logPrior(scale: number): number {
    const { atoms } = this.sticks;
    let logDensity = 0;
    for (let k = 0; k < atoms.length; k++) logDensity += this.logDensity(atoms[k] * scale);
    return logDensity;
  }

  priorSlope(scale: number): number {
    const { atoms } = this.sticks;
    let slope = 0;
    for (let k = 0; k < atoms.length; k++) slope += this.prior.shape - this.prior.rate * atoms[k] * scale;
    return slope;
  }

  record(scale: number, { shapes, shapeWeights }: Draw): void {
    for (let k = 0; k < shapes.length; k++) shapes[k] = this.sticks.atoms[k] * scale;
    shapeWeights.set(this.sticks.weights);
  }

  private logDensity(shape: number): number {
    return this.prior.shape * Math.log(shape) - this.prior.rate * shape;
  }
}

const GAMMA_PRIOR_VARIANCE = 1.5 ** 2;

/** κ ~ Gamma(a, b), with log a and log b normal. */
class GammaShapes implements ShapeFamily {
  readonly state: Float64Array = new Float64Array(2);
  readonly proposals = { perThousand: 0.5, least: 2 };

  initialise(random: Random): void {
    this.state.fill(Math.exp(1 + 0.5 * random.normal()));
  }

  mixture(): Mixture {
    return gammaMixture(this.state[0], this.state[1]);
  }

  propose(random: Random): number {
    const factor = Math.exp(wander(random, 0.15, 1));
    this.state[0] *= factor;
    this.state[1] *= factor;
    return 0;
  }

  rescale(factor: number): number {
    this.state[1] /= factor;
    return 0;
  }

  shuffle(): void {}

  logPrior(scale: number): number {
    return -(Math.log(this.state[0]) ** 2 + Math.log(this.state[1] / scale) ** 2) / (2 * GAMMA_PRIOR_VARIANCE);
  }

  priorSlope(scale: number): number {
    return Math.log(this.state[1] / scale) / GAMMA_PRIOR_VARIANCE;
  }

  record(scale: number, { shapes }: Draw): void {
    shapes[0] = this.state[0];
    shapes[1] = this.state[1] / scale;
  }
}

export function shapeFamily({ structure: { shapes }, priors }: Design): ShapeFamily {
  if (shapes.kind === 'gamma') return new GammaShapes();
  return new DirichletShapes(shapes.kind === 'dirichlet' ? shapes.atoms : 1, priors.shapes);
}
