import { forest, panels } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { Result } from '../../display/result.js';
import { pooled } from '../../math/convergence.js';
import { estimate, intervalColumns, intervalName, shareBelow } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { SLOPE_BLOCKS } from '../parameters.js';
import { estimateWarnings } from './summary.js';

/** One slope as a ratio, for one unit more of its column or against its reference level. */
export interface EffectRow {
  /** The slope's name in the summary, such as `recurrent[treat]`. */
  name: string;
  /** What kind of ratio it is. */
  measure: 'rate ratio' | 'time ratio' | 'odds ratio';
  /** The exponential of the slope's posterior mean. */
  ratio: number;
  /** The lower end of the ratio's interval. */
  lower: number;
  /** The upper end of the ratio's interval. */
  upper: number;
  /** The posterior probability that the ratio is below 1. */
  probabilityBelowOne: number;
}

const PARTS = {
  recurrent: {
    measure: 'rate ratio',
    title: 'Recurrent events',
    axis: 'Rate ratio',
    note: 'A rate ratio below 1 means fewer events, for a susceptible person of given frailty who is alive.',
  },
  terminal: {
    measure: 'time ratio',
    title: 'Survival',
    axis: 'Time ratio (above 1: longer life)',
    note: 'A time ratio runs opposite to a hazard ratio: above 1 means longer life, and below 1 earlier death.',
  },
  zero: {
    measure: 'odds ratio',
    title: 'Being unsusceptible',
    axis: 'Odds ratio',
    note: 'An odds ratio above 1 means a higher chance of being unsusceptible, and so of never having an event.',
  },
} as const;

type Part = (typeof PARTS)[keyof typeof PARTS];

function plotEffects(rows: EffectRow[], parts: Part[], level: number): Figure {
  const plots = parts.map(({ measure, title, axis }) => {
    const own = rows.filter((row) => row.measure === measure);
    const lines = own.map(({ name, ratio, lower, upper }) => ({
      label: name.slice(name.indexOf('[') + 1, -1),
      estimate: ratio,
      lower,
      upper,
    }));
    return forest(lines, { title, axis, log: true, reference: 1 });
  });
  const longest = Math.max(...plots.map(({ layout }) => layout.yaxis.tickvals.length));
  return panels(plots, {
    title: `Effects, with ${intervalName(level)}s`,
    columns: 1,
    rowHeight: Math.max(70, 24 * longest),
    caption: parts.map(({ note }) => note).join(' '),
  });
}

export function effects(fit: Fitted, options?: LevelOption): Result<EffectRow> {
  const level = checkedLevel('effects', options);
  const rows = SLOPE_BLOCKS.flatMap((block) => {
    const names = [...fit.reported.keys()].filter(
      (name) => name.startsWith(`${block}[`) && name !== `${block}[intercept]`,
    );
    return names.map((name): EffectRow => {
      const draws = pooled(fit.reported.get(name)!);
      const { mean, lower, upper } = estimate(draws, level);
      const ratios = { ratio: Math.exp(mean), lower: Math.exp(lower), upper: Math.exp(upper) };
      return { name, measure: PARTS[block].measure, ...ratios, probabilityBelowOne: shareBelow(draws, 0) };
    });
  });
  const parts = Object.values(PARTS).filter(({ measure }) => rows.some((row) => row.measure === measure));
  const perUnit = 'Each ratio is for one unit more of its column, or against the reference level.';
  return new Result<EffectRow>({
    title: 'Effects as ratios',
    rows,
    columns: [
      { key: 'name' },
      { key: 'measure' },
      { key: 'ratio' },
      ...intervalColumns(level),
      { key: 'probabilityBelowOne', label: 'P(ratio < 1)', format: (p) => p.toFixed(3) },
    ],
    limit: Infinity,
    notes: rows.length > 0 ? [perUnit, ...parts.map(({ note }) => note)] : ['The model has no covariates.'],
    warnings: estimateWarnings(fit),
    plot: rows.length > 0 ? () => plotEffects(rows, parts, level) : undefined,
  });
}
