import { newCluster } from '../../generators/replicate-cluster.js';
import { logSurvival, shapeMixture } from '../../likelihood/mixture.js';
import { integrandOf, subjectPredictors, type Predictors } from '../../likelihood/participant.js';
import { integrate } from '../../likelihood/plain.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { Curves, type TimeRow } from '../curves/curves.js';
import { SurvivalTable } from '../curves/survival-table.js';
import { TimeGrid } from '../curves/time-grid.js';
import { checkTimes, withPlottedTimes } from '../curves/times.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, WORK, type LevelOption, type WorkOptions } from '../options.js';
import { work } from '../work.js';
import { knownOf, type Known, type Who } from './person.js';

/** When to predict. */
export interface PredictOptions extends LevelOption, WorkOptions {
  /** Times since entry, after the person was last known to be alive. A few round times unless set. */
  times?: readonly number[];
}

/** The chance to be alive at a time, or the expected number of further events by then. */
export type PredictionRow = TimeRow<'survival' | 'events'>;

export interface PredictionAnswer {
  fit: Fitted;
  known: Known;
  curves: Curves<PredictionRow['quantity']>;
  /** The times that were asked for. */
  times: number[];
}

/** A value of the latent variables counts if it holds this share of the probability, or of the expected events. */
const NEGLIGIBLE = 1e-7;
/** Below this, the table's error is too large a share of H to divide by it. */
const SMALLEST_TABULATED = 0.05;

/** One draw's survival and expected further events, averaged over the latent variables given the history. */
function outlook(
  design: Design,
  draw: Draw,
  own: Predictors,
  grid: TimeGrid,
): Record<PredictionRow['quantity'], Float64Array> {
  const mixture = shapeMixture(design, draw);
  const table = new SurvivalTable(mixture);
  const { logPoints } = grid;
  const [alive, intensity] = [new Float64Array(logPoints.length), new Float64Array(logPoints.length)];
  const { nodes } = integrate(design, draw, integrandOf(design, draw, 0, own));
  const rates = nodes.map(({ weight, susceptible, rateShift }) =>
    susceptible ? weight * Math.exp(own.logRate + rateShift) : 0,
  );
  const largestRate = rates.reduce((a, b) => Math.max(a, b));

  nodes.forEach(({ weight, timeShift }, n) => {
    if (weight < NEGLIGIBLE && rates[n] <= NEGLIGIBLE * largestRate) return;
    const location = own.logTime + timeShift;
    const start = Math.log(design.subjects[0].followUp) - location;
    const reached = table.at(start);
    const logReached = reached < SMALLEST_TABULATED ? logSurvival(mixture, start) : undefined;
    for (let t = 0; t < logPoints.length; t++) {
      const e = logPoints[t] - location;
      const survival =
        logReached === undefined ? table.at(e) / reached : Math.exp(logSurvival(mixture, e) - logReached);
      alive[t] += weight * survival;
      intensity[t] += rates[n] * survival;
    }
  });
  const survival = grid.at(alive);
  return {
    survival: survival.map((share) => share / survival[0]),
    events: grid.overBaseline(intensity, draw.baseline),
  };
}

export async function predict(fit: Fitted, who: Who, options: PredictOptions = {}): Promise<PredictionAnswer> {
  const level = checkedLevel('predict', options, ['times', 'level', ...WORK]);
  const known = knownOf(fit, who);
  const { design, inNewCluster } = known;
  const [history] = design.subjects;
  const times = checkTimes(fit, options.times, history.followUp);
  const grid = new TimeGrid(withPlottedTimes(times, history.followUp), design.baseline);
  const draws = fit.thinned(options.draws);
  const curves = new Curves<PredictionRow['quantity']>(grid.times, draws.length, level);
  const random = fit.random('new cluster');
  await work('Prediction', options, {
    count: draws.length,
    step(s) {
      const draw = draws[s];
      const own = subjectPredictors(design, draw, 0, inNewCluster ? newCluster(design, draw, random) : undefined);
      const { survival, events } = outlook(design, draw, own, grid);
      if (design.structure.terminal) curves.record('survival', s, (t) => survival[t]);
      curves.record('events', s, (t) => events[t]);
    },
  });
  return { fit, known, curves, times };
}
