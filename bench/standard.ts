// The time for all the standard analyses of a STRIDE-like trial, with the jackknife over its clusters.
import { standardAnalyses } from '../lib/index.js';
import { STRIDE_TERMS } from '../notebooks/stride-terms.js';
import { trialOfSize } from './cases.js';
import type { Measurement } from './fit.js';

export async function timeStandardAnalyses(participants: number): Promise<Measurement> {
  const trial = trialOfSize(participants);
  const adjust = STRIDE_TERMS.filter((term) => term !== 'treat');
  const start = process.cpuUsage();
  const { rows } = await standardAnalyses(trial, { treatment: 'treat', adjust, progress: false });
  const { user, system } = process.cpuUsage(start);
  return {
    participants,
    clusters: trial.describe().clusters,
    intervals: rows.filter(({ lower }) => lower > 0).length,
    'CPU s': (user + system) / 1e6,
  };
}
