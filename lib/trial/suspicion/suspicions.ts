import { missingValueCodes } from './codes.js';
import { countsAsCodes, unusedCounts, unusedKinds } from './events.js';
import { deathsAsEvents, invertedOutcomes, unusedCensoring, unusedDeaths } from './outcomes.js';
import type { Reading, Suspicion } from './reading.js';
import { splitParticipants } from './split.js';
import { dayNumbers, gapTimes, paddedTimes, unusedEpisodeEnds } from './times.js';

/** In the order in which to settle them: the first may be the cause of the rest. */
const SIGNS: ((reading: Reading) => Suspicion[])[] = [
  dayNumbers,
  unusedCensoring,
  splitParticipants,
  gapTimes,
  paddedTimes,
  invertedOutcomes,
  deathsAsEvents,
  countsAsCodes,
  unusedCounts,
  unusedKinds,
  unusedDeaths,
  unusedEpisodeEnds,
  missingValueCodes,
];

export const suspicionsOf = (reading: Reading): Suspicion[] => SIGNS.flatMap((sign) => sign(reading));
