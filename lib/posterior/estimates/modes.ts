import { formatNumber, formatPercent } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { pooled } from '../../math/convergence.js';
import { twoModes } from '../../math/density.js';
import type { Fitted } from '../fitted.js';
import { slopeNames } from '../parameters.js';

/** One warning for the slopes whose posterior has two modes, which a mean and an interval would hide. */
export function modeWarnings(fit: Fitted): Warning[] {
  const found = slopeNames(fit.design).flatMap((name) => {
    const modes = twoModes(pooled(fit.reported.get(name)!));
    return modes ? { name, ...modes } : [];
  });
  if (found.length === 0) return [];
  const sentences = found.map(({ name, peaks, shareOfFirst }) => {
    const [first, second] = peaks.map((peak) => formatNumber(peak, 2));
    return `${name} has two modes, near ${first} (${formatPercent(shareOfFirst)} of the draws) and near ${second}.`;
  });
  const ofEvents = slopeNames(fit.design, ['recurrent', 'zero']);
  const cause =
    fit.design.zero.columns.length > 0 && found.some(({ name }) => ofEvents.includes(name))
      ? ' The data may not tell an effect on the event rate from an effect on being susceptible.'
      : '';
  return [
    warning(
      'twoModes',
      `${sentences.join(' ')} A mean describes neither mode.${cause} Report counterfactual() rather than such a slope.`,
    ),
  ];
}
