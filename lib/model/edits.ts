// Each builder method as a function from one spec to the next. Of two calls that conflict, the later wins.
import { checkChoice, checkCount, checkFinite, checkOptions, quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import type { Structure } from './design.js';
import { LIMITS } from './limits.js';
import { checkOverrides, type PriorOverrides } from './overrides.js';
import { applyScenario } from './scenarios.js';
import { DEFAULT_ATOMS, PRESETS, SCENARIOS, VARIANTS } from './spec.js';
import type { ModelSpec, Preset, Scenario, Variant } from './spec.js';
import { checkTerms } from './terms/expand.js';

/** Pieces at the quantiles of the event times, pieces between your own cuts, or λ₀(t) = c·ψ·t^(ψ−1). */
export type BaselineChoice = { pieces: number } | { cuts: readonly number[] } | 'powerLaw' | 'smooth';

const restructure = (spec: ModelSpec, change: Partial<Structure>): ModelSpec => ({
  ...spec,
  structure: { ...spec.structure, ...change },
});

/** Writes a scenario out, so that an edit which conflicts with it can have the last word. */
const releaseScenario = (spec: ModelSpec, scenario: Scenario): ModelSpec =>
  spec.priors.scenario === scenario ? applyScenario(spec) : spec;

function setZeros(spec: ModelSpec, zeros: Structure['zeros']): ModelSpec {
  const survivalBySusceptibility = spec.structure.survivalBySusceptibility && zeros.kind !== 'none';
  return restructure(releaseScenario(spec, 'a'), { zeros, survivalBySusceptibility });
}

const restoreZeros = (spec: ModelSpec): ModelSpec =>
  spec.structure.zeros.kind === 'none' ? restructure(spec, { zeros: { kind: 'logistic' } }) : spec;

export const withRecurrent = (spec: ModelSpec, terms: readonly unknown[]): ModelSpec => ({
  ...spec,
  recurrent: checkTerms('recurrent', terms),
});

export const withTerminal = (spec: ModelSpec, terms: readonly unknown[]): ModelSpec =>
  restructure({ ...spec, terminal: checkTerms('terminal', terms) }, { terminal: true });

export const withZeros = (spec: ModelSpec, terms: readonly unknown[]): ModelSpec =>
  setZeros({ ...spec, zero: checkTerms('zeros', terms) }, { kind: 'logistic' });

export function withFixedZeros(spec: ModelSpec, probability: number): ModelSpec {
  if (typeof probability !== 'number' || !(probability >= 0 && probability < 1)) {
    throw new InputError(`.fixedZeros takes a probability of at least 0 and under 1, not ${quoted(probability)}.`);
  }
  return setZeros(spec, probability === 0 ? { kind: 'none' } : { kind: 'fixed', probability });
}

export const withoutZeros = (spec: ModelSpec): ModelSpec => setZeros(spec, { kind: 'none' });

export const withoutTerminal = (spec: ModelSpec): ModelSpec =>
  restructure(spec, { terminal: false, survivalBySusceptibility: false });

export const withSurvivalBySusceptibility = (spec: ModelSpec): ModelSpec =>
  restructure(restoreZeros(spec), { terminal: true, survivalBySusceptibility: true });

function checkCuts(cuts: unknown): number[] {
  if (!Array.isArray(cuts) || cuts.length >= LIMITS.pieces) {
    throw new InputError(`\`cuts\` must be a list of at most ${LIMITS.pieces - 1} times, such as [1, 2].`);
  }
  return Array.from(cuts, (cut) => {
    if (checkFinite('Each of `cuts`', cut) >= 0) return cut;
    throw new InputError(`\`cuts\` are times since entry, so ${cut} cannot be one.`);
  });
}

function checkBaseline(choice: BaselineChoice): ModelSpec['baseline'] {
  if (choice === 'powerLaw' || choice === 'smooth') return { kind: choice };
  if (typeof choice === 'object') checkOptions('.baseline', choice, ['pieces', 'cuts']);
  const { pieces, cuts } = Object(choice);
  if ((pieces === undefined) === (cuts === undefined)) {
    throw new InputError(`.baseline takes just one of { pieces: 5 }, { cuts: [1, 2] }, 'powerLaw' and 'smooth'.`);
  }
  if (cuts !== undefined) return { kind: 'cuts', cuts: checkCuts(cuts) };
  return { kind: 'quantiles', pieces: checkCount('`pieces`', pieces, 1, LIMITS.pieces) };
}

export const withBaseline = (spec: ModelSpec, choice: BaselineChoice): ModelSpec => ({
  ...releaseScenario(spec, 'c'),
  baseline: checkBaseline(choice),
});

function checkMixture<Other extends string>(
  method: keyof typeof DEFAULT_ATOMS,
  others: Other[],
  asked: unknown,
  options: { atoms?: number },
): { kind: 'dirichlet'; atoms: number } | { kind: Other } {
  const kind = checkChoice(`The first argument of .${method}`, asked, ['dirichlet', ...others]);
  checkOptions(`.${method}`, options, ['atoms']);
  const { atoms = DEFAULT_ATOMS[method] } = options;
  if (kind === 'dirichlet') return { kind: 'dirichlet', atoms: checkCount('`atoms`', atoms, 1, LIMITS.atoms) };
  if (options.atoms === undefined) return { kind: kind as Other };
  throw new InputError(`.${method}('${kind}') has no atoms. Leave \`atoms\` out, or use 'dirichlet'.`);
}

export function withClusterEffects(spec: ModelSpec, kind: string, options: { atoms?: number } = {}): ModelSpec {
  const clusterEffects = checkMixture('clusterEffects', ['normal', 'none'], kind, options);
  if ('atoms' in clusterEffects && clusterEffects.atoms === 1) {
    throw new InputError(`With one atom every cluster effect is 0. Use more atoms, or .clusterEffects('none').`);
  }
  return restructure(spec, { clusterEffects });
}

export function withShapes(spec: ModelSpec, kind: string, options: { atoms?: number } = {}): ModelSpec {
  const shapes = checkMixture('shapes', ['gamma', 'common'], kind, options);
  return restructure(spec, {
    terminal: true,
    shapes: 'atoms' in shapes && shapes.atoms === 1 ? { kind: 'common' } : shapes,
  });
}

export function withPriors(spec: ModelSpec, choice: Preset | PriorOverrides): ModelSpec {
  if (typeof choice === 'string') {
    return { ...spec, priors: { preset: checkChoice('A preset', choice, PRESETS), scenario: null, overrides: {} } };
  }
  return { ...spec, priors: { ...spec.priors, overrides: { ...spec.priors.overrides, ...checkOverrides(choice) } } };
}

export const withScenario = (spec: ModelSpec, scenario: Scenario): ModelSpec => ({
  ...spec,
  priors: { preset: 'paper', scenario: checkChoice('A scenario', scenario, SCENARIOS), overrides: {} },
});

/** Sets the three parts in which the variants differ, keeping a fixed p and numbers of atoms where they still apply. */
export function withVariant(spec: ModelSpec, variant: Variant): ModelSpec {
  checkChoice('A variant', variant, VARIANTS);
  const dirichlet = (part: keyof typeof DEFAULT_ATOMS): { kind: 'dirichlet'; atoms: number } => {
    const now = spec.structure[part];
    return now.kind === 'dirichlet' ? now : { kind: 'dirichlet', atoms: DEFAULT_ATOMS[part] };
  };
  const full = restructure(restoreZeros(spec), {
    clusterEffects: dirichlet('clusterEffects'),
    shapes: dirichlet('shapes'),
  });
  if (variant === 'BM-DP') return withoutZeros(full);
  if (variant === 'BZ-DP') return restructure(full, { clusterEffects: { kind: 'none' } });
  if (variant === 'BMZ') return restructure(full, { clusterEffects: { kind: 'normal' }, shapes: { kind: 'gamma' } });
  return full;
}
