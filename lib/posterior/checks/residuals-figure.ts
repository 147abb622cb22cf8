import { axis, colour, panels, plain, referenceLine, translucent, type Panel } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import type { CheckAnswer } from './check.js';
import type { ResidualRow } from './residuals.js';

/** A figure of more would be too long to read. The table has them all. */
const MOST_COVARIATES = 11;

function panel(rows: ResidualRow[], outcome: string, against: string): Panel {
  const x = rows.map((_, k) => k);
  const range = {
    type: 'bar',
    name: 'Replicated',
    x,
    base: rows.map(({ lower }) => lower),
    y: rows.map(({ lower, upper }) => upper - lower),
    width: 0.5,
    hoverinfo: 'skip',
    marker: { color: translucent(colour(0), 0.25) },
  };
  const y = rows.map(({ ratio }) => ratio);
  const ends = rows.flatMap(({ ratio, lower, upper }) => [1, ratio, lower, upper]).filter(Number.isFinite);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const margin = 0.08 * (high - low) || 0.1;
  return {
    data: [range, { type: 'scatter', mode: 'markers', name: 'Observed', x, y, marker: { color: '#000000', size: 7 } }],
    layout: {
      xaxis: axis(plain(against), {
        tickvals: x,
        // A period is named by its end, which leaves room for ten.
        ticktext: rows.map(({ against, value }) => plain(against === null ? value.replace(/^(≤|.* to) /, '') : value)),
        showgrid: false,
      }),
      yaxis: axis(`${outcome === 'events' ? 'Events' : 'Deaths'}: observed / expected`, {
        range: [low - margin, high + margin],
      }),
      shapes: [referenceLine({ y: 1 })],
    },
  };
}

export function residualsFigure({ fit, residuals, scope }: CheckAnswer, caption: string): Figure {
  const outcomes = fit.design.structure.terminal ? ['events', 'deaths'] : ['events'];
  const columns = scope.splits.map(({ column }) => column);
  const overTime = `${timeAxisTitle(fit.unit, fit.participants)} at the period's end`;
  const plots = [null, ...columns.slice(0, MOST_COVARIATES)].flatMap((against) =>
    outcomes.map((outcome) => {
      const rows = residuals.filter((row) => row.against === against && row.outcome === outcome);
      if (against === null) return panel(rows, outcome, overTime);
      const worded = rows.map((row) => ({ ...row, value: fit.words.level(against, row.value) }));
      return panel(worded, outcome, fit.words.column(against));
    }),
  );
  const rest = columns.length > MOST_COVARIATES ? ` Only the first ${MOST_COVARIATES} covariates are drawn.` : '';
  return panels(plots, {
    title: 'Residuals',
    columns: Math.min(2, plots.length),
    rowHeight: 130,
    caption: caption + rest,
  });
}
