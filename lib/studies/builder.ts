import { plural } from '../base/format.js';
import { type Block, Showable } from '../display/show.js';
import { sum } from '../math/statistics.js';
import type { Preset } from '../model/spec.js';
import { checkStudy } from './check.js';
import { planStudy } from './plan.js';
import { StudyResults } from './results.js';
import { runStudy, type StudyRunOptions } from './run.js';
import type {
  Study,
  StudyConvergence,
  StudyCounterfactual,
  StudyDesign,
  StudyModel,
  StudySampling,
  StudySize,
  StudySpec,
} from './spec.js';

/** A simulation study. Each method returns a new builder, and a repeated call replaces the earlier one. */
export class StudyBuilder extends Showable {
  readonly #study: Study;

  /** @internal */
  constructor(spec: StudySpec) {
    super();
    this.#study = checkStudy(spec);
  }

  /** The study as plain JSON, which `study(spec)` and `bmzdp study` read. */
  get spec(): StudySpec {
    return structuredClone(this.#study);
  }

  /** The heading of the results. */
  title(title: string): StudyBuilder {
    return this.#with({ title });
  }

  /** What to simulate: `'dgp1'`, or `{ design: 'strideLike', effects: { 'recurrent[treat]': -0.3 } }`. */
  designs(...designs: (StudyDesign['design'] | StudyDesign)[]): StudyBuilder {
    return this.#with({ designs: designs.flat() });
  }

  /** How large the trials are: `600`, or `{ participants: 2000, clusters: 40 }`. */
  sizes(...sizes: (number | StudySize)[]): StudyBuilder {
    return this.#with({ sizes: sizes.flat() });
  }

  /** What to fit to each trial: `'BMZ-DP'`, `'jointFrailty'`, or `{ model: 'BM-DP', recurrent: ['treat'] }`. */
  models(...models: (StudyModel['model'] | StudyModel)[]): StudyBuilder {
    return this.#with({ models: models.flat() });
  }

  /** The preset of the paper's variants. */
  priors(priors: Preset): StudyBuilder {
    return this.#with({ priors });
  }

  /** How many trials to simulate for each design and size. */
  replicates(replicates: number): StudyBuilder {
    return this.#with({ replicates });
  }

  /** With its place in the study, this fixes each replicate's data and draws. */
  seed(seed: number): StudyBuilder {
    return this.#with({ seed });
  }

  /** The chains, warm-up and draws of each Bayesian fit. */
  sampling(sampling: StudySampling): StudyBuilder {
    return this.#with({ sampling });
  }

  /** What every slope of a Bayesian fit must reach. */
  convergence(convergence: StudyConvergence): StudyBuilder {
    return this.#with({ convergence });
  }

  /** Reports the rate ratio and its kin over the population, beside the slopes: `{ time: 3 }`. `false` for slopes only. */
  counterfactual(counterfactual: boolean | StudyCounterfactual = true): StudyBuilder {
    return this.#with({ counterfactual });
  }

  /** Runs the study on all cores. With `folder`, each fit is saved as it ends, and a stopped run carries on. */
  async run(options?: StudyRunOptions): Promise<StudyResults> {
    return new StudyResults(await runStudy(this.#study, options));
  }

  /** @internal */
  blocks(): Block[] {
    const { title, priors, seed } = this.#study;
    const rows = planStudy(this.#study).map(({ heading }) => ({
      ...heading,
      slopes: Object.keys(heading.truth).length,
    }));
    const columns = ['design', 'participants', 'clusters', 'model', 'slopes', 'replicates'].map((key) => ({ key }));
    const fits = plural(sum(rows.map((row) => row.replicates)), 'fit');
    return [{ heading: title }, { rows, columns }, `${fits}, with ${priors} priors and seed ${seed}.`];
  }

  #with(change: StudySpec): StudyBuilder {
    return new StudyBuilder({ ...this.#study, ...change });
  }
}

/**
 * Starts a simulation study, from nothing or from its JSON.
 *
 * @example
 * const results = await study().designs('dgp1').sizes(600).models('BMZ-DP', 'BM-DP').replicates(20).run();
 */
export const study = (spec: StudySpec = {}): StudyBuilder => new StudyBuilder(spec);
