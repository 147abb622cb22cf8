import { formatNumber, formatPercent } from '../display/format.js';
import { pooled } from '../math/convergence.js';
import { twoModes } from '../math/density.js';
import type { Fitted } from './fitted.js';
import { slopeNames } from './parameters.js';

/** A warning for each slope whose posterior has two modes, which a mean and an interval would hide. */
export function modeWarnings(fit: Fitted): string[] {
  return slopeNames(fit.design).flatMap((name) => {
    const modes = twoModes(pooled(fit.reported.get(name)!));
    if (!modes) return [];
    const [first, second] = modes.peaks.map((peak) => formatNumber(peak, 2));
    const cause =
      fit.design.zero.columns.length > 0 && !name.startsWith('terminal')
        ? ' The data may not tell an effect on the event rate from an effect on being susceptible.'
        : '';
    return (
      `${name} has two modes, near ${first} (${formatPercent(modes.shareOfFirst)} of the draws) and near ${second}, ` +
      `so its mean describes neither.${cause} Report counterfactual() rather than this slope.`
    );
  });
}
