// Who in the treated arm left early.
import { InputError } from '../../base/input-error.js';
import type { Warning } from '../../base/warning.js';
import { yesNo } from '../../trial/cells/words.js';
import { pathOf } from '../../trial/covariates.js';
import type { Participant } from '../../trial/data.js';
import { idList, participantsHave } from '../../trial/names.js';
import { checkUsable, covariateName } from '../../trial/use-columns.js';
import type { Contrast } from '../counterfactual/contrast.js';
import type { Fitted } from '../fitted.js';

export interface Withdrawals {
  /** The treated arm as it was observed, as indexes into the design's subjects. */
  arm: number[];
  /** Those of them who count as having withdrawn. */
  marked: number[];
  /** The column that says so; without one, everyone who is censored early does. */
  column?: string;
  warnings: Warning[];
}

function treatedArm({ participants }: Fitted, { column, arms }: Contrast): number[] {
  const [value] = Object.values(arms[1].sets);
  if (participants.some((one) => new Set(pathOf(one, column)).size > 1)) {
    throw new InputError(
      `'${column}' changes over time, so there is no treated arm to withdraw from. Fit the arm as it was randomised.`,
    );
  }
  const arm = [...participants.keys()].filter((i) => participants[i].covariates[column] === value);
  if (arm.length > 0) return arm;
  throw new InputError(
    `Nobody has ${arms[1].label}, so there is no treated arm to withdraw from. Name one that the trial has.`,
  );
}

export function withdrawalsOf(fit: Fitted, contrast: Contrast, withdrew: string | undefined): Withdrawals {
  const arm = treatedArm(fit, contrast);
  if (withdrew === undefined) return { arm, marked: arm, warnings: [] };
  const { participants, trial } = fit;
  const column = covariateName(trial.data, withdrew);
  const warnings = checkUsable(trial.state, column);
  // A column that changes over time says so on the last row.
  const answerOf = (one: Participant): 0 | 1 | undefined => yesNo(pathOf(one, column).at(-1)!);
  const unclear = arm.map((i) => participants[i]).filter((one) => answerOf(one) === undefined);
  if (unclear.length > 0) {
    throw new InputError(
      `'${column}' must say yes or no to whether someone withdrew, and in the treated arm ${participantsHave(unclear.length)} ` +
        `another value or none ${idList(unclear.map(({ id }) => id))}. Make a yes/no column with trial.derive, and fit that trial.`,
    );
  }
  return { arm, marked: arm.filter((i) => answerOf(participants[i]) === 1), column, warnings };
}

/** Those who were last seen alive before this time, and so have events that nobody saw. */
export const leftBefore = ({ design }: Fitted, { marked }: Withdrawals, time: number): number[] =>
  marked.filter((i) => !design.subjects[i].died && design.subjects[i].followUp < time);
