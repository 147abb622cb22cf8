import { formatProbability } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { intervalColumns } from '../estimate-result.js';
import type { Answer } from '../fitted.js';
import { slopeInWords } from '../slope-words.js';
import { effectsFigure } from './effects-figure.js';
import { measuresOf, type EffectRow } from './effects.js';
import { hasSplines } from './spline-curves.js';
import { estimateWarnings } from './summary-result.js';

const PER_UNIT = 'Each ratio is for one unit more of its column, or against the reference level.';

const SPLINES =
  "A spline's ratios mean little one by one. The figure joins them into a curve: the ratio of each value against the median. " +
  'A column that is crossed with a spline has its own ratio at the lowest knot.';

const MEANINGS = {
  'rate ratio':
    'A conditional rate ratio below 1 means fewer events, for a susceptible person of given frailty who is alive.',
  'time ratio': 'A time ratio runs opposite to a hazard ratio: above 1 means longer life, and below 1 earlier death.',
  'odds ratio': 'An odds ratio above 1 means a higher chance of being unsusceptible, and so of never having an event.',
};

export function effectsResult(answer: Answer<EffectRow>): Result<EffectRow> {
  const { fit, rows, level } = answer;
  const meanings = measuresOf(rows).map((measure) => MEANINGS[measure]);
  if (hasSplines(fit)) meanings.push(SPLINES);
  return new Result<EffectRow>({
    title: 'Effects as ratios',
    rows,
    columns: [
      { key: 'name', format: (name) => slopeInWords(fit, name) },
      { key: 'measure', format: (measure) => (measure === 'rate ratio' ? 'conditional rate ratio' : measure) },
      { key: 'ratio' },
      ...intervalColumns(level),
      { key: 'probabilityBelowOne', label: 'P(ratio < 1)', format: (p) => formatProbability(p) },
    ],
    limit: Infinity,
    notes: rows.length > 0 ? [PER_UNIT, ...meanings] : ['The model has no covariates.'],
    warnings: estimateWarnings(fit),
    plot: rows.length > 0 ? () => effectsFigure(answer, meanings.join(' ')) : undefined,
  });
}
