import { pooled } from '../../math/convergence.js';
import { estimate, shareBelow } from '../estimate.js';
import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { SLOPE_BLOCKS } from '../parameters.js';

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

export const MEASURES = { recurrent: 'rate ratio', terminal: 'time ratio', zero: 'odds ratio' } as const;

export function effects(fit: Fitted, options?: LevelOption): Answer<EffectRow> {
  const level = checkedLevel('effects', options);
  const rows = SLOPE_BLOCKS.flatMap((block) => {
    const names = [...fit.reported.keys()].filter(
      (name) => name.startsWith(`${block}[`) && name !== `${block}[intercept]`,
    );
    return names.map((name): EffectRow => {
      const draws = pooled(fit.reported.get(name)!);
      const { mean, lower, upper } = estimate(draws, level);
      const ratios = { ratio: Math.exp(mean), lower: Math.exp(lower), upper: Math.exp(upper) };
      return { name, measure: MEASURES[block], ...ratios, probabilityBelowOne: shareBelow(draws, 0) };
    });
  });
  return { fit, rows, level };
}

/** The kinds of ratio that the rows hold, in order. */
export const measuresOf = (rows: readonly EffectRow[]): EffectRow['measure'][] => [
  ...new Set(rows.map(({ measure }) => measure)),
];
