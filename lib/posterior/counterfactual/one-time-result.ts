// The words that subgroups and the tipping point share.
import type { Warning } from '../../base/warning.js';
import { timeInWords } from '../../trial/units.js';
import { Counterfactual } from './counterfactual-result.js';
import type { OneTime } from './one-time.js';

export const armsInWords = ({ overall: { contrast } }: OneTime): string =>
  `${contrast.arms[1].label} (treated) against ${contrast.arms[0].label} (control)`;

/** "by 2 years" or, after late entry, "from 70 years to 80 years". */
export function spanInWords({ overall: { fit, curves }, time }: OneTime): string {
  const [from, to] = [curves.times[0], time].map((one) => timeInWords(one, fit.unit));
  return curves.times[0] > 0 ? `from ${from} to ${to}` : `by ${to}`;
}

export const whomInWords = ({ overall }: OneTime): string =>
  `The averages are over ${overall.population ? 'the population from which the participants came' : 'these participants'}, ` +
  'and are effects of the treatment only if it was randomised.';

/** Whatever puts the counterfactual in doubt does the same for what is built on it. */
export const doubtsOf = ({ overall }: OneTime): Warning[] => new Counterfactual(overall).doubts;
