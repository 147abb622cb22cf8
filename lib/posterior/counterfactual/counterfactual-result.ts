import { formatNumber, formatPercent, plural } from '../../base/format.js';
import { oneUnit, timeInWords } from '../../trial/units.js';
import type { Comparison, CounterfactualQuantity } from './counterfactual.js';
import { inWords, shareBelow } from '../estimate.js';

/** A difference in survival is worth a warning once it has at least this probability. */
const LIKELY = 0.8;

/** A probability from draws, which never claims certainty. */
const chance = (share: number): string =>
  share > 0.99 ? 'over 99%' : share < 0.01 ? 'under 1%' : formatPercent(share);

export const whom = ({ fit, contrast: { members } }: Comparison): string =>
  members.length < fit.design.subjects.length
    ? `a subgroup of ${plural(members.length, 'participant')}`
    : `all ${plural(members.length, 'participant')}`;

/** What the comparison shows at the last time. */
export function conclusions(comparison: Comparison): string[] {
  const { fit, contrast, curves, times } = comparison;
  const last = times[times.length - 1];
  const when = timeInWords(last, fit.unit);
  const said = (quantity: CounterfactualQuantity): string => inWords(curves.at(quantity, last), curves.level);
  const [control, treated] = contrast.arms.map(({ label }) => label);
  const median = (quantity: CounterfactualQuantity): string => formatNumber(curves.at(quantity, last).median);
  return [
    `Rate ratio at ${when}: ${said('ratio')}. The probability that it is below 1 is ${chance(shareBelow(curves.draws('ratio', last), 1))}.`,
    `By then a person has on average ${median('treated')} events with ${treated}, and ${median('control')} with ${control}. ` +
      `Events prevented per 1,000 people: ${said('prevented')}.`,
    fit.design.structure.terminal
      ? `Death ends events, so these counts depend on survival too. Time alive gained by then, in ${oneUnit(fit.unit)}s: ` +
        `${said('rmstDifference')}. Ratio of event rates while alive: ${said('whileAliveRatio')}.`
      : 'This model has no death model, so these are the events of people who stay alive, and survival is not estimated.',
    `Each arm is an average over ${whom(comparison)}. Sentences and figures give posterior medians.`,
  ];
}

/** A warning where the difference in events may be due to a difference in survival. */
export function survivalWarnings({ fit, curves, times }: Comparison): string[] {
  if (!curves.has('rmstDifference')) return [];
  for (const time of times.filter((one) => one > 0).reverse()) {
    const fewer = curves.at('difference', time).median < 0;
    const shorter = shareBelow(curves.draws('rmstDifference', time), 0);
    const probability = fewer
      ? shorter
      : shareBelow(
          curves.draws('rmstDifference', time).map((gain) => -gain),
          0,
        );
    if (probability < LIKELY) continue;
    return [
      `By ${timeInWords(time, fit.unit)} the treated arm has ${fewer ? 'fewer events but also shorter' : 'more events but also longer'} ` +
        `survival (probability ${chance(probability)}). The dead have no events, so this may not be a ${fewer ? 'benefit' : 'harm'}. ` +
        `Report survival and the while-alive rate ratio, ${inWords(curves.at('whileAliveRatio', time), curves.level)}, beside it.`,
    ];
  }
  return [];
}
