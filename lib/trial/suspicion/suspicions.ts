import { missingValueCodes } from './codes.js';
import { countsAsCodes, unusedCounts, unusedKinds } from './events.js';
import { invertedOutcomes, unusedCensoring, unusedDeaths } from './outcomes.js';
import type { Reading, Suspicion } from './reading.js';
import { splitParticipants } from './split.js';
import { dayNumbers, gapTimes, paddedTimes } from './times.js';

/** In the order in which to settle them: the first may be the cause of the rest. */
const SIGNS: ((reading: Reading) => Suspicion[])[] = [
  dayNumbers,
  unusedCensoring,
  splitParticipants,
  gapTimes,
  paddedTimes,
  invertedOutcomes,
  countsAsCodes,
  unusedCounts,
  unusedKinds,
  unusedDeaths,
  missingValueCodes,
];

export const suspicionsOf = (reading: Reading): Suspicion[] => SIGNS.flatMap((sign) => sign(reading));
