// Both are rounded down, so that a value never seems to be on the wrong side of its limit.
import { formatNumber } from '../../base/format.js';

export const formatRhat = (rhat: number): string =>
  Number.isFinite(rhat) ? (Math.floor(1000 * rhat) / 1000).toFixed(3) : formatNumber(rhat);

export const formatEss = (ess: number): string => formatNumber(Math.floor(ess));
