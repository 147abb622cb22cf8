import { axis, colour, GREY, panels, referenceLine, type Trace } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { formatNumber, plural } from '../../base/format.js';
import { warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import type { Block } from '../../display/show.js';
import { leaveOneOut } from '../../math/psis.js';
import { sd, sum } from '../../math/statistics.js';
import { drawsUsed, type Fitted } from '../fitted.js';
import { checkedLevel, WORK, type WorkOptions } from '../options.js';
import { participantDraws } from '../participant-draws.js';
import { distinctPoints } from '../points.js';
import { work } from '../work.js';

/** How well the other participants predict one. */
export interface CpoRow {
  /** The participant. */
  id: string;
  /** The participant's cluster; null in a trial without clusters. */
  cluster: string | null;
  /** The time from entry to death or censoring. */
  followUp: number;
  /** The log density of the participant's history, given everyone else's. */
  logCpo: number;
  /** Above 0.7, `logCpo` is unreliable. */
  paretoK: number;
  /** The number of events. */
  events: number;
  /** Whether follow-up ended in death. */
  died: boolean;
}

const RELIABLE_K = 0.7;

const OUTCOMES = [
  { name: 'No event, alive', color: GREY, symbol: 'circle', has: (row: CpoRow) => !row.died && row.events === 0 },
  { name: 'Events, alive', color: colour(0), symbol: 'circle-open', has: (row: CpoRow) => !row.died && row.events > 0 },
  { name: 'Died', color: colour(1), symbol: 'diamond', has: (row: CpoRow) => row.died },
];

function plotCpo(fit: Fitted, rows: CpoRow[], caption: string): Figure {
  const points = (key: 'logCpo' | 'paretoK'): Trace[] =>
    OUTCOMES.map(({ name, color, symbol, has }) => ({
      type: 'scatter',
      mode: 'markers',
      name,
      marker: { color, symbol, size: 5, opacity: 0.65 },
      ...distinctPoints(rows.filter(has), (row) => [row.followUp, row[key]], rows),
    }));
  const xaxis = axis(fit.unit ? `Follow-up (${fit.unit})` : 'Follow-up', { rangemode: 'tozero' });
  const plots = [
    { data: points('logCpo'), layout: { title: { text: 'Fit to each participant' }, xaxis, yaxis: axis('Log CPO') } },
    {
      data: points('paretoK'),
      layout: {
        title: { text: 'Reliability' },
        xaxis,
        yaxis: axis('Pareto k'),
        shapes: [referenceLine({ y: RELIABLE_K })],
      },
    },
  ];
  return panels(plots, { title: 'Conditional predictive ordinates', rowHeight: 300, caption });
}

/** Leave-one-participant-out predictive densities. It shows the most surprising participants; `rows` has all. */
export class Cpo extends Result<CpoRow> {
  /** The log pseudo marginal likelihood: the sum of `logCpo`. Higher is better. */
  readonly lpml: number;
  /** The standard error of `lpml`. Two models' difference has a much smaller one: use `compare`. */
  readonly se: number;
  /** The ten participants with the lowest CPO, the lowest first. */
  readonly mostSurprising: CpoRow[];

  /** @internal */
  constructor(fit: Fitted, rows: CpoRow[], draws: number) {
    const logs = rows.map(({ logCpo }) => logCpo);
    const [lpml, se] = [sum(logs), Math.sqrt(rows.length) * sd(logs)];
    const unreliable = rows.filter(({ paretoK }) => !(paretoK <= RELIABLE_K)).length;
    const headline = `LPML ${formatNumber(lpml, 5)} (standard error ${formatNumber(se)}).`;
    const reading =
      'A low CPO marks a history that the other participants do not predict, such as one with many events.';
    const swaying = warning(
      'unreliableCpo',
      `Pareto k is above ${RELIABLE_K} for ${plural(unreliable, 'participant')} of ${formatNumber(rows.length)}`,
      { identifying: ' (see `paretoK` in the rows)' },
      '. Each sways the fit, so their CPO is unreliable and LPML may be too high. Check their ' +
        'data, use more `draws`, and distrust a small difference between models.',
    );
    super({
      title: 'Conditional predictive ordinates: the most surprising participants',
      rows,
      notes: [
        `${headline} Higher is better; it compares models of the same data only.`,
        reading,
        drawsUsed(fit, draws),
      ],
      warnings: [...fit.doubts, ...(unreliable > 0 ? [swaying] : [])],
      plot: () =>
        plotCpo(fit, rows, `${headline} ${reading} A CPO is reliable where Pareto k is under the dashed line.`),
    });
    this.lpml = lpml;
    this.se = se;
    this.mostSurprising = rows.toSorted((a, b) => a.logCpo - b.logCpo).slice(0, 10);
  }

  /** @internal */
  override blocks(): Block[] {
    return super
      .blocks()
      .map((block) => (typeof block === 'object' && 'rows' in block ? { rows: this.mostSurprising } : block));
  }
}

export async function cpo(fit: Fitted, options: WorkOptions = {}): Promise<Cpo> {
  checkedLevel('cpo', options, WORK);
  const draws = fit.thinned(options.draws);
  const logLikelihoods = participantDraws(fit.design, draws, 'logLikelihood');
  const { participants } = fit;
  const rows: CpoRow[] = [];
  await work('CPO', options, logLikelihoods, {
    count: participants.length,
    step(i) {
      const { id, cluster, followUp, eventTimes, died } = participants[i];
      const { logDensity, paretoK } = leaveOneOut(logLikelihoods.of(i));
      rows.push({ id, cluster, followUp, logCpo: logDensity, paretoK, events: eventTimes.length, died });
    },
  });
  return new Cpo(fit, rows, draws.length);
}
