import { axis, colour, GREY, panels, plain, translucent, type Panel } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { bandwidthFor, evenlySpaced, kernelDensity } from '../../math/density.js';
import { estimate } from '../estimate.js';
import type { Learning, UnsusceptibleAnswer } from './unsusceptible.js';

function densityPanel({ name, prior, posterior, priorDensity }: Learning): Panel {
  const ends = [prior, posterior].map((draws) => estimate(draws, 0.995));
  const [from, to] =
    name === 'share' ? [0, 1] : [Math.min(...ends.map((e) => e.lower)), Math.max(...ends.map((e) => e.upper))];
  const fine = evenlySpaced(ends[1].lower, ends[1].upper, 60);
  const x = [...evenlySpaced(from, to, 80), ...fine].sort((a, b) => a - b);
  const density = (draws: ArrayLike<number>): number[] => {
    // A share is mirrored at 0 and 1, so that no density is lost beyond them.
    const images = name === 'share' ? [x, x.map((v) => -v), x.map((v) => 2 - v)] : [x];
    const parts = images.map((points) => kernelDensity(draws, points, bandwidthFor(draws)));
    return x.map((_, k) => parts.reduce((total, part) => total + part[k], 0));
  };
  const line = { type: 'scatter', mode: 'lines', x };
  const filled = { fill: 'tozeroy', fillcolor: translucent(colour(0), 0.2) };
  return {
    data: [
      {
        ...line,
        name: 'Prior',
        y: priorDensity ? x.map(priorDensity) : density(prior),
        line: { color: GREY, dash: 'dash' },
      },
      { ...line, ...filled, name: 'Posterior', y: density(posterior), line: { color: colour(0) } },
    ],
    layout: {
      title: { text: name === 'share' ? 'Unsusceptible share' : plain(name) },
      xaxis: axis(name === 'share' ? 'Share of participants' : 'Log odds ratio'),
      yaxis: axis('Density', { rangemode: 'tozero' }),
    },
  };
}

export const unsusceptibleFigure = ({ quantities }: UnsusceptibleAnswer, headline: string): Figure =>
  panels(quantities.map(densityPanel), {
    title: 'What the data say about structural zeros',
    columns: Math.min(2, quantities.length),
    rowHeight: 190,
    caption: `${headline} Where the two curves are alike, the answer comes from the prior.`,
  });
