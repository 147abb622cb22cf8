import { formatNumber } from '../display/format.js';
import type { TimeUnit } from '../trial/data.js';

/** "year", or "time unit". */
export const oneUnit = (unit: TimeUnit | null): string => unit?.slice(0, -1) ?? 'time unit';

/** "3 years", or "time 3". */
export function timeInWords(time: number, unit: TimeUnit | null): string {
  const number = formatNumber(time)
    .replace(/(\.\d*?)0+$/, '$1')
    .replace(/\.$/, '');
  return unit ? `${number} ${time === 1 ? oneUnit(unit) : unit}` : `time ${number}`;
}

export const timeAxis = (unit: TimeUnit | null, what = 'Time since entry'): string =>
  unit ? `${what} (${unit})` : what;
