import type { ClusterTrialSettings } from '../generators/cluster-trial/settings.js';
import type { SimulationOptions } from '../generators/paper-designs.js';
import type { BaselineChoice } from '../model/edits.js';
import type { PriorOverrides } from '../model/overrides.js';
import type { Preset, Variant } from '../model/spec.js';

/** How to simulate. The paper's designs take their options, `strideLike` takes `effects`, and `clusterTrial` its settings. */
export interface StudyDesign
  extends Pick<SimulationOptions, 'covariateSd' | 'zeros' | 'censoring' | 'effects'>, ClusterTrialSettings {
  /** One of `simulateTrial`'s designs, that of `strideLikeTrial`, or a cluster trial from outside the model. */
  design: NonNullable<SimulationOptions['design']> | 'strideLike' | 'clusterTrial';
  /** What the results call it; the design's name unless set. */
  label?: string;
  /** The number of participants, where the study's `sizes` leave it out. */
  participants?: number;
  /** The number of clusters, where the study's `sizes` leave it out. */
  clusters?: number;
}

/** How large the trials are. What is left out is the design's own. */
export interface StudySize {
  /** The number of participants. */
  participants?: number;
  /** The number of clusters. */
  clusters?: number;
  /** Replicates at this size, in place of the study's. */
  replicates?: number;
}

/** What to fit. Unless set, each part has the covariates that have a true slope there. */
export interface StudyModel {
  /** One of the paper's variants, or a comparator. */
  model: Variant | 'jointFrailty' | 'latentClass';
  /** What the results call it; the model's name unless set. */
  label?: string;
  /** The terms of the event rate. */
  recurrent?: string[];
  /** The terms of survival. */
  terminal?: string[];
  /** The terms of the structural zeros. */
  zeros?: string[];
  /** A preset in place of the study's, or overrides of the study's. */
  priors?: Preset | PriorOverrides;
  /** Unless set, five pieces, or the power law for the Weibull design. */
  baseline?: BaselineChoice;
  /** Replicates of this model, in place of the study's. Where a size has its own too, the fewer. */
  replicates?: number;
}

/** How each Bayesian fit samples. */
export interface StudySampling {
  /** 2 unless set. */
  chains?: number;
  /** Iterations that each chain spends adapting. */
  warmup?: number;
  /** Draws a chain. Left out, each fit goes on until it meets the study's convergence rule. */
  draws?: number;
}

/** What every slope of a Bayesian fit must reach. */
export interface StudyConvergence {
  /** R-hat must be under this; 1.05 unless set. */
  rhat?: number;
  /** The least bulk ESS; 100 unless set. */
  essBulk?: number;
  /** The least tail ESS; 100 unless set. */
  essTail?: number;
}

/** The counterfactual of `treat` that a study reports, over the population. */
export interface StudyCounterfactual {
  /** Years since entry; 2 unless set. */
  time?: number;
}

/** A simulation study as plain JSON: every model is fitted to every replicate of every design at every size. */
export interface StudySpec {
  /** The heading of the results. */
  title?: string;
  /** `['dgp1']` unless set. */
  designs?: (StudyDesign['design'] | StudyDesign)[];
  /** A number is that many participants. Each design's own size unless set. */
  sizes?: (number | StudySize)[];
  /** `['BMZ-DP']` unless set. */
  models?: (StudyModel['model'] | StudyModel)[];
  /** The preset of the paper's variants; `'default'` unless set. */
  priors?: Preset;
  /** 250 unless set. */
  replicates?: number;
  /** 1 unless set. */
  seed?: number;
  /** How each Bayesian fit samples. */
  sampling?: StudySampling;
  /** When a Bayesian fit counts as converged. */
  convergence?: StudyConvergence;
  /** Whether to report the rate ratio and its kin beside the slopes. Unless set, for `clusterTrial` designs only. */
  counterfactual?: boolean | StudyCounterfactual;
}

/** A study that has been checked, with its shorthands and defaults written out. */
export interface Study extends Required<Omit<StudySpec, 'counterfactual'>>, Pick<StudySpec, 'counterfactual'> {
  designs: (StudyDesign & { label: string })[];
  sizes: StudySize[];
  models: (StudyModel & { label: string })[];
  sampling: StudySampling & { chains: number };
  convergence: Required<StudyConvergence>;
}
