import type { Result } from '../display/result.js';
import { Showable, type Block } from '../display/show.js';
import type { Design } from '../model/design.js';
import type { ModelSpec } from '../model/spec.js';
import type { Samples } from '../sampler/types.js';
import { saveFit } from '../storage/saved-fit.js';
import type { Trial } from '../trial/trial.js';
import { Diagnostics, samplingInWords } from './diagnostics.js';
import { drawsOf } from './draws.js';
import { effects, type EffectRow } from './effects.js';
import { exportDraws, exportLogLikelihood, type ExportOptions } from './exports.js';
import { Fitted } from './fitted.js';
import type { LevelOption } from './options.js';
import { summary, type SummaryRow } from './summary.js';

/** A fitted Bayesian model: its draws, and the questions that they answer. It shows itself as its summary. */
export class Posterior extends Showable {
  /** The data that were fitted. */
  readonly trial: Trial;
  /** The model, as plain JSON. */
  readonly spec: ModelSpec;
  /** @internal */
  readonly design: Design;
  /** @internal */
  readonly samples: Samples;
  /** @internal */
  readonly fitted: Fitted;

  /** @internal */
  constructor(parts: { trial: Trial; spec: ModelSpec; design: Design; samples: Samples }) {
    super();
    this.trial = parts.trial;
    this.spec = parts.spec;
    this.design = parts.design;
    this.samples = parts.samples;
    this.fitted = new Fitted(parts.trial, parts.design, parts.samples);
  }

  /** Each parameter's mean, SD, median and interval, with its diagnostics. The figure is a forest plot of the slopes. */
  summary(options?: LevelOption): Result<SummaryRow> {
    return summary(this.fitted, options);
  }

  /** The slopes as rate, time and odds ratios, each with the probability that it is below 1. */
  effects(options?: LevelOption): Result<EffectRow> {
    return effects(this.fitted, options);
  }

  /** The draws of one parameter of the summary, such as `recurrent[treat]`: one array a chain. */
  draws(name: string): Float64Array[] {
    return drawsOf(this.fitted, name);
  }

  /** Whether the fit has converged, what to do if not, and trace and rank plots. */
  diagnostics(): Diagnostics {
    return new Diagnostics(this.fitted);
  }

  /** Writes the fit to one file, which `loadPosterior` opens. It holds the participants' data: guard it as you do them. */
  save(path: string): Promise<void> {
    return saveFit(path, { trial: this.trial.state, spec: this.spec, design: this.design, samples: this.samples });
  }

  /** Writes the summary's parameters as CSV, for R's posterior or, as CmdStan does, for ArviZ. Gives the files' paths. */
  exportDraws(path: string, options?: ExportOptions): Promise<string[]> {
    return exportDraws(this.fitted, path, options);
  }

  /** Writes each participant's log likelihood as CSV for R's loo: a row for each draw that `cpo` uses, a column an id. */
  exportLogLikelihood(path: string, options?: { draws?: number }): Promise<void> {
    return exportLogLikelihood(this.fitted, path, options);
  }

  /** @internal */
  blocks(): Block[] {
    return [this.summary(), samplingInWords(this.fitted)];
  }
}
