import type { History } from './data.js';

/** n: how many events a person had. */
export const eventCount = (history: Pick<History, 'eventTimes'>): number => history.eventTimes.length;

export const hasEvent = (history: Pick<History, 'eventTimes'>): boolean => eventCount(history) > 0;

export const hasEventAtEntry = ({ eventTimes }: History): boolean => eventTimes[0] === 0;

/** Equal exactly when the same things happened to two people. */
export const historyKey = ({ followUp, died, eventTimes, atRisk }: History): string =>
  JSON.stringify([followUp, died, eventTimes, atRisk]);
