import type { Result } from '../../display/result.js';
import type { TrialState } from '../state.js';
import { wordsOf, type Words } from '../wording.js';
import { curveResult, spaced, Z_95, type Curve, type CurveOptions, type CurveRow } from './curves.js';

/** A point of the mean cumulative number of events. */
export interface MeanEventsRow extends CurveRow {
  /** The mean number of events a person, up to and including `time`. */
  mean: number;
  /** Its standard error. */
  se: number;
}

/** Each step's standard error takes a pass over the participants, so a very large trial keeps only some steps. */
const MOST_WORK = 3e7;

const cookLawless = ({ events }: Words): Curve<MeanEventsRow> => ({
  method: 'meanEvents',
  title: `Mean cumulative ${events}`,
  key: 'mean',
  quantity: `Mean ${events} a person`,
  note: `The mean allows for death: those who die have no more ${events}, so a group can have fewer ${events} by dying sooner.`,
  estimate(estimators) {
    const curve = estimators.meanEvents();
    return {
      steps: spaced(curve.times, Math.max(100, Math.floor(MOST_WORK / estimators.size))),
      at(time) {
        const [mean, se] = [curve.mean(time), curve.standardError(time)];
        const factor = mean > 0 ? Math.exp((Z_95 * se) / mean) : 1;
        return { mean, se, lower: mean / factor, upper: mean * factor };
      },
    };
  },
});

export const meanEvents = (state: TrialState, options?: CurveOptions): Result<MeanEventsRow> =>
  curveResult(state, cookLawless(wordsOf(state)), options);
