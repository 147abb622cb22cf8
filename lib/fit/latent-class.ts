import { Showable, type Block } from '../display/show.js';
import { describeModel } from '../model/describe.js';
import { withRecurrent, withTerminal } from '../model/edits.js';
import { latentClassSpec, type ModelSpec } from '../model/spec.js';
import type { Posterior } from '../posterior/posterior.js';
import type { Trial } from '../trial/trial.js';
import { checkTrial } from './check-trial.js';
import type { FitOptions } from './options.js';
import { fitSpec } from './run.js';

/** A latent class model of a trial, ready to fit. Every method returns a new builder. */
export class LatentClassBuilder extends Showable {
  readonly #trial: Trial;
  readonly #spec: ModelSpec;

  /** @internal */
  constructor(trial: Trial, spec: ModelSpec) {
    super();
    this.#trial = trial;
    this.#spec = spec;
  }

  /** The model, as plain JSON. */
  get spec(): ModelSpec {
    return structuredClone(this.#spec);
  }

  /** The covariates of the event rate: columns, interactions such as `'treat:female'`, or `'treat*female'`. */
  recurrent(...terms: string[]): LatentClassBuilder {
    return new LatentClassBuilder(this.#trial, withRecurrent(this.#spec, terms));
  }

  /** The covariates of log survival time. */
  terminal(...terms: string[]): LatentClassBuilder {
    return new LatentClassBuilder(this.#trial, withTerminal(this.#spec, terms));
  }

  /** Samples the posterior. Its `classes()` gives the posterior of the number of classes. */
  fit(options?: FitOptions): Promise<Posterior> {
    return fitSpec(this.#trial, this.spec, options);
  }

  /** @internal */
  blocks(): Block[] {
    return describeModel(this.#spec);
  }
}

/**
 * Starts the latent class model: an unknown number of classes, each with its own event rate and survival, and no
 * frailty, clusters or structural zeros. It is a reconstruction of the model of Xu, Sinha and Bradley (2021).
 *
 * @example
 * const posterior = await latentClass(trial).recurrent('treat').terminal('treat').fit();
 */
export const latentClass = (trial: Trial): LatentClassBuilder =>
  new LatentClassBuilder(checkTrial('latentClass', trial), latentClassSpec());
