import { formatNumber } from '../../base/format.js';
import { axis, band, forest, logAxis, panels, plain, referenceLine, type Panel } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { intervalName } from '../estimate-result.js';
import type { Answer } from '../fitted.js';
import { slopeInWords } from '../slope-words.js';
import { MEASURES, measuresOf, type EffectRow } from './effects.js';
import { splineCurves, type SplineCurve } from './spline-curves.js';

const TITLES = {
  'rate ratio': { title: 'Recurrent events', axis: 'Conditional rate ratio' },
  'time ratio': { title: 'Survival', axis: 'Time ratio (above 1: longer life)' },
  'odds ratio': { title: 'Being unsusceptible', axis: 'Odds ratio' },
};

const CURVE_HEIGHT = 200;

function curvePanel({ part, term, isInteraction, covariate, median, points }: SplineCurve): Panel {
  const measure = MEASURES[part];
  const [x, y, lower, upper] = (['x', 'ratio', 'lower', 'upper'] as const).map((key) =>
    points.map((point) => point[key]),
  );
  const against = `against ${plain(covariate)} = ${formatNumber(median)}`;
  return {
    data: band({ x, y, lower, upper }),
    layout: {
      title: { text: `${TITLES[measure].title}: ${plain(term)}, ${against}` },
      xaxis: axis(plain(covariate)),
      yaxis: logAxis(isInteraction ? `Ratio of ${measure}s` : TITLES[measure].axis, [...lower, ...upper]),
      shapes: [referenceLine({ y: 1 })],
    },
  };
}

export function effectsFigure({ fit, rows: all, level }: Answer<EffectRow>, caption: string): Figure {
  const curves = splineCurves(fit, level);
  const rows = all.filter(({ name }) => !curves.some(({ slopes }) => slopes.includes(name)));
  const plots = measuresOf(rows).map((measure) => {
    const own = rows.filter((row) => row.measure === measure);
    const lines = own.map(({ name, ratio, lower, upper }) => ({
      label: slopeInWords(fit, name),
      estimate: ratio,
      lower,
      upper,
    }));
    return forest(lines, { ...TITLES[measure], log: true, reference: 1 });
  });
  const longest = Math.max(...plots.map(({ layout }) => layout.yaxis.tickvals.length));
  return panels([...plots, ...curves.map(curvePanel)], {
    title: `Effects, with ${intervalName(level)}s`,
    columns: 1,
    rowHeight: [...plots.map(() => Math.max(70, 24 * longest)), ...curves.map(() => CURVE_HEIGHT)],
    caption,
  });
}
