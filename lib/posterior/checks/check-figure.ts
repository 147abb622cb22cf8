import { formatNumber, plural } from '../../base/format.js';
import { axis, colour, errorBars, panels, translucent, type Layout, type Panel } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { quantile, sum } from '../../math/statistics.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { estimateBand } from '../estimate-figure.js';
import { intervalName } from '../estimate-result.js';
import type { CheckAnswer } from './check.js';

const OBSERVED = { type: 'scatter', name: 'Observed' };
const BLACK = '#000000';

/** On a square-root scale a count's sampling error is about the same at every size, and 0 can be shown. */
function rootAxis(title: string, largest: number): Layout {
  const ticks = [...new Set([0, 0.15, 0.35, 0.6, 1].map((at) => Number(Math.round(at * at * largest).toPrecision(1))))];
  return axis(title, {
    tickvals: ticks.map(Math.sqrt),
    ticktext: ticks.map((tick) => formatNumber(tick)),
    rangemode: 'tozero',
  });
}

function countsPanel({ counts }: CheckAnswer): Panel {
  const [observed, median, lower, upper] = (['observed', 'median', 'lower', 'upper'] as const).map((key) =>
    counts.map((row) => Math.sqrt(row[key])),
  );
  const x = counts.map((_, g) => g);
  const common = { x, hoverinfo: 'text+name', showlegend: false };
  return {
    data: [
      {
        ...common,
        type: 'bar',
        width: 0.7,
        name: 'Replicated',
        y: median,
        hovertext: counts.map((row) => formatNumber(row.median)),
        marker: { color: translucent(colour(0), 0.25) },
        error_y: errorBars(median, lower, upper, colour(0)),
      },
      {
        ...common,
        ...OBSERVED,
        mode: 'markers',
        x: x.map((g) => g + 0.15),
        y: observed,
        hovertext: counts.map((row) => formatNumber(row.observed)),
        marker: { color: BLACK, size: 6 },
      },
    ],
    layout: {
      title: { text: '(a) Event counts' },
      xaxis: axis('Events of one person', { tickvals: x, ticktext: counts.map(({ events }) => events) }),
      yaxis: rootAxis('People (square-root scale)', Math.max(...upper, ...observed) ** 2),
    },
  };
}

function zerosPanel({ all: [{ observed }], counts, zeroShares }: CheckAnswer): Panel {
  // Each bar spans a whole number of people, or else the bars would rise and fall by turns.
  const person = 1 / sum(counts.map((row) => row.observed));
  const [least, most] = [0, 1].map((p) => quantile(zeroShares, p));
  const xbins = { start: least - person / 2, size: person * Math.max(1, Math.round((most - least) / person / 16)) };
  const marker = { color: translucent(colour(0), 0.25), line: { color: colour(0), width: 0.5 } };
  const line = {
    type: 'line',
    x0: observed,
    x1: observed,
    yref: 'y domain',
    y0: 0,
    y1: 1,
    line: { color: BLACK, width: 2 },
  };
  return {
    data: [{ type: 'histogram', x: zeroShares, xbins, marker, name: 'Replicated', showlegend: false }],
    layout: {
      title: { text: '(b) Share of zeros' },
      xaxis: axis('Share with no event'),
      yaxis: axis('Replicates'),
      shapes: [line],
    },
  };
}

function curvePanels({ fit, all }: CheckAnswer, statistic: string, title: string, label: string): Panel[] {
  const rows = all.filter((row) => row.statistic === statistic);
  if (rows.length === 0) return [];
  const x = rows.map(({ time }) => time!);
  const observed = {
    ...OBSERVED,
    mode: 'lines',
    x,
    y: rows.map((row) => row.observed),
    line: { color: BLACK, width: 1.5 },
  };
  const data = [...estimateBand(x, rows, { name: 'Replicated', dash: 'dash' }), observed];
  return [{ data, layout: { title: { text: title }, xaxis: axis(timeAxisTitle(fit.unit)), yaxis: axis(label) } }];
}

export function checkFigure(answer: CheckAnswer): Figure {
  const plots = [
    countsPanel(answer),
    zerosPanel(answer),
    ...curvePanels(answer, 'mean events', '(c) Mean cumulative events', 'Events per person'),
    ...curvePanels(answer, 'survival', '(d) Survival', 'Share alive (Kaplan–Meier)'),
  ];
  const caption =
    `Black: the trial. Blue: medians and ${intervalName(answer.level)}s of ${plural(answer.replicates, 'trial')} ` +
    'simulated from the fit. Where black lies outside blue, the model misses something.';
  return panels(plots, { title: 'Posterior predictive checks', columns: 2, rowHeight: 220, caption });
}
