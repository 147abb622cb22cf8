import { InputError } from '../base/input-error.js';
import { Random, type RandomState } from '../math/random.js';
import type { Design } from '../model/design.js';
import { viewDraw, type Draw } from '../model/draw.js';
import {
  adapt,
  depthLimit,
  isWarmingUp,
  resume,
  startAdaptation,
  stepSize,
  type Adaptation,
  type Warmup,
} from './nuts/adaptation.js';
import { Metric } from './nuts/metric.js';
import { Nuts } from './nuts/nuts.js';
import type { Target } from './target.js';
import type { ChainDraws } from './types.js';

/** All that a chain carries from one leg to the next, as plain JSON. */
export interface Waypoint {
  random: RandomState;
  position: number[];
  target: unknown;
  dense: number[];
  means: number[];
  diagonal: number[];
  adaptation: Adaptation;
}

/** A piece of one chain's work. How a chain is cut into legs has no effect on its draws. */
export interface Leg {
  /** Where the last leg ended, or the key of a new chain's random stream. */
  from: Waypoint | (string | number)[];
  /** Begins a warm-up. If that is shared, the leg also stops where it must wait for the other chains. */
  warmup?: Warmup;
  /** It stops once warm-up is over and it has so many draws, one every `thin` transitions… */
  draws: number;
  thin: number;
  /** …or after about so many seconds. */
  seconds: number;
  /** After so many gradients its trajectories are cut short, which brings a hopeless round to an end. */
  gradients?: number;
}

export interface LegResult extends ChainDraws {
  to: Waypoint;
}

const START_ATTEMPTS = 100;

/** Runs legs of any chain on one target. */
export class ChainRunner {
  private readonly random = new Random();
  private readonly metric: Metric;
  private readonly nuts: Nuts;
  private readonly gradient: Float64Array;
  private readonly previous: Float64Array;
  private readonly draw: Draw;
  private logDensity = 0;

  constructor(
    design: Design,
    private readonly target: Target,
  ) {
    this.metric = new Metric(target.scales, target.denseDimension, target.wall);
    this.nuts = new Nuts(target, this.metric, this.random);
    this.gradient = new Float64Array(target.position.length);
    this.previous = new Float64Array(target.position.length);
    this.draw = viewDraw(design);
  }

  run({ from, warmup, draws, thin, seconds, gradients = Infinity }: Leg): LegResult {
    const { target, metric, draw } = this;
    const deadline = performance.now() + 1000 * seconds;
    let adaptation = Array.isArray(from) ? this.start(from) : this.restore(from);
    if (warmup || !adaptation) {
      adaptation = startAdaptation(metric, warmup ?? { length: 0, acceptance: 0 }, adaptation);
    }
    resume(adaptation, metric);
    const values = new Float64Array(draws * draw.values.length);
    const counts = { transitions: 0, divergences: 0, gradients: 0 };
    let kept = 0;
    while (isWarmingUp(adaptation) || kept < draws) {
      if (isWarmingUp(adaptation)) {
        counts.gradients += this.iterate(adaptation, counts.gradients >= gradients);
        adapt(adaptation, metric, this.nuts.last.acceptance, target.position, this.gradient);
      } else {
        for (let i = 0; i < thin; i++, counts.transitions++) {
          counts.gradients += this.iterate(adaptation, counts.gradients >= gradients);
          counts.divergences += +this.nuts.last.diverged;
        }
        target.record(draw);
        values.set(draw.values, kept++ * draw.values.length);
      }
      if (performance.now() > deadline || adaptation.sharing === 'waiting') break;
    }
    const to: Waypoint = {
      means: [...metric.means],
      random: this.random.save(),
      position: [...target.position],
      target: target.save(),
      dense: [...metric.dense],
      diagonal: [...metric.diagonal],
      adaptation,
    };
    return { ...counts, values: values.slice(0, kept * draw.values.length), to };
  }

  /** One iteration. Returns the gradients that it took. */
  private iterate(adaptation: Adaptation, hurried: boolean): number {
    const { target, gradient, previous } = this;
    const { position } = target;
    previous.set(position);
    const step = stepSize(adaptation, this.random);
    const transition = this.nuts.step(position, this.logDensity, gradient, step, hurried ? 2 : depthLimit(adaptation));
    if (target.allows(position)) this.logDensity = transition.logDensity;
    else position.set(previous);
    this.logDensity = target.move(this.random, isWarmingUp(adaptation), this.logDensity, gradient);
    return transition.gradients + 1;
  }

  private start(key: (string | number)[]): undefined {
    const { target, metric } = this;
    const fresh = new Metric(target.scales, target.denseDimension);
    metric.dense.set(fresh.dense);
    metric.means.fill(0);
    metric.diagonal.set(fresh.diagonal);
    this.random.restore(new Random(...key).save());
    for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
      target.initialise(this.random);
      this.logDensity = target.logDensity(target.position, this.gradient);
      const finite = Number.isFinite(this.logDensity) && this.gradient.every(Number.isFinite);
      if (finite && target.allows(target.position)) return undefined;
    }
    throw new InputError(
      `The sampler found no starting point with a finite posterior density in ${START_ATTEMPTS} tries. ` +
        "Check that the priors suit the data's time unit, or use the default priors.",
    );
  }

  private restore(from: Waypoint): Adaptation {
    const { target, metric } = this;
    this.random.restore(from.random);
    metric.dense.set(from.dense);
    metric.means.set(from.means);
    metric.diagonal.set(from.diagonal);
    target.position.set(from.position);
    target.restore(from.target);
    this.logDensity = target.logDensity(target.position, this.gradient);
    return structuredClone(from.adaptation);
  }
}
