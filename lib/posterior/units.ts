import type { TimeUnit } from '../trial/data.js';

/** "year", or "time unit". */
export const oneUnit = (unit: TimeUnit | null): string => unit?.slice(0, -1) ?? 'time unit';

/** A time as it was most likely typed: 2.5, not 2.50. */
export const formatTime = (time: number): string =>
  time.toLocaleString('en-US', { maximumSignificantDigits: time < 1000 ? 4 : 6 });

/** "3 years", or "time 3". */
export function timeInWords(time: number, unit: TimeUnit | null): string {
  const number = formatTime(time);
  return unit ? `${number} ${time === 1 ? oneUnit(unit) : unit}` : `time ${number}`;
}
