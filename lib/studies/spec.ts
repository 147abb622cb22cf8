import type { SimulationOptions } from '../generators/paper-designs.js';
import type { BaselineChoice } from '../model/edits.js';
import type { PriorOverrides } from '../model/overrides.js';
import type { Preset, Variant } from '../model/spec.js';

/** How to simulate. The STRIDE-like design takes `label` and `effects` only. */
export interface StudyDesign extends Pick<SimulationOptions, 'covariateSd' | 'zeros' | 'censoring' | 'effects'> {
  /** One of `simulateTrial`'s designs, or that of `strideLikeTrial`. */
  design: NonNullable<SimulationOptions['design']> | 'strideLike';
  /** What the results call it; the design's name unless set. */
  label?: string;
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
}

/** A study that has been checked, with its shorthands and defaults written out. */
export interface Study extends Required<StudySpec> {
  designs: (StudyDesign & { label: string })[];
  sizes: StudySize[];
  models: (StudyModel & { label: string })[];
  sampling: StudySampling & { chains: number };
  convergence: Required<StudyConvergence>;
}
