import { axis, panels } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { newCluster } from '../../generators/replicate-cluster.js';
import { logSurvival, shapeMixture } from '../../likelihood/mixture.js';
import { integrandOf, subjectPredictors, type Predictors } from '../../likelihood/participant.js';
import { integrate } from '../../likelihood/plain.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { timeInWords } from '../../trial/units.js';
import { curveColumns, Curves, type TimeRow } from '../curves/curves.js';
import { intervalName, inWords } from '../estimate.js';
import { drawsUsed, type Fitted } from '../fitted.js';
import { checkedLevel, WORK, type LevelOption, type WorkOptions } from '../options.js';
import { knownOf, type Who } from './person.js';
import { SurvivalTable } from '../curves/survival-table.js';
import { TimeGrid } from '../curves/time-grid.js';
import { checkTimes, extrapolationWarnings, withPlottedTimes } from '../curves/times.js';
import { work } from '../work.js';

/** When to predict. */
export interface PredictOptions extends LevelOption, WorkOptions {
  /** Times since entry, after the person was last known to be alive. A few round times unless set. */
  times?: readonly number[];
}

/** The chance to be alive at a time, or the expected number of further events by then. */
export type PredictionRow = TimeRow<'survival' | 'events'>;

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

function plotPrediction(fit: Fitted, curves: Curves<PredictionRow['quantity']>, caption: string): Figure {
  const xaxis = axis(timeAxisTitle(fit.unit));
  const plots = [
    { quantity: 'survival', title: 'Survival', label: 'Chance of being alive' } as const,
    { quantity: 'events', title: 'Further events', label: 'Expected number' } as const,
  ]
    .filter(({ quantity }) => curves.has(quantity))
    .map(({ quantity, title, label }) => ({
      data: curves.band(quantity),
      layout: { title: { text: title }, xaxis, yaxis: axis(label) },
    }));
  return panels(plots, {
    title: 'Prediction',
    caption: `${caption} Posterior medians and pointwise ${intervalName(curves.level)}s.`,
  });
}

export async function predict(fit: Fitted, who: Who, options: PredictOptions = {}): Promise<Result<PredictionRow>> {
  const level = checkedLevel('predict', options, ['times', 'level', ...WORK]);
  const { unit } = fit;
  const { label, design, inNewCluster, warnings } = knownOf(fit, who);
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

  const last = times[times.length - 1];
  const soFar = `alive at ${timeInWords(history.followUp, unit)} after ${plural(history.eventTimes.length, 'event')}`;
  const given = `For ${label}, ${history.followUp > 0 ? soFar : 'at entry'}.`;
  const survival = curves.has('survival')
    ? `The chance of being alive then is ${inWords(curves.at('survival', last), level)}.`
    : 'This model has no death model, so that supposes the person stays alive, and survival is not estimated.';
  return new Result<PredictionRow>({
    title: `Prediction for ${label}`,
    rows: curves.rows(times),
    columns: curveColumns(level),
    notes: [
      `${given} Expected further events by ${timeInWords(last, unit)}: ${inWords(curves.at('events', last), level)}. ${survival}`,
      `Sentences give posterior medians. The interval is for the expected number; the count that happens will vary more.`,
      drawsUsed(fit, draws.length),
    ],
    warnings: [
      ...fit.doubts,
      ...warnings,
      ...extrapolationWarnings(fit, times),
      ...curves.skewWarnings(times, ['events']),
    ],
    plot: () => plotPrediction(fit, curves, given),
  });
}
