// A counterfactual as a user gets it: set beside the data. Simulation studies take `counterfactual` alone.
import { Estimators } from '../../trial/estimators.js';
import { headlineTime, supportedUntil } from '../../trial/headline-time.js';
import type { Members } from '../checks/splits.js';
import type { Fitted } from '../fitted.js';
import { agreement, type Agreement } from './agreement.js';
import { imbalances, type Imbalance } from './balance.js';
import { counterfactual, type CounterfactualAnswer, type CounterfactualOptions } from './counterfactual.js';
import { historiesFrom, observedArms } from './observed.js';

export interface CheckedAnswer extends CounterfactualAnswer {
  /** The one of `times` that the sentences are about. */
  headline: number;
  /** The last time at which enough of each arm are at risk. */
  supported: number;
  /** Those whom the result is about: control and treated as they were observed or, failing that, all together. */
  observed: { label: string; estimators: Estimators }[];
  /** Only where the arms were observed. */
  agreement?: Agreement;
  imbalances: Imbalance[];
}

const together = (members: number[]): Members[] => [{ group: 'all', label: 'All', members }];

export async function checkedCounterfactual(
  fit: Fitted,
  column: string,
  options: CounterfactualOptions = {},
): Promise<CheckedAnswer> {
  let answer = await counterfactual(fit, column, options);
  const { contrast, times } = answer;
  const [from] = answer.curves.times;
  // A subgroup keeps the whole trial's headline time, so that the two can be compared.
  const everyone = fit.design.subjects.map((_, i) => i);
  const inTrial = (observedArms(fit, contrast, everyone) ?? together(everyone)).map(({ members }) =>
    historiesFrom(fit, members, from),
  );
  const byDefault = options.times === undefined ? headlineTime(inTrial, fit.unit, times) : from;
  const headline = byDefault > from ? byDefault : times.at(-1)!;
  if (!times.includes(headline))
    answer = await counterfactual(fit, column, { ...options, times: [headline, ...times] });

  const arms = observedArms(fit, contrast, contrast.members);
  const observed = (arms ?? together(contrast.members)).map(({ label, members }) => ({
    label,
    estimators: new Estimators(historiesFrom(fit, members, from)),
  }));
  const supported = supportedUntil(inTrial);
  const beside = { ...answer, headline, supported, observed };
  if (!arms) return { ...beside, imbalances: [] };
  const question = { column: contrast.column, arms, time: Math.min(headline, supported) };
  return {
    ...beside,
    agreement: await agreement(fit, question, options),
    imbalances: imbalances(fit, contrast.column, arms),
  };
}
