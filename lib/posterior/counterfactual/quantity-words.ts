import { oneUnit } from '../../trial/units.js';
import type { CounterfactualAnswer, CounterfactualQuantity } from './counterfactual.js';

/** What a table calls each quantity. `isCausal` allows "prevented". */
export function quantityWords(
  { fit, contrast }: CounterfactualAnswer,
  isCausal: boolean,
): Record<CounterfactualQuantity, string> {
  const { events, Events } = fit.words;
  const [control, treated] = contrast.arms.map(({ label }) => label);
  const unit = oneUnit(fit.unit);
  return {
    control: `Mean ${events}, ${control}`,
    treated: `Mean ${events}, ${treated}`,
    difference: `Difference in mean ${events}`,
    ratio: 'Marginal rate ratio',
    prevented: `${isCausal ? `${Events} prevented` : `Fewer ${events}`} per 1,000 people`,
    survivalControl: `Share alive, ${control}`,
    survivalTreated: `Share alive, ${treated}`,
    survivalDifference: 'Difference in share alive',
    rmstControl: `Mean ${unit}s alive, ${control}`,
    rmstTreated: `Mean ${unit}s alive, ${treated}`,
    rmstDifference: `Difference in mean ${unit}s alive`,
    whileAliveControl: `${Events} per ${unit} alive, ${control}`,
    whileAliveTreated: `${Events} per ${unit} alive, ${treated}`,
    whileAliveRatio: 'While-alive rate ratio',
  };
}
