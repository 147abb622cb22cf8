import type { Command } from 'commander';
import { InputError } from '../base/input-error.js';
import type { LabelOptions } from '../trial/relabel.js';
import type { Trial } from '../trial/trial.js';
import { named, repeated } from './flag-values.js';

export interface LabelFlags {
  label?: string[];
  eventLabel?: string;
  eventLabelPlural?: string;
}

export const withLabelFlags = (command: Command): Command =>
  command
    .optionsGroup('Labels:')
    .option('--label <column[:value]=words>', 'as in treat=Arm or treat:1=Programme; may be repeated', repeated)
    .option('--event-label <words>', 'what one event is called, as in "fall injury"')
    .option('--event-label-plural <words>', 'what several are called, if English rules would not give it');

/** A name or a value may itself hold : or =, so the trial's own are tried first, the longest first. */
function labelsIn(text: string, { data }: Trial): LabelOptions {
  const leading = (names: readonly string[], rest: string, marks: string): string | undefined =>
    names
      .filter((name) => rest.startsWith(name) && marks.includes(rest[name.length]))
      .sort((a, b) => b.length - a.length)[0];
  const column = leading(Object.keys(data.covariates), text, ':=') ?? text.split(/[:=]/)[0];
  const rest = text.slice(column.length + 1);
  if (text[column.length] === '=') return { columns: { [column]: rest } };
  const covariate = data.covariates[column];
  const value = leading(covariate?.kind === 'categorical' ? covariate.levels : [], rest, '=') ?? named(rest)[0];
  if (rest[value.length] === '=') return { levels: { [column]: { [value]: rest.slice(value.length + 1) } } };
  throw new InputError(`--label ${text} gives no words. Write --label treat=Arm, or --label treat:1=Programme.`);
}

export function labelledByFlags(trial: Trial, { label = [], eventLabel, eventLabelPlural }: LabelFlags): Trial {
  const ofEvent =
    (eventLabel ?? eventLabelPlural) === undefined ? [] : [{ event: eventLabel, events: eventLabelPlural }];
  return [...ofEvent, ...label.map((text) => labelsIn(text, trial))].reduce((before, one) => before.labels(one), trial);
}
