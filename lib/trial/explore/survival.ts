import type { Result } from '../../display/result.js';
import type { TrialState } from '../state.js';
import { curveResult, Z_95, type Curve, type CurveOptions, type CurveRow } from './curves.js';

/** A point of a Kaplan–Meier curve. */
export interface SurvivalRow extends CurveRow {
  /** The share alive just after `time`. */
  survival: number;
}

const kaplanMeier: Curve<SurvivalRow> = {
  method: 'survival',
  title: 'Kaplan–Meier survival',
  key: 'survival',
  quantity: 'Share alive',
  note: 'Survival counts from entry, and assumes that censoring says nothing about the risk of death.',
  estimate(estimators) {
    const variance = estimators.greenwood();
    return {
      steps: estimators.deaths.times,
      // Greenwood's variance on the log scale, as R's survfit has it.
      at(time) {
        const [survival, factor] = [estimators.survival(time), Math.exp(Z_95 * Math.sqrt(variance(time)))];
        return { survival, lower: survival / factor, upper: Math.min(1, survival * factor) };
      },
    };
  },
};

export const survival = (state: TrialState, options?: CurveOptions): Result<SurvivalRow> =>
  curveResult(state, kaplanMeier, options);
