import { setImmediate } from 'node:timers/promises';
import { JointFrailtyFit } from '../frequentist/joint-frailty/fit-result.js';
import { maximiseLikelihood } from '../frequentist/joint-frailty/maximum.js';
import { readJointFrailty } from '../frequentist/joint-frailty/saved.js';
import { describeJointFrailty } from '../frequentist/joint-frailty/spec-result.js';
import { designOf, type JointFrailtySpec } from '../frequentist/joint-frailty/spec.js';
import { interruptible } from '../display/interrupt.js';
import { startProgress } from '../display/progress.js';
import { Showable, type Block } from '../display/show.js';
import { checkChoice } from '../base/checks.js';
import { checkTerms } from '../model/terms/expand.js';
import { trialOf, type Trial } from '../trial/trial.js';
import { checkTrial } from './check-trial.js';
import { checkFitOptions, type FitOptions } from './options.js';

/** A joint frailty model of a trial, ready to fit. Every method returns a new builder. */
export class JointFrailtyBuilder extends Showable {
  readonly #trial: Trial;
  readonly #spec: JointFrailtySpec;

  /** @internal */
  constructor(trial: Trial, spec: JointFrailtySpec) {
    super();
    this.#trial = trial;
    this.#spec = spec;
  }

  /** The model, as plain JSON. */
  get spec(): JointFrailtySpec {
    return structuredClone(this.#spec);
  }

  /** The covariates of the event rate: columns, interactions such as `'treat:female'`, or `'treat*female'`. */
  recurrent(...terms: string[]): JointFrailtyBuilder {
    return this.#with({ recurrent: checkTerms('recurrent', terms) });
  }

  /** The covariates of the death hazard. */
  terminal(...terms: string[]): JointFrailtyBuilder {
    return this.#with({ terminal: checkTerms('terminal', terms) });
  }

  /** The distribution of the participant's frailty; gamma unless set. A cluster's frailty is always gamma. */
  frailty(family: 'gamma' | 'logNormal'): JointFrailtyBuilder {
    return this.#with({ frailty: checkChoice('The argument of .frailty', family, ['gamma', 'logNormal'] as const) });
  }

  /** Ignores the trial's clusters, so that there is no nested cluster frailty. */
  withoutClusters(): JointFrailtyBuilder {
    return this.#with({ clusters: false });
  }

  /** Maximises the likelihood. Nothing is random, so of a Bayesian fit's options only `progress` and `signal` matter. */
  async fit(options?: FitOptions): Promise<JointFrailtyFit> {
    const checked = checkFitOptions(options);
    const signal = interruptible(checked.signal);
    const design = designOf(this.#trial, this.#spec);
    const progress = startProgress('Fitting', checked.progress);
    try {
      const maximum = await maximiseLikelihood(design, this.#spec.frailty, async (fraction) => {
        progress.update(fraction, 'maximising');
        await setImmediate();
        signal.throwIfAborted();
      });
      progress.update(1, 'maximising');
      return new JointFrailtyFit(this.#trial, design, this.#spec.frailty, maximum);
    } finally {
      progress.done();
    }
  }

  /** @internal */
  blocks(): Block[] {
    return describeJointFrailty(this.#spec);
  }

  #with(change: Partial<JointFrailtySpec>): JointFrailtyBuilder {
    return new JointFrailtyBuilder(this.#trial, { ...this.#spec, ...change });
  }
}

/** Opens a file that a joint frailty fit's `save` wrote. */
export async function loadJointFrailty(path: string): Promise<JointFrailtyFit> {
  const { trial, design, family, maximum } = readJointFrailty(path);
  return new JointFrailtyFit(trialOf(trial), design, family, maximum);
}

/**
 * Starts the frequentist joint frailty model, with Weibull baselines. In a trial with clusters, the participant's
 * frailty is nested in a cluster's.
 *
 * @example
 * const fit = await jointFrailty(trial).recurrent('treat', 'age').terminal('treat', 'age').fit();
 */
export const jointFrailty = (trial: Trial): JointFrailtyBuilder =>
  new JointFrailtyBuilder(checkTrial('jointFrailty', trial), {
    recurrent: [],
    terminal: [],
    frailty: 'gamma',
    clusters: true,
  });
