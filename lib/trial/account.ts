import { formatNumber, plural } from '../base/format.js';

/** What became of the rows of one table. Each row is counted once, so `used` and `leftOut` add up to `read`. */
export interface RowAccount {
  /** The table, as messages name it. */
  table: string;
  /** How many rows of data it has. Of events side by side, each filled cell is a row. */
  read: number;
  /** How many rows were used in each way. */
  used: {
    /** As an event, or as a count above 0. */
    events: number;
    /** As both an event and a death. */
    eventsAndDeaths: number;
    /** As a death. */
    deaths: number;
    /** As the end of follow-up, with no event or death. */
    ends: number;
    /** As an earlier time at which nothing happened. */
    eventless: number;
    /** As a further row of a participant, merged with their first. */
    merged: number;
  };
  /** How many rows were left out for each reason. */
  leftOut: {
    /** They do not meet `where` or `events.where`. */
    where: number;
    /** They are events of a participant whom `where` left out. */
    participantLeftOut: number;
    /** In a table of events, `event` says that they are none. */
    notEvents: number;
    /** In a table of events, they have no time. */
    noTime: number;
    /** Their count is missing. */
    noCount: number;
    /** They come before entry. */
    beforeEntry: number;
    /** They come after death or the end of follow-up. */
    afterEnd: number;
    /** Their participant has no follow-up. */
    noFollowUp: number;
  };
}

type Use = keyof RowAccount['used'];
type Reason = keyof RowAccount['leftOut'];

const USES: Record<Use, [one: string, many?: string]> = {
  events: ['for an event', 'for events'],
  eventsAndDeaths: ['for both an event and a death'],
  deaths: ['for a death', 'for deaths'],
  ends: ['for an end of follow-up', 'for ends of follow-up'],
  eventless: ['for time with no event'],
  merged: ["merged with a participant's first row"],
};

const REASONS: Record<Reason, string> = {
  where: 'outside the conditions',
  participantLeftOut: 'of participants outside the conditions',
  notEvents: 'marked as no event',
  noTime: 'with no time of an event',
  noCount: 'with no count',
  beforeEntry: 'before entry',
  afterEnd: 'after death or the end of follow-up',
  noFollowUp: 'of participants with no follow-up',
};

const FATES = [...Object.keys(USES), ...Object.keys(REASONS)] as (Use | Reason)[];

/** What became of a row, as a byte. Until something is known of a row it is 0, which no account counts. */
export const FATE = Object.fromEntries(FATES.map((fate, k) => [fate, k + 1])) as Record<Use | Reason, number>;

export const isUsed = (fate: number): boolean => fate > 0 && fate < FATE.where;

/** How many rows were set aside for each reason before their cells were read. */
export type SetAside = Partial<RowAccount['leftOut']>;

export function accountOf(table: string, read: number, fates: Uint8Array, setAside: SetAside): RowAccount {
  const counts = new Array<number>(FATES.length + 1).fill(0);
  for (const fate of fates) counts[fate]++;
  const tally = <Key extends Use | Reason>(words: Record<Key, unknown>): Record<Key, number> =>
    Object.fromEntries(
      (Object.keys(words) as Key[]).map((fate) => [fate, counts[FATE[fate]] + (setAside[fate as Reason] ?? 0)]),
    ) as Record<Key, number>;
  return { table, read, used: tally(USES), leftOut: tally(REASONS) };
}

function inWords({ table, read, used, leftOut }: RowAccount): string {
  const parts = (counts: Record<string, number>, words: (key: string, count: number) => string): string =>
    Object.entries(counts)
      .filter(([, count]) => count > 0)
      .map(([key, count]) => `${formatNumber(count)} ${words(key, count)}`)
      .join(', ');
  const uses = parts(used, (key, count) => USES[key as Use].at(count === 1 ? 0 : -1)!);
  const reasons = parts(leftOut, (key) => REASONS[key as Reason]);
  return `${table}: ${plural(read, 'row')} read. Used: ${uses || 'none'}. Left out: ${reasons || 'none'}.`;
}

/** A sentence for each table that was read. None names a participant. */
export function accountInWords({
  account = [],
  filteredOut = 0,
}: {
  account?: readonly RowAccount[];
  filteredOut?: number;
}): string[] {
  const since = `After that, filters left out ${plural(filteredOut, 'participant')}.`;
  return [...account.map(inWords), ...(account.length > 0 && filteredOut > 0 ? [since] : [])];
}
