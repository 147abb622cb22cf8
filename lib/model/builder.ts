import { Showable } from '../display/show.js';
import * as edit from './edits.js';
import type { PriorOverrides } from './overrides.js';
import type { ModelSpec, Preset, Scenario, Variant } from './spec.js';

/**
 * The methods that choose a model. Each returns a new builder and leaves this one as it was. A repeated call replaces
 * the earlier one, and of two that conflict the later wins.
 */
export abstract class SpecBuilder extends Showable {
  readonly #spec: ModelSpec;

  /** @internal */
  constructor(spec: ModelSpec) {
    super();
    this.#spec = spec;
  }

  /** @internal A builder like this one, with another spec. */
  protected abstract with(spec: ModelSpec): this;

  /** The model as plain JSON. It is a copy: changing it leaves the builder as it was. */
  get spec(): ModelSpec {
    return structuredClone(this.#spec);
  }

  /** The covariates of the event rate: columns, interactions such as `'treat:female'`, or `'treat*female'` as in R. */
  recurrent(...terms: string[]): this {
    return this.with(edit.withRecurrent(this.#spec, terms));
  }

  /** The covariates of log survival time, written as for `recurrent`. */
  terminal(...terms: string[]): this {
    return this.with(edit.withTerminal(this.#spec, terms));
  }

  /** The covariates of the chance to be a structural zero, someone who can have no event. With none, one chance for all. */
  zeros(...terms: string[]): this {
    return this.with(edit.withZeros(this.#spec, terms));
  }

  /** Fixes everyone's chance to be a structural zero, rather than estimating it. */
  fixedZeros(probability: number): this {
    return this.with(edit.withFixedZeros(this.#spec, probability));
  }

  /** No structural zeros: everyone can have events. */
  withoutZeros(): this {
    return this.with(edit.withoutZeros(this.#spec));
  }

  /** No model of death, for data without deaths. A death then counts as independent censoring. */
  withoutTerminal(): this {
    return this.with(edit.withoutTerminal(this.#spec));
  }

  /**
   * The baseline event rate: `{ pieces }` cut at quantiles of the event times (5 unless set), `{ cuts }`, `'powerLaw'`,
   * or `'smooth'`, which is 20 pieces tied by a random walk.
   */
  baseline(choice: edit.BaselineChoice): this {
    return this.with(edit.withBaseline(this.#spec, choice));
  }

  /** Cluster effects from a Dirichlet process (the default, with 20 atoms unless set), from a normal, or none. */
  clusterEffects(kind: 'dirichlet' | 'normal' | 'none', options?: { atoms?: number }): this {
    return this.with(edit.withClusterEffects(this.#spec, kind, options));
  }

  /** Weibull shapes of survival from a Dirichlet process (the default, with 10 atoms unless set), a gamma, or one for all. */
  shapes(kind: 'dirichlet' | 'gamma' | 'common', options?: { atoms?: number }): this {
    return this.with(edit.withShapes(this.#spec, kind, options));
  }

  /** Lets structural zeros live longer or shorter than others, by the log time ratio `terminal[unsusceptible]`. */
  survivalBySusceptibility(): this {
    return this.with(edit.withSurvivalBySusceptibility(this.#spec));
  }

  /**
   * A preset, which clears earlier overrides and any scenario; or overrides, which add up:
   * `.priors({ 'recurrent[treat]': prior.normal({ mean: 0, sd: 0.5 }) })`.
   */
  priors(choice: Preset | PriorOverrides): this {
    return this.with(edit.withPriors(this.#spec, choice));
  }

  /** One of the paper's models: BM-DP has no structural zeros, BZ-DP no clusters, and BMZ no Dirichlet processes. */
  variant(name: Variant): this {
    return this.with(edit.withVariant(this.#spec, name));
  }

  /** One of the paper's sensitivity scenarios: the `paper` priors with one thing changed. */
  scenario(name: Scenario): this {
    return this.with(edit.withScenario(this.#spec, name));
  }
}
