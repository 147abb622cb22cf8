import { colour, forest, plain } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import type { Ratio } from './standard.js';

/** From the top down, so that rows which estimate much the same thing stand together. */
export const ORDER: Ratio['method'][] = [
  'model',
  'meanEvents',
  'ghoshLin',
  'modelWhileAlive',
  'lwyy',
  'negativeBinomial',
  'lwyyComposite',
  'coxFirstEvent',
  'coxDeath',
];

export function standardFigure(rows: (Ratio & { label: string })[], arms: string, intervals: string): Figure {
  const ordered = ORDER.flatMap((method) => rows.filter((row) => row.method === method));
  const figure = forest(ordered, {
    title: 'Standard analyses',
    axis: `Ratio, ${plain(arms)}`,
    log: true,
    reference: 1,
    caption: `${intervals} The dashed line is no effect.`,
  });
  // The model's points are drawn over the others, in a colour and a shape of their own.
  const ofModel = ordered.filter(({ method }) => method.startsWith('model'));
  figure.data.push({
    type: 'scatter',
    mode: 'markers',
    x: ofModel.map(({ estimate }) => estimate),
    y: ofModel.map((row) => ordered.indexOf(row)),
    marker: { color: colour(1), symbol: 'diamond', size: 13 },
    showlegend: false,
    hoverinfo: 'skip',
  });
  return figure;
}
