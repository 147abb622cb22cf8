import { formatNumber, plural } from '../../base/format.js';
import {
  axis,
  colour,
  errorBars,
  panels,
  plain,
  referenceLine,
  translucent,
  type Layout,
  type Panel,
} from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { quantile, sum } from '../../math/statistics.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { estimateBand } from '../estimate-figure.js';
import { intervalName } from '../estimate-result.js';
import type { CheckAnswer } from './check.js';
import { CONTRASTS, versus } from './group-curves.js';
import type { CheckRow } from './replicates.js';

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
      title: { text: 'Event counts' },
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
      title: { text: 'Share of zeros' },
      xaxis: axis('Share with no event'),
      yaxis: axis('Replicates'),
      shapes: [line],
    },
  };
}

/** One line of a panel: the replicates as a band, and the trial as a line over it. */
interface Line {
  rows: CheckRow[];
  /** A group's name and colour; the whole trial is black on blue. */
  group?: { name: string; color: string };
}

function curvePanel({ fit }: CheckAnswer, title: string, label: string, lines: Line[], noEffect?: number): Panel {
  const data = lines.flatMap(({ rows, group }) => {
    const x = rows.map(({ time }) => time!);
    const line = { color: group?.color ?? BLACK, width: group ? 2 : 1.5 };
    const observed = { ...OBSERVED, mode: 'lines', x, y: rows.map((row) => row.observed), line };
    const replicated = estimateBand(
      x,
      rows,
      group ? { color: group.color, dash: 'dot' } : { name: 'Replicated', dash: 'dash' },
    );
    return [...replicated, { ...observed, name: group?.name ?? observed.name }];
  });
  const xaxis = axis(timeAxisTitle(fit.unit, fit.design.subjects));
  const shapes = noEffect === undefined ? [] : [referenceLine({ y: noEffect })];
  return { data, layout: { title: { text: title }, xaxis, yaxis: axis(label), shapes } };
}

const CURVES = [
  { curve: 'mean events', title: 'Mean cumulative events', label: 'Events per person', contrast: 'Ratio', noEffect: 1 },
  { curve: 'survival', title: 'Survival', label: 'Share alive (Kaplan–Meier)', contrast: 'Difference', noEffect: 0 },
] as const;

function curvePanels(answer: CheckAnswer): Panel[] {
  const { fit, all, ofGroups, scope } = answer;
  const curves = CURVES.slice(0, fit.design.structure.terminal ? 2 : 1);
  const groups = scope.by?.groups ?? [];
  const line = (statistic: string, group: string, g: number): Line => ({
    rows: ofGroups.filter((row) => row.statistic === statistic && row.group === group),
    group: { name: plain(groups[g].label), color: colour(g) },
  });
  const levels = curves.map(({ curve, title, label }) => {
    const everyone = { rows: all.filter(({ statistic }) => statistic === curve) };
    return curvePanel(
      answer,
      title,
      label,
      scope.by ? groups.map(({ group }, g) => line(curve, group, g)) : [everyone],
    );
  });
  const contrasts = (scope.by ? curves : []).map(({ curve, contrast, noEffect }) => {
    const lines = groups.slice(1).map((one, g) => line(CONTRASTS[curve], versus(one, groups[0]), g + 1));
    const title = CONTRASTS[curve].replace(/^./, (first) => first.toUpperCase());
    return curvePanel(answer, title, contrast, lines, noEffect);
  });
  return [...levels, ...contrasts];
}

export function checkFigure(answer: CheckAnswer): Figure {
  const { level, replicates, scope } = answer;
  const plots = [countsPanel(answer), zerosPanel(answer), ...curvePanels(answer)].map(({ data, layout }, k) => ({
    data,
    layout: { ...layout, title: { text: `(${'abcdef'[k]}) ${layout.title.text}` } },
  }));
  const spread = `medians and ${intervalName(level)}s of ${plural(replicates, 'trial')} simulated from the fit.`;
  const caption = scope.by
    ? `Black marks and solid lines: the trial. Bars, dotted lines and bands: ${spread} Contrasts are against ` +
      `${scope.by.groups[0].label}. Where the trial lies outside a band, the model misses something.`
    : `Black: the trial. Blue: ${spread} Where black lies outside blue, the model misses something.`;
  return panels(plots, { title: 'Posterior predictive checks', columns: 2, rowHeight: 220, caption });
}
