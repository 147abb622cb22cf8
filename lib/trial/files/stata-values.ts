// What the bytes of one value in a Stata file mean.
import { dateText, DAY, START_OF_1960 } from './calendar.js';
import { remembering } from './remember.js';

export const WIDTHS = { byte: 1, int: 2, long: 4, float: 4, double: 8 };
export type NumberType = keyof typeof WIDTHS;

/** The 27 highest values of each type are missing: `.`, then `.a` to `.z`. */
const missing = (rank: number): string | null =>
  rank >= 1 && rank <= 26 ? `.${String.fromCharCode(96 + rank)}` : null;

const wholeOr = (value: number, firstMissing: number): number | string | null =>
  value < firstMissing ? value : missing(value - firstMissing);

/** The shortest decimal that a float stands for: 0.1, where its bits say 0.100000001. */
function asTyped(float: number): number {
  if (Number.isInteger(float)) return float;
  for (let digits = 6; digits < 9; digits++) {
    const value = Number(float.toPrecision(digits));
    if (Math.fround(value) === float) return value;
  }
  return float;
}

export function numberAt(view: DataView, at: number, type: NumberType, littleEndian: boolean): number | string | null {
  switch (type) {
    case 'byte':
      return wholeOr(view.getInt8(at), 101);
    case 'int':
      return wholeOr(view.getInt16(at, littleEndian), 32_741);
    case 'long':
      return wholeOr(view.getInt32(at, littleEndian), 2_147_483_621);
    case 'float': {
      const bits = view.getInt32(at, littleEndian);
      return bits < 0x7f000000 ? asTyped(view.getFloat32(at, littleEndian)) : missing((bits - 0x7f000000) >> 11);
    }
    case 'double': {
      const highBits = view.getInt32(littleEndian ? at + 4 : at, littleEndian);
      return highBits < 0x7fe00000 ? view.getFloat64(at, littleEndian) : missing((highBits - 0x7fe00000) >> 8);
    }
  }
}

/** The months that began just after a leap second, as year and month. */
const LEAP_SECONDS = [
  197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307, 198507, 198801,
  199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901, 201207, 201507, 201701,
].map((month) => Date.UTC(Math.floor(month / 100), (month % 100) - 1));

const withoutLeapSeconds = (milliseconds: number): number =>
  LEAP_SECONDS.reduce((time, leap) => (time >= leap + 1000 ? time - 1000 : time), milliseconds);

const PERIODS_A_YEAR: Record<string, number> = { w: 52, m: 12, q: 4, h: 2 };

/** Only its format says that a number counts days or milliseconds from 1960. A month is no date, and reads 2024m1. */
export function meaningOf(format: string): ((value: number) => string) | undefined {
  const kind = /^%-?(?:t([dcCwmqh])|d)/.exec(format);
  if (!kind) return undefined;
  const unit = kind[1] ?? 'd';
  if (unit === 'd') return remembering((days) => dateText(START_OF_1960 + DAY * days));
  if (unit === 'c') return remembering((milliseconds) => dateText(START_OF_1960 + milliseconds));
  if (unit === 'C') return remembering((milliseconds) => dateText(withoutLeapSeconds(START_OF_1960 + milliseconds)));
  return remembering((periods) => {
    const years = Math.floor(periods / PERIODS_A_YEAR[unit]);
    return `${1960 + years}${unit}${periods - years * PERIODS_A_YEAR[unit] + 1}`;
  });
}
