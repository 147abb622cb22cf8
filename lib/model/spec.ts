import type { Structure } from './design.js';
import type { PriorOverrides } from './overrides.js';
import type { Columns } from './terms/arithmetic.js';
import { expandTerms, refuseSpecialTerms, type Part, type Terms } from './terms/expand.js';

export const PRESETS = ['default', 'paper'] as const;
export const SCENARIOS = ['a', 'b', 'c', 'd', 'e'] as const;
export const VARIANTS = ['BMZ-DP', 'BM-DP', 'BZ-DP', 'BMZ'] as const;

export type Preset = (typeof PRESETS)[number];
export type Scenario = (typeof SCENARIOS)[number];
export type Variant = (typeof VARIANTS)[number];

/** A model without its data, as plain JSON. */
export interface ModelSpec {
  /** The terms of each part. Those of a part that `structure` leaves out are kept, and have no effect. */
  recurrent: string[];
  terminal: string[];
  zero: string[];
  structure: Structure;
  baseline:
    | { kind: 'quantiles'; pieces: number }
    | { kind: 'cuts'; cuts: number[] }
    | { kind: 'powerLaw' }
    | { kind: 'smooth' };
  /** The preset applies first, then the scenario, then the overrides. Scenarios (a) and (c) also outrank the above. */
  priors: { preset: Preset; scenario: Scenario | null; overrides: PriorOverrides };
}

export const SMOOTH_PIECES = 20;

export const DEFAULT_ATOMS = { clusterEffects: 20, shapes: 10 };

/** BMZ-DP with `default` priors and no covariates. */
export const defaultSpec = (): ModelSpec => ({
  recurrent: [],
  terminal: [],
  zero: [],
  structure: {
    zeros: { kind: 'logistic' },
    terminal: true,
    clusterEffects: { kind: 'dirichlet', atoms: DEFAULT_ATOMS.clusterEffects },
    shapes: { kind: 'dirichlet', atoms: DEFAULT_ATOMS.shapes },
    survivalBySusceptibility: false,
    latentClasses: 0,
  },
  baseline: { kind: 'quantiles', pieces: 5 },
  priors: { preset: 'default', scenario: null, overrides: {} },
});

/** The latent class model with no covariates. */
export const latentClassSpec = (): ModelSpec => ({
  ...defaultSpec(),
  structure: {
    zeros: { kind: 'none' },
    terminal: true,
    clusterEffects: { kind: 'none' },
    shapes: { kind: 'common' },
    survivalBySusceptibility: false,
    latentClasses: 10,
  },
});

/** The terms of the parts that the model has. */
export const activeTerms = (spec: ModelSpec): Record<Part, string[]> => ({
  recurrent: spec.recurrent,
  terminal: spec.structure.terminal ? spec.terminal : [],
  zero: spec.structure.zeros.kind === 'logistic' ? spec.zero : [],
});

/** Those terms, read and checked against the kinds of a trial's columns. */
export function termsOf(spec: ModelSpec, columns: Columns): Record<Part, Terms> {
  const given = activeTerms(spec);
  const read = (part: Part): Terms => {
    const terms = expandTerms(part, given[part], columns);
    if (spec.structure.latentClasses > 0) refuseSpecialTerms('The latent class model', terms);
    return terms;
  };
  return { recurrent: read('recurrent'), terminal: read('terminal'), zero: read('zero') };
}
