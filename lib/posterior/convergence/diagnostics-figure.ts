import { axis, colour, panels, plain, referenceLine, type Panel } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { doubledRanks } from '../../math/convergence.js';
import { drawsOf } from '../draws.js';
import type { Fitted } from '../fitted.js';
import { formatRhat } from './mixing-format.js';

const SHOWN_PARAMETERS = 6;
const SHOWN_DRAWS = 400;
const RANK_BINS = 20;

function byParameter(
  fit: Fitted,
  names: readonly string[],
  text: { title: string; caption: string },
  draw: (chains: Float64Array[]) => Panel,
): Figure {
  const chosen = names.length > 0 ? names : fit.verdict.judged.slice(0, SHOWN_PARAMETERS).map(({ name }) => name);
  const plots = chosen.map((name) => {
    const { data, layout } = draw(drawsOf(fit, name));
    const { rhat } = fit.parameters.find((row) => row.name === name)!;
    return {
      data: data.map((trace, c) => ({ type: 'scatter', mode: 'lines', name: `Chain ${c + 1}`, ...trace })),
      layout: { ...layout, title: { text: `${plain(name)}, R-hat ${formatRhat(rhat)}` } },
    };
  });
  const caption = names.length > 0 ? text.caption : `The parameters that mix worst. ${text.caption}`;
  return panels(plots, { ...text, caption, columns: Math.min(2, plots.length), rowHeight: 150, warnings: fit.doubts });
}

export function tracePlot(fit: Fitted, names: readonly string[]): Figure {
  const step = Math.ceil(fit.drawCount / fit.samples.chains.length / SHOWN_DRAWS);
  const thinned = step > 1 ? ` One draw in ${step} is shown.` : '';
  const caption = `Chains that have converged overlap, and none drifts or sticks.${thinned}`;
  return byParameter(fit, names, { title: 'Trace plots', caption }, (chains) => ({
    data: chains.map((chain, c) => ({
      x0: 1,
      dx: step,
      y: Array.from(
        chain.filter((_, s) => s % step === 0),
        (value) => Number(value.toPrecision(6)),
      ),
      opacity: 0.75,
      line: { width: 0.8, color: colour(c) },
    })),
    layout: { xaxis: axis('Draw'), yaxis: axis('Value') },
  }));
}

export function rankPlot(fit: Fitted, names: readonly string[]): Figure {
  const caption = 'Chains that have converged each spread their draws evenly over the ranks, along the dashed line.';
  return byParameter(fit, names, { title: 'Rank plots', caption }, (chains) => ({
    data: doubledRanks(chains).map((ranks, c) => {
      const counts = new Array<number>(RANK_BINS).fill(0);
      for (const rank of ranks) counts[Math.floor((RANK_BINS * rank) / (2 * fit.drawCount))]++;
      const y = [...counts, counts[RANK_BINS - 1]];
      return { x0: 0, dx: fit.drawCount / RANK_BINS, y, line: { shape: 'hv', width: 1.5, color: colour(c) } };
    }),
    layout: {
      xaxis: axis('Rank among all draws'),
      yaxis: axis('Draws', { rangemode: 'tozero' }),
      shapes: [referenceLine({ y: chains[0].length / RANK_BINS })],
    },
  }));
}
