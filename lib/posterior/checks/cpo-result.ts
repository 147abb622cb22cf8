import { formatNumber, plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import type { Block } from '../../display/show.js';
import { drawsUsed } from '../estimate-result.js';
import { cpoFigure } from './cpo-figure.js';
import { RELIABLE_K, type CpoAnswer, type CpoRow } from './cpo.js';

function paretoWarnings(rows: CpoRow[]): Warning[] {
  const unreliable = rows.filter(({ paretoK }) => !(paretoK <= RELIABLE_K)).length;
  if (unreliable === 0) return [];
  return [
    warning(
      'unreliableCpo',
      `Pareto k is above ${RELIABLE_K} for ${plural(unreliable, 'participant')} of ${formatNumber(rows.length)}`,
      { identifying: ' (see `paretoK` in the rows)' },
      '. Each sways the fit, so their CPO is unreliable and LPML may be too high. Check their ' +
        'data, use more `draws`, and distrust a small difference between models.',
    ),
  ];
}

/** Leave-one-participant-out predictive densities. It shows the most surprising participants; `rows` has all. */
export class Cpo extends Result<CpoRow> {
  /** The log pseudo marginal likelihood: the sum of `logCpo`. Higher is better. */
  readonly lpml: number;
  /** The standard error of `lpml`. Two models' difference has a much smaller one: use `compare`. */
  readonly se: number;
  /** The ten participants with the lowest CPO, the lowest first. */
  readonly mostSurprising: CpoRow[];

  /** @internal */
  constructor(answer: CpoAnswer) {
    const { fit, rows, lpml, se, drawCount } = answer;
    const headline = `LPML ${formatNumber(lpml, 5)} (standard error ${formatNumber(se)}).`;
    const reading =
      'A low CPO marks a history that the other participants do not predict, such as one with many events.';
    super({
      title: 'Conditional predictive ordinates: the most surprising participants',
      rows,
      notes: [
        `${headline} Higher is better; it compares models of the same data only.`,
        reading,
        drawsUsed(fit, drawCount),
      ],
      warnings: [...fit.doubts, ...paretoWarnings(rows)],
      plot: () =>
        cpoFigure(answer, `${headline} ${reading} A CPO is reliable where Pareto k is under the dashed line.`),
    });
    this.lpml = lpml;
    this.se = se;
    this.mostSurprising = rows.toSorted((a, b) => a.logCpo - b.logCpo).slice(0, 10);
  }

  /** @internal */
  override blocks(): Block[] {
    return super
      .blocks()
      .map((block) => (typeof block === 'object' && 'rows' in block ? { rows: this.mostSurprising } : block));
  }
}
