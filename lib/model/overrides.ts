import { checkChoice, didYouMean, quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { ARGUMENTS, type Family, makePrior, type Prior } from './prior.js';

/** Priors that replace those of the preset. */
export interface PriorOverrides {
  /** The variance that the recurrent slopes share, and that of the terminal slopes: `prior.inverseGamma`. */
  slopeVariance?: Prior;
  /** The log odds that the average participant is a structural zero: `prior.normal`. */
  zeroIntercept?: Prior;
  /** Every slope of the structural zeros, on the scale that `covariateScale` sets: `prior.normal`. */
  zeroSlopes?: Prior;
  /** `xi1`, `xi2` and `terminal[unsusceptible]`: `prior.normal`. */
  association?: Prior;
  /** The average participant's log survival time: `prior.normal`. */
  terminalIntercept?: Prior;
  /** The rate in each piece: `prior.logNormal` or `prior.uniform`. */
  baseline?: Prior;
  /** Each cluster's frailty variance: `prior.inverseGamma` or `prior.hierarchical`. */
  frailtyVariance?: Prior;
  /** Each Weibull shape: `prior.gamma`. */
  shapes?: Prior;
  /** The cluster atoms, or the SD of normal cluster effects: `prior.normal` with mean 0. */
  clusterAtoms?: Prior;
  /** The SD of Dirichlet cluster effects about their atoms: `prior.normal` with mean 0, or `prior.fixed(0)` for none. */
  clusterSpread?: Prior;
  /** The SD of the clusters' own effects on log survival time: `prior.normal` with mean 0, or `prior.fixed(0)` for none. */
  clusterDeathSd?: Prior;
  /** Whether `slopeVariance` and `zeroSlopes` apply per SD of a column (`default`) or per unit of it (`paper`). */
  covariateScale?: 'standardised' | 'given';
  /** One slope, per unit of your own column: `prior.normal`. */
  [slope: `${'recurrent' | 'terminal' | 'zero'}[${string}]`]: Prior;
}

/** The families that each block accepts. */
export const BLOCKS = {
  slopeVariance: ['inverseGamma'],
  zeroIntercept: ['normal'],
  zeroSlopes: ['normal'],
  association: ['normal'],
  terminalIntercept: ['normal'],
  baseline: ['logNormal', 'uniform'],
  frailtyVariance: ['inverseGamma', 'hierarchical'],
  shapes: ['gamma'],
  clusterAtoms: ['normal'],
  clusterSpread: ['normal', 'fixed'],
  clusterDeathSd: ['normal', 'fixed'],
} as const;

const ALIASES = new Map([
  ['terminal[intercept]', 'terminalIntercept'],
  ['zero[intercept]', 'zeroIntercept'],
]);

export const isSlopeName = (name: string): boolean => /^(recurrent|terminal|zero)\[.+\]$/s.test(name);

function familiesOf(name: string): readonly Family[] {
  if (Object.hasOwn(BLOCKS, name)) return BLOCKS[name as keyof typeof BLOCKS];
  if (['xi1', 'xi2', 'terminal[unsusceptible]'].includes(name)) {
    throw new InputError(
      `xi1, xi2 and terminal[unsusceptible] share one prior: override 'association', not '${name}'.`,
    );
  }
  if (isSlopeName(name)) return ['normal'];
  const names = [...Object.keys(BLOCKS), 'covariateScale'];
  throw new InputError(
    `There is no prior called '${name}'.${didYouMean(name, names)} ` +
      `Name one slope, such as 'recurrent[treat]' or 'zero[treat]', or one of ${names.join(', ')}.`,
  );
}

function checkOverride(name: string, value: unknown): unknown {
  if (name === 'covariateScale') return checkChoice('`covariateScale`', value, ['standardised', 'given']);
  const families = familiesOf(name);
  const { family, ...parameters } = Object(value) as Prior;
  if (!families.includes(family)) {
    const wanted = families
      .map((each) => (each === 'fixed' ? 'prior.fixed(0)' : `prior.${each}({ ${ARGUMENTS[each].join(', ')} })`))
      .join(' or ');
    throw new InputError(`The prior of ${name} must be ${wanted}, not ${family ? `prior.${family}` : quoted(value)}.`);
  }
  const checked = makePrior(family, parameters);
  if (name.startsWith('cluster') && checked.family === 'normal' && checked.mean !== 0) {
    throw new InputError(`Cluster effects are centred, so the prior of ${name} must have mean 0.`);
  }
  if (checked.family === 'fixed' && checked.value !== 0) {
    throw new InputError(
      `${name} can be fixed only at 0, which leaves the term out. To expect about ${checked.value}, ` +
        `use prior.normal({ mean: 0, sd: ${Math.abs(checked.value)} }).`,
    );
  }
  return checked;
}

/** A checked copy. Whether a named slope is in the model is known only when the model is compiled. */
export function checkOverrides(overrides: unknown): PriorOverrides {
  if (typeof overrides !== 'object' || overrides === null || Array.isArray(overrides) || 'family' in overrides) {
    throw new InputError(
      `.priors takes 'default', 'paper' or named overrides, such as ` +
        `{ 'recurrent[treat]': prior.normal({ mean: 0, sd: 0.5 }) }.`,
    );
  }
  const entries = Object.entries(overrides)
    .filter(([, value]) => value !== undefined)
    .map(([given, value]) => [ALIASES.get(given) ?? given, value])
    .map(([name, value]) => [name, checkOverride(name, value)]);
  return Object.fromEntries(entries);
}
