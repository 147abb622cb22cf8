export type { TimeUnit } from './data.js';
export type { Columns, Outcome, Rows, StatusCode } from './options.js';
export { readTrial, trialFrom } from './read.js';
export type { StartStopRow } from './start-stop.js';
export type { Person } from './transform.js';
export { Trial } from './trial.js';
