import { InputError } from '../../base/input-error.js';
import { warning, withIds, type Warning } from '../../base/warning.js';
import { participantsHave, whom } from '../names.js';
import type { SourceTable, Warn } from '../files/source-table.js';

/** What can be amiss in a participant's rows: what they have, and what to do or what was done. */
const ERRORS = {
  negative: ['a time before entry', 'Times count from entry and cannot be negative: correct them, or check `origin`.'],
  backwards: ['an interval that stops before it starts', 'Correct the times, or check `start` and `stop`.'],
  twoClusters: [
    'rows in more than one cluster',
    'Correct the cluster. If ids start again in each cluster, give everyone an id of their own.',
  ],
  noCluster: ['no cluster', 'Fill it in, or set `cluster: null` to do without clusters.'],
  twoOrigins: ['more than one entry date', 'Correct the dates, or check that `origin` names the right column.'],
  noOrigin: ['no entry date', 'Fill it in, or check that `origin` names the right column.'],
  repeated: ['more than one row', 'With `events`, this table has one row for each participant: remove the others.'],
  overlap: [
    'intervals that overlap',
    'Remove repeated rows, and check that `start` and `stop` count from entry and not from the last event.',
  ],
  countInNoTime: [
    'a count of events in an interval of no length',
    'A count covers the time since `start`, or since the row before: remove repeated rows, and counts from before entry.',
  ],
  eventAfterDeath: [
    'an event after their death',
    "Correct the times, check that `death` names the right column, or set `eventsAfterEnd: 'drop'`.",
  ],
  eventAfterEnd: ['an event after the end of their follow-up', "Correct the times, or set `eventsAfterEnd: 'drop'`."],
  aliveAfterDeath: [
    'follow-up after their death',
    "Correct the times, check that `death` names the right column, or set `eventsAfterEnd: 'drop'`.",
  ],
} as const;

const WARNINGS = {
  noFollowUp: ['no follow-up', 'They are left out.'],
  dropped: ['records after their death or the end of their follow-up', 'Those records are left out.'],
  lateEntry: [
    'a first interval that starts after time 0',
    'Events count only while at risk, but survival is not corrected for late entry. If that is when they were first seen alive, set `lateEntry: true`.',
  ],
  uncounted: ['follow-up that no count covers', 'They are not at risk of an event in that time.'],
  countCutShort: ['a count whose interval runs past the end of their follow-up', 'It is taken to stop there.'],
  deathOnEveryRow: ['death marked on every row', 'They are taken to have died at the end of their follow-up.'],
  noEndRow: ['no row for the end of follow-up', 'It is taken to end at their last event, which overstates the rate.'],
  sameTime: ['two events at the same time', 'Both count: check that no row is there twice.'],
} as const;

export type Finding = keyof typeof ERRORS | keyof typeof WARNINGS;

/** Records a finding about the participant at hand, at one row of the participants' table unless another is named. */
export type Found = (finding: Finding, row: number | undefined, table?: SourceTable) => void;

/** Gathers findings over all participants, so that one message names everyone with the same fault. */
export class Findings {
  readonly #found = new Map<Finding, { ids: string[]; table: SourceTable; row: number }>();

  constructor(readonly table: SourceTable) {}

  about(id: string): Found {
    return (finding, row = Infinity, table = this.table) => {
      const entry = this.#found.get(finding);
      if (!entry) return void this.#found.set(finding, { ids: [id], table, row });
      if (entry.ids.at(-1) !== id) entry.ids.push(id);
      entry.row = Math.min(entry.row, row);
    };
  }

  /** Throws if anything is impossible; warns of the rest. */
  report(warn: Warn): void {
    const messages = (kinds: Partial<Record<Finding, readonly [string, string]>>): Warning[] =>
      Object.entries(kinds).flatMap(([finding, [what, wayOut]]) => {
        const entry = this.#found.get(finding as Finding);
        if (!entry) return [];
        const { ids, table, row } = entry;
        return warning(
          finding,
          `${table.source}: ${participantsHave(ids.length)} ${what}`,
          whom(ids, row === Infinity ? undefined : table.place(row)),
          `. ${wayOut}`,
        );
      });
    const errors = messages(ERRORS);
    if (errors.length > 0) throw new InputError(errors.map(withIds).join('\n'));
    for (const one of messages(WARNINGS)) warn(one);
  }
}
