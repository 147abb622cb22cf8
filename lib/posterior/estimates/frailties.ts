import { axis, colour, logAxis, referenceLine } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { formatNumber } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { estimate, estimateColumns, intervalName, type Estimate } from '../estimate.js';
import { drawsUsed, type Fitted } from '../fitted.js';
import { checkedLevel, WORK, type LevelOption, type WorkOptions } from '../options.js';
import { participantDraws } from '../participant-draws.js';
import { distinctPoints } from '../points.js';
import { work } from '../work.js';

/** One participant's frailty: the factor by which it multiplies the event rate. */
export interface FrailtyRow extends Estimate {
  /** The participant. */
  id: string;
  /** The participant's cluster; null in a trial without clusters. */
  cluster: string | null;
  /** The number of events. */
  events: number;
}

function plotFrailties(rows: FrailtyRow[], caption: string): Figure {
  const points = distinctPoints(rows, ({ events, median }) => [events, Math.log(median)]);
  const y = points.y.map(Math.exp);
  const marker = { color: colour(0), size: 6, opacity: 0.45 };
  const layout = {
    title: { text: "Participants' frailties" },
    xaxis: axis('Observed events', Math.max(...points.x) < 12 ? { dtick: 1 } : {}),
    yaxis: logAxis('Frailty (posterior median)', y),
    shapes: [referenceLine({ y: 1 })],
  };
  return new Figure([{ type: 'scatter', mode: 'markers', x: points.x, y, marker }], layout, { caption });
}

export async function frailties(fit: Fitted, options: LevelOption & WorkOptions = {}): Promise<Result<FrailtyRow>> {
  const level = checkedLevel('frailties', options, ['level', ...WORK]);
  const draws = fit.thinned(options.draws);
  const logFrailties = participantDraws(fit.design, draws, 'rateShift', fit.random('frailties'));
  const { participants } = fit;
  const rows: FrailtyRow[] = [];
  await work('Frailties', options, logFrailties, {
    count: participants.length,
    step(i) {
      const { id, cluster, eventTimes } = participants[i];
      rows.push({ id, cluster, events: eventTimes.length, ...estimate(logFrailties.of(i).map(Math.exp), level) });
    },
  });
  const meaning =
    fit.design.structure.latentClasses > 0
      ? "This model has no frailty: these are the factors by which each participant's class multiplies the event rate."
      : "A frailty multiplies a participant's event rate: 2 is twice that of a like person in the same cluster.";
  const [above, below] = [rows.filter(({ lower }) => lower > 1), rows.filter(({ upper }) => upper < 1)];
  return new Result<FrailtyRow>({
    title: "Participants' frailties",
    rows,
    columns: [{ key: 'id' }, { key: 'cluster' }, { key: 'events' }, ...estimateColumns(level)],
    notes: [
      `${meaning} Of ${formatNumber(rows.length)} participants, the ${intervalName(level)} lies above 1 for ` +
        `${formatNumber(above.length)} and below 1 for ${formatNumber(below.length)}.`,
      drawsUsed(fit, draws.length),
    ],
    warnings: fit.doubts,
    plot: () => plotFrailties(rows, meaning),
  });
}
