import { FastLikelihood, type Nodes } from '../../likelihood/fast.js';
import { emptyGradient, type Gradient } from '../../likelihood/gradient.js';
import type { Random } from '../../math/random.js';
import { MAX_FRAILTY_SD, type Design } from '../../model/design.js';
import { viewDraw, type Draw } from '../../model/draw.js';
import { baselineScale } from '../baseline-scale.js';
import { isBaselineAllowed, regressionPrior } from '../prior-density.js';
import type { Target } from '../target.js';
import { Coordinates } from './coordinates.js';
import { DirichletClusters } from './dirichlet-clusters.js';
import { Jumps } from './jumps.js';
import { Shapes } from './shapes.js';
import { disperse, roughScales } from './start.js';
import { accepts } from '../metropolis.js';

interface Saved {
  phases: string;
  jumps: number[];
  shapes?: number[];
  clusters?: number[][];
}

/**
 * The posterior of BMZ-DP and its variants, with all that belongs to a participant integrated out. NUTS moves the
 * continuous parameters. Then the frailties are drawn once, and the two mixtures move given them.
 */
export class JointTarget implements Target {
  readonly position: Float64Array;
  readonly denseDimension: number;
  readonly scales: Float64Array;
  protected readonly coordinates: Coordinates;
  private readonly fast: FastLikelihood;
  private readonly shapes: Shapes | undefined;
  private readonly clusters: DirichletClusters | undefined;
  private readonly jumps: Jumps;
  /** The parameters at the point last evaluated. */
  protected readonly draw: Draw;
  private readonly gradient: Gradient;
  /** For questions that must leave `coordinates`, `draw` and `gradient` as they are. */
  private readonly scratch: { coordinates: Coordinates; draw: Draw; gradient: Gradient };
  private readonly firstPhases: string;
  /** The cluster effects mix slowest. In a large trial, moving them costs little beside a trajectory, so it is repeated. */
  private readonly clusterRounds: number;

  /** The quadrature's noise in the log likelihood grows as √N, and falls exponentially with its `fineness`. */
  constructor(
    private readonly design: Design,
    fineness: number = 1 + 0.03 * Math.log(1 + design.subjects.length / 5000),
  ) {
    const { terminal, clusterEffects } = design.structure;
    this.fast = new FastLikelihood(design, fineness);
    this.firstPhases = this.fast.savePhases();
    this.coordinates = new Coordinates(design);
    const { at } = this.coordinates;
    this.position = new Float64Array(at.dimension);
    this.denseDimension = at.denseDimension;
    this.scales = roughScales(design, at);
    if (terminal) this.shapes = new Shapes(this.fast);
    if (clusterEffects.kind === 'dirichlet') this.clusters = new DirichletClusters(this.fast, clusterEffects.atoms);
    this.clusterRounds = Math.min(3, Math.ceil((design.subjects.length + 1) / 2000));
    this.jumps = new Jumps(design, at);
    this.draw = viewDraw(design);
    this.gradient = emptyGradient(design);
    this.scratch = { coordinates: new Coordinates(design), draw: viewDraw(design), gradient: emptyGradient(design) };
  }

  initialise(random: Random): void {
    this.fast.restorePhases(this.firstPhases);
    this.jumps.rates.fill(0.1);
    this.shapes?.initialise(random);
    this.clusters?.initialise(random, this.draw);
    disperse(this.design, this.coordinates.at, this.shapes?.anchors, random, this.position);
  }

  logDensity(position: Float64Array, out: Float64Array, nodes?: Nodes): number {
    const { coordinates, draw, gradient } = this;
    const logJacobian = this.moveTo(position);
    draw.logLikelihood[0] = this.fast.evaluate(draw, coordinates.scale, gradient, nodes);
    const logPrior = this.logPriorAddingSlopes(gradient);
    coordinates.backward(position, this.shapes ? this.shapes.shift : 0, draw, gradient, out);
    return draw.logLikelihood[0] + logPrior + logJacobian;
  }

  allows(position: Float64Array): boolean {
    const { coordinates, draw } = this.scratch;
    coordinates.forward(position, 0, draw);
    return !draw.frailtySd.some((sd) => sd > MAX_FRAILTY_SD) && isBaselineAllowed(this.design, draw);
  }

  move(random: Random, warmingUp: boolean, logDensity: number, out: Float64Array): number {
    const { position, coordinates, draw, fast } = this;
    const { at } = coordinates;
    const afterJumps = this.jumps.run(this, logDensity, random, warmingUp);
    const logLikelihood = afterJumps - this.moveTo(position) - this.logPriorAddingSlopes(this.scratch.gradient);
    const { scale } = coordinates;
    // A Metropolis step on the nodes' offsets comes free with the draw of the frailties.
    if (!accepts(random, fast.drawLatents(draw, scale, random.uniform(), random) - logLikelihood)) {
      fast.drawLatents(draw, scale, 0, random);
    }
    for (let round = 0; this.clusters && round < this.clusterRounds; round++) {
      if (round > 0) {
        this.moveTo(position);
        fast.redrawLatents(draw, scale, random);
      }
      this.moveClusters(this.clusters, random, warmingUp);
    }
    this.shapes?.move(random, position[at.location], scale);
    return this.logDensity(position, out, 'throughFrailties');
  }

  record(draw: Draw): void {
    draw.values.set(this.draw.values);
    this.shapes?.family.record(this.coordinates.scale, draw);
  }

  save(): Saved {
    const { fast, jumps, shapes, clusters } = this;
    return { phases: fast.savePhases(), jumps: [...jumps.rates], shapes: shapes?.save(), clusters: clusters?.save() };
  }

  restore({ phases, jumps, shapes, clusters }: Saved): void {
    this.fast.restorePhases(phases);
    this.jumps.rates.set(jumps);
    if (shapes) this.shapes?.restore(shapes);
    if (clusters) this.clusters?.restore(clusters, this.draw);
  }

  private moveClusters(clusters: DirichletClusters, random: Random, warmingUp: boolean): void {
    const { position, coordinates, draw } = this;
    const { at } = coordinates;
    const intercept = at.xi2 < 0 ? 0 : draw.terminalIntercept[0];
    const level = clusters.move(random, warmingUp, draw, coordinates.scale);
    const { stride } = baselineScale(this.design.baseline);
    for (let g = 0; g < draw.baseline.length; g += stride) position[at.baseline + g] += level;
    if (at.xi2 >= 0) position[at.location] += draw.terminalIntercept[0] - intercept;
    coordinates.followClusters(position, draw, clusters.spread);
  }

  private moveTo(position: Float64Array): number {
    return this.coordinates.forward(position, this.shapes ? this.shapes.shift : 0, this.draw);
  }

  /** The priors that the coordinates do not hold. */
  private logPriorAddingSlopes(gradient: Gradient): number {
    const { shapes } = this;
    const { scale } = this.coordinates;
    if (shapes) gradient.shapeScale[0] += shapes.family.priorSlope(scale);
    return regressionPrior(this.design, this.draw, gradient) + (shapes ? shapes.family.logPrior(scale) : 0);
  }
}
