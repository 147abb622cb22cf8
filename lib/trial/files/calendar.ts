// A file's dates have no time zone. They become ISO text, since a `Date` would be read in the machine's zone.

export const DAY = 86_400_000;

/** Where SAS and Stata count from. */
export const START_OF_1960 = Date.UTC(1960, 0, 1);

/** The date, with its time of day if it has one, of so many milliseconds since 1970. */
export function dateText(milliseconds: number): string {
  const date = new Date(Math.round(milliseconds));
  if (Number.isNaN(+date)) return 'a date out of range';
  return date.toISOString().replace('T00:00:00.000Z', '');
}

/** A time of day or a duration as 36:00:00, which cannot pass for a number in the trial's unit. */
export function clockText(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return (seconds < 0 ? '-' : '') + parts.map((part) => String(part).padStart(2, '0')).join(':');
}
