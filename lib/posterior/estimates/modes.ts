import { formatNumber, formatPercent } from '../../base/format.js';
import { pooled } from '../../math/convergence.js';
import { twoModes } from '../../math/density.js';
import type { Fitted } from '../fitted.js';
import { slopeNames } from '../parameters.js';

/** One warning for the slopes whose posterior has two modes, which a mean and an interval would hide. */
export function modeWarnings(fit: Fitted): string[] {
  const found = slopeNames(fit.design).flatMap((name) => {
    const modes = twoModes(pooled(fit.reported.get(name)!));
    if (!modes) return [];
    const [first, second] = modes.peaks.map((peak) => formatNumber(peak, 2));
    return `${name} has two modes, near ${first} (${formatPercent(modes.shareOfFirst)} of the draws) and near ${second}.`;
  });
  if (found.length === 0) return [];
  const cause =
    fit.design.zero.columns.length > 0 && found.some((sentence) => !sentence.startsWith('terminal'))
      ? ' The data may not tell an effect on the event rate from an effect on being susceptible.'
      : '';
  return [
    `${found.join(' ')} A mean describes neither mode.${cause} Report counterfactual() rather than such a slope.`,
  ];
}
