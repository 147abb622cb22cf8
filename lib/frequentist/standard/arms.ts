// Which participants are compared: the two arms, as they were observed.
import { didYouMean, quoted } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { isYesNo } from '../../posterior/covariates.js';
import { yesNo } from '../../trial/cells/words.js';
import { distinctValues } from '../../trial/covariates.js';
import type { TrialData } from '../../trial/data.js';
import { codeFor, type Labels } from '../../trial/labels.js';
import { matchName } from '../../trial/names.js';

export type ArmValue = string | number;

function matched(name: string, values: ArmValue[], given: unknown): ArmValue {
  const texts = values.map(String);
  const asYesNo = typeof values[0] === 'string' || isYesNo(values) ? yesNo(given as string) : undefined;
  const text = matchName(String(given), texts) ?? matchName(String(asYesNo), texts);
  if (text !== undefined) return values[texts.indexOf(text)];
  const hint = typeof values[0] === 'string' ? didYouMean(String(given), texts) : '';
  throw new InputError(`Nobody has ${quoted(given)} as their '${name}'.${hint} Its values are ${listSome(values)}.`);
}

/** The column's value in the control arm, then in the treated arm. Control is the first value unless it is named. */
export function armValues(
  data: TrialData,
  labels: Labels | undefined,
  name: string,
  named: { control?: unknown; treated?: unknown },
): ArmValue[] {
  if (data.covariates[name].varying) {
    throw new InputError(
      `'${name}' changes over time, and the standard analyses compare arms that are fixed. Name the arm as randomised.`,
    );
  }
  const values = distinctValues(
    data.covariates[name],
    data.participants.map((one) => one.covariates[name]),
  );
  if (values.length < 2)
    throw new InputError(`'${name}' is ${quoted(values[0])} for everyone, so there are no arms to compare.`);
  const valueOf = (given: unknown): ArmValue | undefined =>
    given === undefined ? undefined : matched(name, values, codeFor(labels, name, given));
  const asTreated = valueOf(named.treated);
  const control = valueOf(named.control) ?? values.find((value) => value !== asTreated)!;
  if (asTreated === undefined && values.length > 2) {
    throw new InputError(
      `'${name}' has more than two values, so name the two to compare with \`control\` and \`treated\`. ` +
        `Its values are ${listSome(values)}.`,
    );
  }
  const treated = asTreated ?? values.find((value) => value !== control)!;
  if (control === treated)
    throw new InputError(`\`control\` and \`treated\` are both ${quoted(control)}. Name two different values.`);
  return [control, treated];
}
