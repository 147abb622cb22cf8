// What a function shows when it is run again with other values, which serves where its source cannot be seen.
import type { Participant, TrialData } from '../data.js';

/** Runs the function for one participant, with some values replaced. */
export type Rerun = (one: Participant, changes: Record<string, unknown>) => unknown;

/** What a `Rerun` gives when the function throws. */
export const FAILED = Symbol('failed');

/** Nothing equals it, and sums and comparisons all but take it for 0. */
const TINY = 1e-300;

/** Between them, these pass for null in every sum, comparison, condition and piece of text. */
const LIKE_NULL = { number: [0, TINY, -TINY], categorical: ['null', ''] };

const same = (a: unknown, b: unknown): boolean =>
  Object.is(a, b) || (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) < Math.sqrt(TINY));

/** Not null, but turned into a number or text exactly as null is, and it tells when that happens. */
function decoy(): { value: object; converted: boolean } {
  const state = { converted: false, value: { [Symbol.toPrimitive]: () => ((state.converted = true), null) } };
  return state;
}

/**
 * Makes the test of whether a function gives a missing value an answer of its own: one that it gives to nothing that
 * null could be mistaken for. Only a test for null can do that.
 */
export function ownAnswerTest(
  data: TrialData,
  rerun: Rerun,
): (one: Participant, name: string, answer: unknown) => boolean {
  const typical = Object.keys(data.covariates).map((name) => {
    const someone = data.participants.find(({ covariates }) => covariates[name] !== null);
    return [name, someone?.covariates[name] ?? 1] as const;
  });

  return (one, name, answer) => {
    const standsOut = (others: Record<string, unknown>): boolean => {
      const gives = (value: unknown): boolean => same(rerun(one, { ...others, [name]: value }), answer);
      if (LIKE_NULL[data.covariates[name].kind].some(gives)) return false;
      const fake = decoy();
      // A function that draws random numbers stands out by chance, and does not repeat itself.
      return !(gives(fake.value) && fake.converted) && gives(null);
    };
    if (standsOut({})) return true;
    // Another missing value may be enough for the same answer, and hide the test of this one.
    const others = typical.filter(([other]) => other !== name && one.covariates[other] === null);
    return others.length > 0 && standsOut(Object.fromEntries(others));
  };
}

/** Whether anyone's answer depends on a column. `{ ...p }` reads them all, and may use few. */
export function dependsOn(data: TrialData, rerun: Rerun, name: string, answers: unknown[]): boolean {
  return data.participants.some((one, i) => {
    const fake = decoy();
    const differs = (value: unknown): boolean => !same(rerun(one, { [name]: value }), answers[i]);
    return differs(fake.value) || fake.converted || differs(one.covariates[name] === null ? 1 : null);
  });
}

/** Whether levels that differ only in letter case get one answer, as from a function that mends them. */
export function foldsCase(data: TrialData, rerun: Rerun, name: string, answers: unknown[]): boolean {
  const first = new Map<string, string>();
  let pairs = 0;
  for (const [i, one] of data.participants.entries()) {
    const level = one.covariates[name];
    if (typeof level !== 'string') continue;
    const other = first.get(level.toLowerCase()) ?? level;
    first.set(level.toLowerCase(), other);
    if (other === level) continue;
    if (!same(rerun(one, { [name]: other }), answers[i])) return false;
    pairs++;
  }
  return pairs > 0;
}
