// The arms as they were observed.
import type { History } from '../../trial/data.js';
import type { Members } from '../checks/splits.js';
import { fittedValues } from '../covariates.js';
import type { Fitted } from '../fitted.js';
import type { Contrast } from './contrast.js';

/** A number with more values than this is a measurement, and those who happen to share one are no arm. */
const MOST_ARMS = 7;

/** Those among `members` who had each of the two values; undefined unless the column puts them in two arms for good. */
export function observedArms(
  fit: Fitted,
  { column, arms }: Contrast,
  members: readonly number[],
): Members[] | undefined {
  const { kind, varying } = fit.trial.data.covariates[column];
  if (varying || (kind === 'number' && fittedValues(fit, column).length > MOST_ARMS)) return undefined;
  const { participants } = fit;
  const observed = arms.map(({ label, sets }) => {
    const [value] = Object.values(sets);
    return {
      group: String(value),
      label,
      members: members.filter((i) => participants[i].covariates[column] === value),
    };
  });
  return observed.every((arm) => arm.members.length > 0) ? observed : undefined;
}

/** The histories of some subjects from a time on, of those who were alive and followed after it. */
export function historiesFrom({ design }: Fitted, members: readonly number[], from: number): History[] {
  return members.flatMap((i): History | [] => {
    const history = design.subjects[i];
    const { entry = 0, followUp, eventTimes, atRisk } = history;
    if (entry >= from) return history;
    if (followUp <= from) return [];
    return {
      ...history,
      entry: from,
      eventTimes: eventTimes.filter((time) => time > from),
      atRisk: atRisk.filter(([, stop]) => stop > from).map(([start, stop]) => [Math.max(start, from), stop]),
    };
  });
}
