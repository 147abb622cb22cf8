import { newCluster } from '../../generators/replicate-cluster.js';
import { timelines } from '../../generators/timeline.js';
import { shapeMixture } from '../../likelihood/mixture.js';
import { clusterLogTime, clusterTerms, integrandOf, subjectPredictors } from '../../likelihood/participant.js';
import type { ClusterTerms } from '../../likelihood/participant.js';
import { integrate } from '../../likelihood/plain.js';
import type { Random } from '../../math/random.js';
import { sum } from '../../math/statistics.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { hasExtra, hasOneRowEach } from '../../model/extras.js';
import { Curves, type TimeRow } from '../curves/curves.js';
import { Outlook } from '../curves/outlook.js';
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
/** With history terms, each draw simulates about so many futures. */
const FUTURES = 200;

type Forecast = Record<PredictionRow['quantity'], Float64Array>;

/** One draw's survival and expected further events, averaged over the latent variables given the history. */
function withOneRow(design: Design, draw: Draw, cluster: ClusterTerms, grid: TimeGrid): Forecast {
  const own = subjectPredictors(design, draw, 0, cluster);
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
    const survivalAt = table.from(Math.log(design.subjects[0].followUp) - location);
    for (let t = 0; t < logPoints.length; t++) {
      const survival = survivalAt(logPoints[t] - location);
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

/** The same where the person's rows change. */
function alongPaths(
  design: Design,
  times: readonly number[],
  random: Random,
): (draw: Draw, cluster: ClusterTerms) => Forecast {
  const [person] = design.subjects;
  const timeline = timelines(design)(person, person.eventTimes);
  const until = times[times.length - 1];
  const atRisk = [[times[0], until]] as const;
  const hasHistory = hasExtra(design, 'history');
  return (draw, cluster) => {
    const outlook = new Outlook(design, draw, times);
    const quiet = timeline.run(draw, until);
    const { nodes } = integrate(
      design,
      draw,
      integrandOf(design, draw, 0, subjectPredictors(design, draw, 0, cluster)),
    );
    const rates = nodes.map(({ weight, susceptible, rateShift }) =>
      susceptible ? weight * Math.exp(cluster.effect + rateShift) : 0,
    );
    const totalRate = sum(rates);
    nodes.forEach(({ weight, susceptible, rateShift, timeShift }, n) => {
      if (weight < NEGLIGIBLE && rates[n] <= NEGLIGIBLE * totalRate) return;
      const location = clusterLogTime(draw, cluster) + timeShift;
      if (!hasHistory || !susceptible) return outlook.add(quiet, location, weight, rates[n]);
      const futures = Math.ceil(FUTURES * weight);
      const events = { atRisk, logRate: cluster.effect + rateShift, random };
      for (let k = 0; k < futures; k++)
        outlook.add(timeline.run(draw, until, events), location, weight / futures, rates[n] / futures);
    });
    return outlook.means();
  };
}

export async function predict(fit: Fitted, who: Who, options: PredictOptions = {}): Promise<PredictionAnswer> {
  const level = checkedLevel('predict', options, ['times', 'level', ...WORK]);
  const known = knownOf(fit, who);
  const { design, inNewCluster } = known;
  const [history] = design.subjects;
  const times = checkTimes(fit, options.times, history.followUp, 'when this person was last known to be alive');
  const grid = new TimeGrid(withPlottedTimes(times, history.followUp), design.baseline);
  const draws = fit.thinned(options.draws);
  const curves = new Curves<PredictionRow['quantity']>(grid.times, draws.length, level);
  const random = fit.random('new cluster');
  const forecast = hasOneRowEach(fit.design)
    ? (draw: Draw, cluster: ClusterTerms): Forecast => withOneRow(design, draw, cluster, grid)
    : alongPaths(design, grid.times, fit.random('futures'));
  await work('Prediction', options, {
    count: draws.length,
    step(s) {
      const draw = draws[s];
      const cluster = inNewCluster ? newCluster(design, draw, random) : clusterTerms(draw, history.cluster);
      const { survival, events } = forecast(draw, cluster);
      if (design.structure.terminal) curves.record('survival', s, (t) => survival[t]);
      curves.record('events', s, (t) => events[t]);
    },
  });
  return { fit, known, curves, times };
}
