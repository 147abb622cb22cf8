import { plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { participantsHave, whom } from '../names.js';
import type { SourceTable } from '../files/source-table.js';

/** What is left out, or would be. */
export interface Loss {
  rows: number;
  events: number;
  deaths: number;
}

function lossInWords({ rows, events, deaths }: Loss): string {
  if (rows <= events && deaths === 0) return plural(events, 'event');
  const held = [events > 0 && plural(events, 'event'), deaths > 0 && plural(deaths, 'death')].filter(Boolean);
  return `${plural(rows, 'row')}, with ${held.join(' and ') || 'no event or death'}`;
}

/** What can be amiss in a participant's rows: what they have, and what to do or what was done. LOSS says how much. */
const ERRORS = {
  negative: ['a time before entry', 'Times count from entry and cannot be negative: correct them, or check `origin`.'],
  beforeEntry: [
    'a record before entry',
    "Correct the times, check `origin`, or set `eventsBeforeEntry: 'drop'`, which leaves out LOSS.",
  ],
  negativeGap: ['a negative gap', 'A gap is the time since the row before: correct it.'],
  backwards: ['an interval that stops before it starts', 'Correct the times, or check `start` and `stop`.'],
  endsBeforeEvent: ['an episode that ends before it starts', 'Correct the times, or check `events.end`.'],
  noTime: ['an event with no time', "Fill it in, or set `eventsWithoutTime: 'drop'`, which leaves out LOSS."],
  noEnd: ['no end of follow-up', 'Fill it in. If it is their date of death, name their entry date with `origin`.'],
  twoClusters: [
    'rows in more than one cluster',
    'Correct the cluster, or check that `cluster` names the right column.',
  ],
  noCluster: ['no cluster', 'Fill it in, or set `cluster: null` to do without clusters.'],
  twoOrigins: ['more than one entry date', 'Correct the dates, or check that `origin` names the right column.'],
  twoDeaths: ['more than one date of death', 'Correct the dates, or check that `death.date` names the right column.'],
  noOrigin: ['no entry date', 'Fill it in, or check that `origin` names the right column.'],
  repeated: [
    'more than one row',
    'With `events`, this table has one row for each participant. Say with `where` which rows those are, ' +
      'or if it holds the events too, name the same file as `events`, and their time with `events.time`.',
  ],
  overlap: [
    'intervals that overlap',
    'Check that no row is there twice, and that `start` and `stop` count from entry and not from the last event.',
  ],
  countInNoTime: [
    'a count of events in an interval of no length',
    'A count covers the time since `start`, or since the row before. Check that no row is there twice.',
  ],
  eventAfterDeath: [
    'an event after their death',
    "Correct the times, check that `death` names the right column, or set `eventsAfterEnd: 'drop'`, which leaves out LOSS.",
  ],
  eventAfterEnd: [
    'an event after the end of their follow-up',
    "Correct the times, or set `eventsAfterEnd: 'drop'`, which leaves out LOSS.",
  ],
  aliveAfterDeath: [
    'follow-up after their death',
    "Correct the times, check that `death` names the right column, or set `eventsAfterEnd: 'drop'`, which leaves out LOSS.",
  ],
} as const;

const WARNINGS = {
  noFollowUp: ['no follow-up', 'They are left out: LOSS.'],
  dropped: ['records after their death or the end of their follow-up', 'Those records are left out: LOSS.'],
  droppedBefore: ['records before entry', 'Those records are left out: LOSS.'],
  droppedUntimed: ['events with no time', 'Those are left out: LOSS.'],
  lateEntry: [
    'a first interval that starts after time 0',
    'Events count only while at risk, but survival is not corrected for late entry. If that is when they were first seen alive, set `lateEntry: true`.',
  ],
  uncounted: ['follow-up that no count covers', 'They are not at risk of an event in that time.'],
  countCutShort: ['a count whose interval runs past the end of their follow-up', 'It is taken to stop there.'],
  deathOnEveryRow: ['death marked on every row', 'They are taken to have died at the end of their follow-up.'],
  diedBeforeEnd: ['a date of death before the end of their follow-up', 'It ends at their death.'],
  diedAfterEnd: [
    'a date of death after the end of their follow-up',
    'They died then, and are not at risk of an event in between. Survival is too low unless all the others were followed for death as long.',
  ],
  noEndRow: ['no row for the end of follow-up', 'It is taken to end at their last event, which overstates the rate.'],
  firstEventOnly: [
    'an event on their only row',
    'Everyone has one row, so this is a time to the first event, at which follow-up ends.',
  ],
  endsAtVisit: ['an event on their last row', 'The rows look like visits, so their follow-up ends at that one.'],
  sameTime: ['two events at the same time', 'Both count: check that no row is there twice.'],
  sameDay: [
    'a time of day on a first or last day that has none, or the other way round',
    'The record is taken to be at their entry or at their end, and counts.',
  ],
  openEpisode: [
    'an episode with no end',
    'They are at risk again at once. If it was still going on, give it the end of their follow-up.',
  ],
  inEpisode: ['an event before the last episode had ended', 'Both count. If it is the same episode, join its rows.'],
} as const;

export type Finding = keyof typeof ERRORS | keyof typeof WARNINGS;

/** Records a finding about the participant at hand, at one row of the participants' table unless another is named. */
export type Found = (finding: Finding, row: number | undefined, more?: { table?: SourceTable; loss?: Loss }) => void;

/** Gathers findings over all participants, so that one message names everyone with the same fault. */
export class Findings {
  readonly #found = new Map<Finding, { ids: string[]; table: SourceTable; row: number; loss: Loss }>();

  constructor(readonly table: SourceTable) {}

  about(id: string): Found {
    return (finding, row = Infinity, { table = this.table, loss } = {}) => {
      const entry = this.#found.get(finding) ?? { ids: [], table, row, loss: { rows: 0, events: 0, deaths: 0 } };
      this.#found.set(finding, entry);
      if (entry.ids.at(-1) !== id) entry.ids.push(id);
      if (table === entry.table) entry.row = Math.min(entry.row, row);
      if (loss) for (const key of ['rows', 'events', 'deaths'] as const) entry.loss[key] += loss[key];
    };
  }

  /** What is impossible. */
  errors(): Warning[] {
    return this.#messages(ERRORS);
  }

  warnings(): Warning[] {
    return this.#messages(WARNINGS);
  }

  #messages(kinds: Partial<Record<Finding, readonly [string, string]>>): Warning[] {
    return Object.entries(kinds).flatMap(([finding, [what, wayOut]]) => {
      const entry = this.#found.get(finding as Finding);
      if (!entry) return [];
      const { ids, table, row, loss } = entry;
      return warning(
        finding,
        `${table.source}: ${participantsHave(ids.length)} ${what}`,
        whom(ids, row === Infinity ? undefined : table.place(row)),
        `. ${wayOut.replace('LOSS', lossInWords(loss))}`,
      );
    });
  }
}
