import { InvalidArgumentError, type Command } from 'commander';
import type { ModelBuilder } from '../fit/model.js';
import type { BaselineChoice } from '../model/edits.js';
import type { PriorOverrides } from '../model/overrides.js';
import type { Preset, Scenario, Variant } from '../model/spec.js';
import type { Trial } from '../trial/trial.js';
import type { ColumnFlags } from './column-flags.js';
import { addingUp, list, named, number, numbers, repeated } from './flag-values.js';
import { printWarnings } from './output.js';

interface Choices {
  recurrent: string[];
  terminal: string[];
  zeros: string[];
  fixedZeros: number;
  withoutZeros: true;
  withoutTerminal: true;
  baseline: BaselineChoice;
  pieces: number;
  cuts: number[];
  clusterEffects?: 'dirichlet' | 'normal' | 'none';
  clusterAtoms?: number;
  shapes?: 'dirichlet' | 'gamma' | 'common';
  shapeAtoms?: number;
  survivalBySusceptibility: true;
  priors: Preset | PriorOverrides;
  variant: Variant;
  scenario: Scenario;
}

export interface ModelFlags extends Partial<Choices> {
  prior?: PriorOverrides;
  /** False where deaths were not recorded, so that there is nothing for a model of them to fit. */
  death?: ColumnFlags['death'];
  /** The flags above in the order typed, since of two that conflict the later wins. */
  typed?: (keyof Choices)[];
}

/** `terms` splits what was typed at its commas. Which of them part terms depends on the names of the trial's columns. */
type Step = (builder: ModelBuilder, flags: Choices, terms: (typed: string[]) => string[]) => ModelBuilder;

const clusterEffects: Step = (builder, flags) =>
  builder.clusterEffects(flags.clusterEffects ?? 'dirichlet', { atoms: flags.clusterAtoms });
const shapes: Step = (builder, flags) => builder.shapes(flags.shapes ?? 'dirichlet', { atoms: flags.shapeAtoms });

const STEPS: Record<keyof Choices, Step> = {
  recurrent: (builder, flags, terms) => builder.recurrent(...terms(flags.recurrent)),
  terminal: (builder, flags, terms) => builder.terminal(...terms(flags.terminal)),
  zeros: (builder, flags, terms) => builder.zeros(...terms(flags.zeros)),
  fixedZeros: (builder, flags) => builder.fixedZeros(flags.fixedZeros),
  withoutZeros: (builder) => builder.withoutZeros(),
  withoutTerminal: (builder) => builder.withoutTerminal(),
  baseline: (builder, flags) => builder.baseline(flags.baseline),
  pieces: (builder, { pieces }) => builder.baseline({ pieces }),
  cuts: (builder, { cuts }) => builder.baseline({ cuts }),
  clusterEffects,
  clusterAtoms: clusterEffects,
  shapes,
  shapeAtoms: shapes,
  survivalBySusceptibility: (builder) => builder.survivalBySusceptibility(),
  priors: (builder, flags) => builder.priors(flags.priors),
  variant: (builder, flags) => builder.variant(flags.variant),
  scenario: (builder, flags) => builder.scenario(flags.scenario),
};

function baseline(text: string): BaselineChoice {
  const [name, value = ''] = named(text);
  if (/^power-?law$/i.test(text)) return 'powerLaw';
  if (text === 'smooth') return text;
  if (name === 'pieces') return { pieces: number(value) };
  if (name === 'cuts') return { cuts: numbers(value) };
  throw new InvalidArgumentError('It must be powerLaw, smooth, pieces=5 or cuts=1,2.');
}

function priors(text: string): Preset | PriorOverrides {
  try {
    return text.trim().startsWith('{') ? JSON.parse(text) : (text as Preset);
  } catch {
    throw new InvalidArgumentError('It must be default, paper, or overrides as JSON.');
  }
}

/** `recurrent[treat]=normal(mean=0,sd=0.5)`. The name of a slope may itself hold an equals sign. */
function override(text: string, before: PriorOverrides = {}): PriorOverrides {
  const [, name, family, parameters] = /^(.+\]|.+?)\s*=\s*(?:prior\.)?(\w+)(?:\((.*)\))?$/.exec(text.trim()) ?? [];
  const isBareValue = family === 'fixed' && !parameters?.includes('=');
  const pairs = list(isBareValue ? `value=${parameters ?? ''}` : (parameters ?? '')).map(named);
  if (name === undefined || pairs.some(([, value]) => value === undefined))
    throw new InvalidArgumentError("Write it with named arguments, as in 'recurrent[treat]=normal(mean=0,sd=0.5)'.");
  const values = Object.fromEntries(pairs.map(([key, value]) => [key.trim(), number(value!)]));
  if (Object.hasOwn(before, name)) printWarnings([`--prior ${text} replaces an earlier --prior for ${name}.`]);
  return { ...before, [name]: parameters === undefined ? family : { ...values, family } };
}

/** Adds a flag for each method of the builder. */
export function withModelFlags(command: Command): Command {
  command
    .optionsGroup('Model:')
    .option(
      '--recurrent <terms>',
      "covariates of the event rate, as in treat,age or 'treat*female + ns(age, 3)'",
      repeated,
    )
    .option('--terminal <terms>', 'covariates of survival', repeated)
    .option('--zeros <terms>', 'covariates of the chance to be a structural zero', repeated)
    .option('--fixed-zeros <probability>', 'fix that chance', number)
    .option('--without-zeros', 'no structural zeros')
    .option('--without-terminal', 'no model of death')
    .option('--baseline <choice>', 'powerLaw, smooth, pieces=5 or cuts=1,2', baseline)
    .option('--pieces <count>', 'short for --baseline pieces=…', number)
    .option('--cuts <times>', 'short for --baseline cuts=…', numbers)
    .option('--cluster-effects <kind>', 'dirichlet, normal or none')
    .option('--cluster-atoms <count>', 'atoms of Dirichlet cluster effects', number)
    .option('--shapes <kind>', 'dirichlet, gamma or common')
    .option('--shape-atoms <count>', 'atoms of Dirichlet shapes', number)
    .option('--survival-by-susceptibility', 'let structural zeros live longer or shorter')
    .option('--priors <preset>', 'default or paper', priors)
    .option('--prior <override>', "as in 'recurrent[treat]=normal(mean=0,sd=0.5)'; may be repeated", addingUp(override))
    .option('--variant <name>', 'BMZ-DP, BM-DP, BZ-DP or BMZ')
    .option('--scenario <letter>', 'a sensitivity scenario, a to e')
    .optionsGroup('Options:');
  for (const option of command.options.filter((one) => Object.hasOwn(STEPS, one.attributeName()))) {
    command.on(`option:${option.name()}`, () =>
      command.setOptionValue('typed', [...(command.getOptionValue('typed') ?? []), option.attributeName()]),
    );
  }
  return command;
}

export async function modelFromFlags(trial: Trial, flags: ModelFlags): Promise<ModelBuilder> {
  const { model } = await import('../fit/model.js');
  const { splitTerms } = await import('../model/terms/tokens.js');
  const columns = Object.keys(trial.data.covariates);
  const terms = (typed: string[]): string[] => typed.flatMap((text) => splitTerms(text, columns));
  const builder = (flags.typed ?? []).reduce(
    (before, name) => STEPS[name](before, flags as Choices, terms),
    flags.death === false ? model(trial).withoutTerminal() : model(trial),
  );
  return flags.prior ? builder.priors(flags.prior) : builder;
}
