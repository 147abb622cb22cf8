/** A number with `digits` significant figures, never rounding the whole part away. Whole numbers stay whole. */
export function formatNumber(value: number, digits = 3): string {
  if (Number.isNaN(value)) return 'NA';
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '-∞';
  if (value === 0) return '0';
  const size = Math.abs(Number(value.toPrecision(digits)));
  if (size < 1e-4 || size >= 1e12) return value.toExponential(digits - 1);
  const decimals = Number.isInteger(value) ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(size)));
  return value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** A share as a percentage: 0.257 is "26%", or "25.7%" with one decimal. */
export const formatPercent = (share: number, decimals = 0): string =>
  Number.isNaN(share) ? 'NA' : `${(100 * share).toFixed(decimals)}%`;

/** The level of an interval, or a percentile, with all its digits: 0.975 is "97.5%". */
export const formatLevel = (level: number): string => `${Number((100 * level).toPrecision(10))}%`;

/** A probability from draws, which never claims certainty. */
export const formatChance = (share: number): string =>
  share > 0.99 ? 'over 99%' : share < 0.01 ? 'under 1%' : formatPercent(share);

/** A p-value or a probability, which rounding must not turn into 0 or 1: "0.042", "<0.001". */
export function formatProbability(p: number, decimals = 3): string {
  if (Number.isNaN(p)) return 'NA';
  const least = Number(`1e-${decimals}`);
  if (p < least) return `<${least.toFixed(decimals)}`;
  return p > 1 - least ? `>${(1 - least).toFixed(decimals)}` : p.toFixed(decimals);
}

/** An estimate with its interval: "0.812 (95% interval 0.660 to 0.981)". */
export function formatInterval(estimate: number, lower: number, upper: number, level = 0.95): string {
  return `${formatNumber(estimate)} (${formatLevel(level)} interval ${formatNumber(lower)} to ${formatNumber(upper)})`;
}

/** At most ten items, then how many more there are: "a, b, c and 4 more". */
export function listSome(items: Iterable<string | number>, most = 10): string {
  const all = [...items];
  const head = all.slice(0, most).join(', ');
  return all.length > most ? `${head} and ${formatNumber(all.length - most)} more` : head;
}

/** A count with its noun: "1 death", "5,419 participants". */
export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatNumber(count)} ${count === 1 ? one : many}`;

/** Breaks text at spaces into lines no wider than `width`, in characters unless `measure` says otherwise. */
export function wrap(text: string, width: number, measure = (line: string): number => line.length): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.length - 1;
    if (last >= 0 && measure(`${lines[last]} ${word}`) <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
