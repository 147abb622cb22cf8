import type { Sensitivity } from '../comparison/sensitivity-result.js';
import type { Block } from '../display/show.js';
import { SpecBuilder } from '../model/builder.js';
import { previewModel } from '../model/preview.js';
import { defaultSpec, type ModelSpec } from '../model/spec.js';
import type { Posterior } from '../posterior/posterior.js';
import type { Trial } from '../trial/trial.js';
import { checkTrial } from './check-trial.js';
import type { FitOptions } from './options.js';
import { fitSpec } from './run.js';
import { sensitivity, type SensitivityOptions } from './sensitivity.js';

/** A Bayesian model of a trial, ready to fit. It shows itself as the model and its priors in words. */
export class ModelBuilder extends SpecBuilder {
  readonly #trial: Trial;

  /** @internal */
  constructor(trial: Trial, spec: ModelSpec) {
    super(spec);
    this.#trial = trial;
  }

  /** @internal */
  protected with(spec: ModelSpec): this {
    return new ModelBuilder(this.#trial, spec) as this;
  }

  /** Samples the posterior. Unless `draws` is set, it goes on until the fit has converged. */
  fit(options?: FitOptions): Promise<Posterior> {
    return fitSpec(this.#trial, this.spec, options);
  }

  /** Fits this model under its own priors, the paper's, and scenarios (a) to (e), and says which conclusions change. */
  sensitivity(options?: SensitivityOptions): Promise<Sensitivity> {
    return sensitivity(this.#trial, this.spec, options);
  }

  /** @internal */
  blocks(): Block[] {
    return previewModel(this.#trial, this.spec);
  }
}

/**
 * Starts a model of a trial: BMZ-DP with `default` priors and, as yet, no covariates.
 *
 * @example
 * const posterior = await model(trial).recurrent('treat', 'age').terminal('treat', 'age').zeros('treat').fit();
 */
export const model = (trial: Trial): ModelBuilder => new ModelBuilder(checkTrial('model', trial), defaultSpec());
