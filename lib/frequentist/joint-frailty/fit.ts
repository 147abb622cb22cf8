import { forest } from '../../display/charts.js';
import { formatNumber, plural } from '../../base/format.js';
import { withIds } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import { Showable, type Block } from '../../display/show.js';
import type { Design } from '../../model/design.js';
import { intervalColumns, intervalName } from '../../posterior/estimate.js';
import { checkedLevel, type LevelOption } from '../../posterior/options.js';
import type { Trial } from '../../trial/trial.js';
import type { Estimate } from './estimate.js';
import { FAMILY_NAMES, type FrailtyFamily } from './spec.js';
import { failure, smallSampleWarnings } from './verdict.js';
import { vanishes, waldRows, type JointFrailtyRow } from './wald.js';

const SCALES =
  'recurrent[…] are log rate ratios and hazard[…] log hazard ratios of death, per unit of their column. terminal[…] ' +
  "is −hazard[…] / deathShape, a log time ratio like the Bayesian models' (positive means longer life).";

/** The joint frailty model, fitted by maximum likelihood. */
export class JointFrailtyFit extends Showable {
  /** The maximised log likelihood, with both frailties integrated out. */
  readonly logLikelihood: number;
  /** Whether the search ended at a maximum at which every slope is finite. */
  readonly converged: boolean;
  /** Reasons to doubt the fit, each with what to do. */
  readonly warnings: string[];
  /** The data that were fitted. */
  readonly trial: Trial;
  /** @internal */
  readonly design: Design;
  readonly #family: FrailtyFamily;
  readonly #estimate: Estimate;

  /** @internal */
  constructor(trial: Trial, design: Design, family: FrailtyFamily, estimate: Estimate) {
    super();
    const why = failure(design, estimate);
    this.logLikelihood = estimate.value;
    this.converged = why === undefined;
    this.warnings = [
      ...(why ? [`This fit has not converged, so do not report it: ${why}`] : []),
      ...design.warnings.map(withIds),
      ...smallSampleWarnings(design),
    ];
    this.trial = trial;
    this.design = design;
    this.#family = family;
    this.#estimate = estimate;
  }

  /** Each parameter's estimate, standard error and Wald interval, which is 95% unless `level` is set. */
  summary(options?: LevelOption): Result<JointFrailtyRow> {
    const level = checkedLevel('summary', options);
    const rows = waldRows(this.design, this.#estimate, level);
    const slopes = rows.filter(({ name }) => name.endsWith(']')).map((row) => ({ ...row, label: row.name }));
    return new Result<JointFrailtyRow>({
      title: `Joint frailty model, with a ${FAMILY_NAMES[this.#family]} frailty`,
      rows,
      columns: [
        { key: 'name' },
        { key: 'estimate', format: (value) => (Number.isNaN(value) ? 'not estimable' : formatNumber(value)) },
        { key: 'se' },
        ...intervalColumns(level),
      ],
      limit: Infinity,
      notes: [this.#inWords(), SCALES, ...this.#frailtyNotes(), ...this.design.notes],
      warnings: this.warnings,
      plot:
        slopes.length > 0
          ? () =>
              forest(slopes, {
                title: 'Slopes',
                axis: `Estimate and Wald ${intervalName(level)}`,
                reference: 0,
                caption: SCALES,
              })
          : undefined,
    });
  }

  /** @internal */
  blocks(): Block[] {
    return [this.summary()];
  }

  #inWords(): string {
    const { subjects, clusters } = this.design;
    const people = plural(subjects.length, 'participant') + (clusters > 1 ? ` in ${clusters} clusters` : '');
    const { distance } = this.#estimate;
    const gap = this.converged ? `, ${formatNumber(distance, 1)} standard errors from the maximum` : '';
    return `${this.converged ? 'Converged' : 'Not converged'}: ${people}, log likelihood ${this.logLikelihood.toFixed(2)}${gap}.`;
  }

  #frailtyNotes(): string[] {
    const clustered = this.design.clusters > 1;
    const zero = (prefix: string, who: string): string =>
      `${prefix}Variance is estimated as 0: ${who} differ no more than chance explains, so ${prefix}Power is not estimable.`;
    return [
      `A participant's frailty multiplies the event rate, and raised to frailtyPower the death hazard.` +
        (clustered ? ` A cluster's multiplies the death hazard, and raised to clusterPower (ξ) the event rate.` : ''),
      ...(vanishes(this.#estimate, 'participant') ? [zero('frailty', 'participants')] : []),
      ...(clustered && vanishes(this.#estimate, 'cluster') ? [zero('cluster', 'clusters')] : []),
    ];
  }
}
