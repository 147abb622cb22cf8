import type { Warning } from '../base/warning.js';
import type { Predictive } from './lpml.js';

/** An estimate with its interval. */
export interface Interval {
  name: string;
  estimate: number;
  lower: number;
  upper: number;
}

/** One column of a comparison. */
export interface Entry {
  label: string;
  converged: boolean;
  warnings: Warning[];
  /** The log ratios of the covariates, with no effect at 0. */
  slopes: Interval[];
  /** Counterfactual rate ratios, with no effect at 1. */
  ratios: Interval[];
  predictive?: Omit<Predictive, 'label'>;
}

/** The label, marked if the fit has not converged. */
export const heading = ({ label, converged }: Entry): string => (converged ? label : `${label} (not converged)`);

export const SLOPE_PARTS = [
  {
    prefix: 'recurrent[',
    title: 'Recurrent events',
    axis: 'Log conditional rate ratio',
    meaning: 'log conditional rate ratios',
  },
  {
    prefix: 'terminal[',
    title: 'Survival',
    axis: 'Log time ratio (above 0: longer life)',
    meaning: 'log time ratios (positive means longer life)',
  },
  {
    prefix: 'zero[',
    title: 'Being unsusceptible',
    axis: 'Log odds ratio',
    meaning: 'log odds ratios of being unsusceptible',
  },
];

/** How the name of a rate ratio starts. */
export const RATIO_AT = 'rate ratio at ';

const partOf = (name: string): number => SLOPE_PARTS.findIndex(({ prefix }) => name.startsWith(prefix));

export const isSlope = (name: string): boolean => partOf(name) >= 0 && !/^(terminal|zero)\[intercept]$/.test(name);

/** Every name that any entry has: slopes part by part, and otherwise in order of appearance. */
export const namesOf = (entries: Entry[], kind: 'slopes' | 'ratios'): string[] =>
  [...new Set(entries.flatMap((entry) => entry[kind].map(({ name }) => name)))].sort((a, b) => partOf(a) - partOf(b));
