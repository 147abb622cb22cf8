import type { History } from './data.js';

/** n: how many events a person had. */
export const eventCount = (history: Pick<History, 'eventTimes'>): number => history.eventTimes.length;

export const hasEvent = (history: Pick<History, 'eventTimes'>): boolean => eventCount(history) > 0;
