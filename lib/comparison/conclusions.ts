import { listSome } from '../base/format.js';
import { namesOf, type Entry, type Interval } from './entry.js';

function conclusion({ lower, upper }: Interval, none: number): string {
  return lower > none ? `lies above ${none}` : upper < none ? `lies below ${none}` : `includes ${none}`;
}

/** The quantities whose interval is not on the same side of no effect in every fit, each with a sentence. */
export function changedConclusions(entries: Entry[]): { name: string; sentence: string }[] {
  const changes = (kind: 'slopes' | 'ratios', none: number) =>
    namesOf(entries, kind).flatMap((name) => {
      const camps = new Map<string, string[]>();
      for (const entry of entries) {
        const interval = entry[kind].find((one) => one.name === name);
        if (!interval || Number.isNaN(interval.lower + interval.upper)) continue;
        const side = conclusion(interval, none);
        camps.set(side, [...(camps.get(side) ?? []), entry.label]);
      }
      const sides = [...camps].map(([side, labels]) => `${side} under ${listSome(labels)}`);
      return camps.size > 1
        ? { name, sentence: `The conclusion on ${name} changes: its interval ${sides.join('; it ')}.` }
        : [];
    });
  return [...changes('ratios', 1), ...changes('slopes', 0)];
}
