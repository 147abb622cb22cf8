import { quoted } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning, withIds, type Warning } from '../../base/warning.js';
import { changingCovariates } from '../../model/extras.js';
import { checkNotFilledIn } from '../../trial/fill-missing.js';
import type { Person } from '../../trial/transform.js';
import { covariateName } from '../../trial/use-columns.js';
import { checkValue, fittedValues, isYesNo, modelCovariates } from '../covariates.js';
import type { Fitted } from '../fitted.js';

/** Which two treatments to compare, and in whom. */
export interface ContrastOptions {
  /** The column's value in the control arm. Unless set: 0 of a yes/no column, or the first level of a categorical one. */
  control?: string | number | boolean;
  /** The column's value in the treated arm. Unless set: the other value, where the column is yes/no or has two levels. */
  treated?: string | number | boolean;
  /** Whom to average over: a condition such as `(p) => p.age >= 80`, or values such as `{ female: 1 }`. Everyone unless set. */
  subgroup?: ((person: Person) => unknown) | Record<string, string | number | boolean>;
}

export interface Contrast {
  /** The treatment, as the data spell it. */
  column: string;
  /** Control, then treated: the arm in words, and the covariates that it sets. */
  arms: { label: string; sets: Record<string, string | number> }[];
  /** Indexes into the design's subjects. */
  members: number[];
  notes: string[];
  warnings: Warning[];
}

function subgroupOf(fit: Fitted, subgroup: ContrastOptions['subgroup']): { members: number[]; warnings: Warning[] } {
  const { trial, design } = fit;
  const everyone = design.subjects.map((_, i) => i);
  if (subgroup === undefined) return { members: everyone, warnings: [] };
  if (subgroup === null || Array.isArray(subgroup) || !['function', 'object'].includes(typeof subgroup)) {
    throw new InputError(
      `\`subgroup\` must be a condition such as (p) => p.age >= 80, or values such as { female: 1 }, not ${quoted(subgroup)}.`,
    );
  }
  const asCondition = (values: object): ((person: Person) => boolean) => {
    const wanted = Object.entries(values).map(([key, value]) =>
      key === 'cluster' ? [key, String(value)] : [key, checkValue(fit, covariateName(trial.data, key), value).value],
    );
    return (person) => wanted.every(([key, value]) => person[key] === value);
  };
  const chosen = trial.filter(typeof subgroup === 'function' ? subgroup : asCondition(subgroup));
  const ids = new Set(chosen.data.participants.map(({ id }) => id));
  const members = everyone.filter((i) => ids.has(design.subjects[i].id));
  if (members.length === 0)
    throw new InputError('The subgroup holds none of the fitted participants. Widen its condition.');
  return { members, warnings: chosen.state.warnings.filter((one) => !trial.warnings.includes(withIds(one))) };
}

/** What changes after randomisation may do so because of the treatment. */
function mediatorWarnings({ design, trial }: Fitted, treatment: string): Warning[] {
  const changing = changingCovariates(design).map((name) => covariateName(trial.data, name));
  const others = [...new Set(changing)].filter((name) => name !== treatment).map(quoted);
  if (others.length === 0) return [];
  const [changes, it] = others.length > 1 ? ['change', 'them'] : ['changes', 'it'];
  return [
    warning(
      'changesAfterRandomisation',
      `${listSome(others)} ${changes} during follow-up, and both arms keep the paths that were observed. Whatever '${treatment}' ` +
        `does by way of ${it} is left out, so this may not be its whole effect. For that, fit with values at entry only.`,
    ),
  ];
}

export function contrastOf(fit: Fitted, column: string, options: ContrastOptions): Contrast {
  const name = covariateName(fit.trial.data, column);
  const spellings = modelCovariates(fit).filter(([, inData]) => inData === name);
  if (spellings.length === 0) {
    throw new InputError(
      `The model does not use '${name}', so changing it changes nothing. Add it to the model and fit again.`,
    );
  }
  checkNotFilledIn(fit.trial.state, name);
  const values = fittedValues(fit, name);
  const other = (given: unknown): number => 1 - Number(checkValue(fit, name, given).value);
  let { control, treated } = options;
  if (isYesNo(values)) {
    control ??= treated === undefined ? 0 : other(treated);
    treated ??= other(control);
  }
  const hasLevels = typeof values[0] === 'string';
  const otherLevel = (given: unknown): string | number | undefined =>
    values.find((level) => given === undefined || level !== checkValue(fit, name, given).value);
  const notes =
    hasLevels && control === undefined && (treated === undefined || values.length > 2)
      ? [
          `The control arm is ${fit.words.group(name, otherLevel(treated))}, as the first level. For another, name \`control\`.`,
        ]
      : [];
  if (hasLevels) control ??= otherLevel(treated);
  if (hasLevels && values.length === 2) treated ??= otherLevel(control);
  if (control === undefined || treated === undefined) {
    throw new InputError(
      `'${name}' ${hasLevels ? 'has more than two levels' : 'is not a yes/no column'}, so name the two values to compare, as in ` +
        `{ control: ${quoted(values[0])}, treated: ${quoted(values[1])} }. Its values are ${listSome(values)}.`,
    );
  }
  const levels = [control, treated].map((given) => checkValue(fit, name, given));
  if (levels[0].value === levels[1].value) {
    throw new InputError(`\`control\` and \`treated\` are both ${quoted(levels[0].value)}. Name two different values.`);
  }
  const { members, warnings } = subgroupOf(fit, options.subgroup);
  return {
    column: name,
    arms: levels.map(({ value }) => ({
      label: fit.words.group(name, value),
      sets: Object.fromEntries(spellings.map(([inModel]) => [inModel, value])),
    })),
    members,
    notes,
    warnings: [...levels.flatMap((level) => level.warnings), ...warnings, ...mediatorWarnings(fit, name)],
  };
}
