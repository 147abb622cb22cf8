import { forest, panels } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { intervalName } from '../estimate-result.js';
import type { Answer } from '../fitted.js';
import { measuresOf, type EffectRow } from './effects.js';

const TITLES = {
  'rate ratio': { title: 'Recurrent events', axis: 'Rate ratio' },
  'time ratio': { title: 'Survival', axis: 'Time ratio (above 1: longer life)' },
  'odds ratio': { title: 'Being unsusceptible', axis: 'Odds ratio' },
};

export function effectsFigure({ rows, level }: Answer<EffectRow>, caption: string): Figure {
  const plots = measuresOf(rows).map((measure) => {
    const own = rows.filter((row) => row.measure === measure);
    const lines = own.map(({ name, ratio, lower, upper }) => ({
      label: name.slice(name.indexOf('[') + 1, -1),
      estimate: ratio,
      lower,
      upper,
    }));
    return forest(lines, { ...TITLES[measure], log: true, reference: 1 });
  });
  const longest = Math.max(...plots.map(({ layout }) => layout.yaxis.tickvals.length));
  return panels(plots, {
    title: `Effects, with ${intervalName(level)}s`,
    columns: 1,
    rowHeight: Math.max(70, 24 * longest),
    caption,
  });
}
