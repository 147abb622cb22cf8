import { FastLikelihood, type Nodes } from '../../likelihood/fast.js';
import { emptyGradient, type Gradient } from '../../likelihood/gradient.js';
import type { Random } from '../../math/random.js';
import { MAX_FRAILTY_SD, type Design } from '../../model/design.js';
import { viewDraw, type Draw } from '../../model/draw.js';
import { isBaselineAllowed, regressionPrior } from '../prior-density.js';
import type { Target } from '../target.js';
import { Coordinates } from './coordinates.js';
import { DirichletClusters } from './dirichlet-clusters.js';
import { Jumps } from './jumps.js';
import { Shapes } from './shapes.js';
import { disperse, roughScales } from './start.js';
import { accepts } from '../metropolis.js';

/** Where fewer walks on the sketch are accepted, the cluster effects rely on their move given the frailties. */
const GOOD_SKETCH = 0.3;

interface Saved {
  phases: string;
  jumps: number[];
  sketchRate: number;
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
  readonly wall: number | undefined;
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
  private readonly before: Float64Array;
  /** How often a walk on the sketch has been accepted of late, learnt in warm-up. */
  private sketchRate = 0;

  /** The quadrature's noise in the log likelihood grows as √N, and falls exponentially with its `fineness`. */
  constructor(
    private readonly design: Design,
    fineness: number = 0.92 + 0.03 * Math.log(0.2 + design.subjects.length / 5000),
  ) {
    const { terminal, clusterEffects } = design.structure;
    this.fast = new FastLikelihood(design, fineness);
    this.firstPhases = this.fast.savePhases();
    this.coordinates = new Coordinates(design);
    const { at } = this.coordinates;
    this.position = new Float64Array(at.dimension);
    this.denseDimension = at.denseDimension;
    if (at.dispersion >= 0 && at.zeroLevel >= 0) this.wall = at.zeroLevel;
    this.scales = roughScales(design, at);
    if (terminal) this.shapes = new Shapes(this.fast);
    if (clusterEffects.kind === 'dirichlet') this.clusters = new DirichletClusters(this.fast, clusterEffects.atoms);
    this.before = new Float64Array(at.dimension);
    this.jumps = new Jumps(design, at);
    this.draw = viewDraw(design);
    this.gradient = emptyGradient(design);
    this.scratch = { coordinates: new Coordinates(design), draw: viewDraw(design), gradient: emptyGradient(design) };
  }

  initialise(random: Random): void {
    this.fast.restorePhases(this.firstPhases);
    this.jumps.rates.fill(0.1);
    this.sketchRate = 0.7;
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
    const { position, coordinates, draw, fast, clusters, before } = this;
    const afterJumps = this.jumps.run(this, logDensity, random, warmingUp);
    if (warmingUp) coordinates.fold(position);
    const logLikelihood = afterJumps - this.moveTo(position) - this.logPriorAddingSlopes(this.scratch.gradient);
    const { scale } = coordinates;
    const isSketchGood = this.sketchRate > GOOD_SKETCH;
    const sketching = clusters && random.uniform() < (isSketchGood ? 1 : 0.25);
    let logRatio = -logLikelihood;
    if (sketching) {
      before.set(position);
      logRatio += clusters.propose(random, warmingUp, draw, scale, coordinates.levels(position));
      this.followClusters(clusters);
    }
    // The draw of the frailties gives the likelihood that judges this proposal, and with it one of the nodes' offsets.
    const accepted = accepts(random, logRatio + fast.drawLatents(draw, scale, random.uniform(), random));
    if (sketching && warmingUp) this.sketchRate += 0.05 * (+accepted - this.sketchRate);
    if (sketching && !accepted) {
      position.set(before);
      clusters.undo(draw);
      this.moveTo(position);
    }
    if (!accepted) fast.drawLatents(draw, scale, 0, random);
    if (clusters && random.uniform() < (isSketchGood ? 0.03 : 1)) {
      clusters.moveGivenFrailties(random, draw, scale);
      this.followClusters(clusters);
    }
    this.shapes?.move(random, position[coordinates.at.location], scale);
    return this.logDensity(position, out, 'throughFrailties');
  }

  record(draw: Draw): void {
    draw.values.set(this.draw.values);
    this.shapes?.family.record(this.coordinates.scale, draw);
  }

  save(): Saved {
    const { fast, jumps, shapes, clusters, sketchRate } = this;
    return {
      phases: fast.savePhases(),
      jumps: [...jumps.rates],
      sketchRate,
      shapes: shapes?.save(),
      clusters: clusters?.save(),
    };
  }

  restore({ phases, jumps, sketchRate, shapes, clusters }: Saved): void {
    this.fast.restorePhases(phases);
    this.jumps.rates.set(jumps);
    this.sketchRate = sketchRate;
    if (shapes) this.shapes?.restore(shapes);
    if (clusters) this.clusters?.restore(clusters, this.draw);
  }

  private followClusters({ change }: DirichletClusters): void {
    this.coordinates.followClusters(this.position, this.draw, change);
    this.moveTo(this.position);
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
