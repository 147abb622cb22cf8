import assert from 'node:assert/strict';
import { mean, sd } from '../../lib/math/statistics.js';

/** The mean of independent values must be within four of its standard errors of what is expected. */
export function assertMeanNear(values, expected, what = 'mean') {
  const error = sd(values) / Math.sqrt(values.length);
  assert.ok(Math.abs(mean(values) - expected) <= 4 * error, `${what} is ${mean(values)} ± ${error}, not ${expected}`);
}
