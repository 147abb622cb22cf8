import type { TimeUnit } from './data.js';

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

/** A few round times in (from, to]: whole years where the unit has them and the span is long enough. */
export function roundTimes(unit: TimeUnit | null, from: number, to: number): number[] {
  const perYear = { days: 365, weeks: 52, months: 12, years: 1 }[unit ?? 'years'];
  const base = to - from >= 2 * perYear ? perYear : 1;
  const rough = (to - from) / base / 6;
  const step =
    base * [1, 2, 5, 10].map((k) => k * Number(`1e${Math.floor(Math.log10(rough))}`)).find((one) => one >= rough)!;
  const whole = base > 1 || to - from >= 3 ? Math.max(step, base) : step;
  const first = Math.floor(from / whole) + 1;
  const times = Array.from({ length: 7 }, (_, k) => Number(((first + k) * whole).toPrecision(12)));
  return times.filter((time) => time > from && time <= to);
}
