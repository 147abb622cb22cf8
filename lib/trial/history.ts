import type { History } from './data.js';

/** n: how many events a person had. */
export const eventCount = (history: Pick<History, 'eventTimes'>): number => history.eventTimes.length;

export const hasEvent = (history: Pick<History, 'eventTimes'>): boolean => eventCount(history) > 0;

export const hasEventAtEntry = ({ eventTimes }: History): boolean => eventTimes[0] === 0;

/** How long a person was followed. */
export const timeFollowed = ({ followUp, entry = 0 }: History): number => followUp - entry;

/** The first time at which anyone is followed. */
export const earliestEntry = (histories: readonly History[]): number =>
  histories.reduce((earliest, { entry = 0 }) => Math.min(earliest, entry), Infinity);

/** Equal exactly when the same things happened to two people. */
export const historyKey = ({ followUp, died, eventTimes, atRisk, entry = 0, counts }: History): string =>
  JSON.stringify([followUp, died, eventTimes, atRisk, entry, counts]);
