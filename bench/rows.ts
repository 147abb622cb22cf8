// STRIDE-like trials as files with more rows a person. Each holds the same people and outcomes as the plain one.
import { appendFileSync, writeFileSync } from 'node:fs';
import type { Columns, Trial } from '../lib/index.js';
import { Random } from '../lib/math/random.js';
import type { Participant } from '../lib/trial/data.js';
import { countUpTo } from '../lib/trial/estimators.js';

interface Layout {
  /** Where a person's rows end, ascending. */
  stops(person: Participant): number[];
  reading: Columns;
}

const DIARY_PAGES = 36;

export const LAYOUTS = {
  plain: { stops: ({ eventTimes, followUp }) => [...eventTimes, followUp], reading: {} },
  // About a month each. No two people's pages end together, which leaves the likelihood no sums to share.
  diary: {
    stops: ({ followUp }) => Array.from({ length: DIARY_PAGES }, (_, page) => (followUp * (page + 1)) / DIARY_PAGES),
    reading: { count: 'event' },
  },
  yearly: {
    stops: ({ eventTimes, followUp }) =>
      [...eventTimes, ...[1, 2, 3].filter((year) => year < followUp), followUp].sort((a, b) => a - b),
    reading: { varying: ['score'] },
  },
} satisfies Record<string, Layout>;

export type LayoutName = keyof typeof LAYOUTS;

export const rowsFile = (layout: LayoutName, participants: number): string => `out/${layout}-${participants}.csv`;

/** `score` is measured anew each year in the `yearly` layout, and once in the others. */
export function writeRows(layout: LayoutName, { data: { participants, covariates } }: Trial): void {
  const path = rowsFile(layout, participants.length);
  const random = new Random('score');
  const linesOf = (person: Participant): string[] => {
    const { id, cluster, eventTimes, died } = person;
    const scores = [0, 1, 2, 3].map(() => random.normal().toFixed(2));
    const fixed = Object.keys(covariates).map((name) => person.covariates[name]);
    return LAYOUTS[layout].stops(person).map((stop, k, stops) => {
      const start = stops[k - 1] ?? 0;
      const events = countUpTo(eventTimes, stop) - countUpTo(eventTimes, start);
      const death = +(died && k === stops.length - 1);
      const score = scores[layout === 'yearly' ? Math.floor(start) : 0];
      return `${[id, cluster, start.toPrecision(8), stop.toPrecision(8), events, death, score, ...fixed].join()}\n`;
    });
  };
  writeFileSync(path, `id,cluster,start,stop,event,death,score,${Object.keys(covariates).join()}\n`);
  for (let from = 0; from < participants.length; from += 1000)
    appendFileSync(
      path,
      participants
        .slice(from, from + 1000)
        .flatMap(linesOf)
        .join(''),
    );
}
