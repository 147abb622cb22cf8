import type { Warning } from '../base/warning.js';
import type { Change, CovariateValue, History } from '../trial/data.js';
import type { DesignColumn, RawColumn } from './terms/columns.js';

/** Everyone's episodes, person after person: the stretches of time in which their row stays the same. See episodes.ts. */
export interface Episodes {
  /** The index of each person's first, and then the count of all. */
  first: Int32Array;
  /** Each starts where the last ended, and a person's first at 0. */
  ends: Float64Array;
  /** The episode's row less its person's mean row, row after row. */
  departures: Float64Array;
  offsets: Float64Array;
  strata: Int32Array;
}

/** The covariates of one part of the model. */
export interface DesignMatrix {
  columns: DesignColumn[];
  /** Centred and scaled; one row for each participant, row after row. It is their mean over their follow-up. */
  values: Float64Array;
  /** The event rate's offsets, if it has any. They are centred, and not scaled. */
  offsets?: DesignColumn[];
  /** Absent where `values` says all. */
  episodes?: Episodes;
}

export type Baseline =
  /** `cuts` are the inner cuts, ascending and above 0: there is one more piece than cuts. `smooth`: log λ is a random walk. */
  (
    | { kind: 'piecewise'; cuts: number[]; smooth?: true }
    /** The baseline's prior is on the mean rate over (0, reference]. */
    | { kind: 'powerLaw'; reference: number }
  ) & {
    /** The indicator of each stratum, where each has a baseline of this form. */
    strata?: RawColumn[];
  };

export interface Normal {
  mean: number;
  sd: number;
}

/** The prior of a slope per scaled column. Pooled: slope × factor ~ N(0, σ²), with its block's σ². */
export type SlopePrior = { kind: 'pooled'; factor: number } | ({ kind: 'normal' } & Normal);

/** Every prior, with the presets, overrides and data-dependent constants worked in. */
export interface Priors {
  recurrent: SlopePrior[];
  terminal: SlopePrior[];
  /** Per scaled column. */
  zero: Normal[];
  /** σ² ~ IG(shape, scale), one for the recurrent and one for the terminal block. */
  slopeVariance: { shape: number; scale: number };
  zeroIntercept: Normal;
  /** ξ₁, ξ₂ and δ. */
  association: Normal;
  terminalIntercept: Normal;
  /** On each piece's λ. Log-normal: `mean` and `sd` are those of log λ. */
  baseline: ({ kind: 'logNormal' } & Normal) | { kind: 'uniform'; upper: number };
  /** τ² ~ IG(shape, scale); or log τ ~ N(log τ̄, s²) with τ̄ ~ half-N(0, centreSd²) and s ~ half-N(0, spreadSd²). */
  frailty:
    | { kind: 'inverseGamma'; shape: number; scale: number }
    | { kind: 'hierarchical'; centreSd: number; spreadSd: number };
  /** θ ~ Gamma(shape, rate), for Dirichlet and common shapes. */
  shapes: { shape: number; rate: number };
  /** Atoms ~ N(0, sd²); with normal cluster effects, σ ~ half-N(0, sd²). */
  clusterAtomSd: number;
  /** Dirichlet cluster effects lie about their atoms with an SD s ~ half-N(0, this²). 0: exactly on them. */
  clusterSpreadSd: number;
  /** Clusters have effects of their own on log survival time, with an SD σ ~ half-N(0, this²). 0: none. */
  clusterDeathSd: number;
}

/** Which parts the model has. */
export interface Structure {
  zeros: { kind: 'logistic' } | { kind: 'fixed'; probability: number } | { kind: 'none' };
  /** False: no death model, so no α, ξ, δ or shapes. */
  terminal: boolean;
  /** `none` also where the data have one cluster or none. Then `clusters` is 1. */
  clusterEffects: { kind: 'dirichlet'; atoms: number } | { kind: 'normal' } | { kind: 'none' };
  shapes: { kind: 'dirichlet'; atoms: number } | { kind: 'gamma' } | { kind: 'common' };
  survivalBySusceptibility: boolean;
  /** Above 0: the latent class model with at most so many classes. It has no frailty, zeros or clusters. */
  latentClasses: number;
}

/** A participant as the model sees one. */
export interface Subject extends History {
  id: string;
  /** Index into the design's clusters. */
  cluster: number;
  /** Of a column that changes, the first value. See `situationAt`. */
  covariates: Readonly<Record<string, CovariateValue>>;
  changes?: readonly Change[];
}

/** A model joined to its data: all that the likelihood and the sampler need. It can be posted to a worker. */
export interface Design {
  subjects: Subject[];
  /** The number of cluster effects and frailty SDs; 1 when clusters are absent or ignored. */
  clusters: number;
  /** One for each cluster; empty when clusters are absent or ignored. */
  clusterLabels: string[];
  recurrent: DesignMatrix;
  terminal: DesignMatrix;
  zero: DesignMatrix;
  baseline: Baseline;
  structure: Structure;
  priors: Priors;
  /** What was adjusted on the way, such as merged cuts. */
  notes: string[];
  /** What in the data may undermine the fit, such as three deaths or a level with no events. */
  warnings: Warning[];
}

/** A smooth baseline's step SD is half-N(0, this²). */
export const BASELINE_STEP_SD = 0.5;

/** The joint prior is cut off where any frailty SD passes this. */
export const MAX_FRAILTY_SD = 5;
