import { formatNumber, plural } from '../../base/format.js';
import { warning, withIds, type Warning } from '../../base/warning.js';
import { Result } from '../../display/result.js';
import { Showable, type Block } from '../../display/show.js';
import type { Design } from '../../model/design.js';
import { intervalColumns } from '../../posterior/estimate-result.js';
import { checkedLevel, type LevelOption } from '../../posterior/options.js';
import type { Trial } from '../../trial/trial.js';
import { slopesFigure } from './fit-figure.js';
import type { JointFrailtyMaximum } from './maximum.js';
import { saveJointFrailty } from './saved.js';
import { FAMILY_NAMES } from './spec-result.js';
import type { FrailtyFamily } from './spec.js';
import { failure, smallSampleWarnings } from './verdict.js';
import { vanishes, waldRows, type JointFrailtyRow } from './wald.js';

const SCALES =
  'recurrent[…] are log conditional rate ratios and hazard[…] log hazard ratios of death, per unit of their column. terminal[…] ' +
  "is −hazard[…] / deathShape, a log time ratio like the Bayesian models' (positive means longer life).";

/** The joint frailty model, fitted by maximum likelihood. */
export class JointFrailtyFit extends Showable {
  /** The maximised log likelihood, with both frailties integrated out. */
  readonly logLikelihood: number;
  /** Whether the search ended at a maximum at which every slope is finite. */
  readonly converged: boolean;
  /** Reasons to doubt the fit, each with what to do. */
  readonly warnings: string[];
  /** @internal The same, as records. */
  readonly doubts: Warning[];
  /** The data that were fitted. */
  readonly trial: Trial;
  /** @internal */
  readonly design: Design;
  readonly #family: FrailtyFamily;
  readonly #maximum: JointFrailtyMaximum;

  /** @internal */
  constructor(trial: Trial, design: Design, family: FrailtyFamily, maximum: JointFrailtyMaximum) {
    super();
    const why = failure(design, maximum);
    this.logLikelihood = maximum.value;
    this.converged = why === undefined;
    this.doubts = [
      ...(why ? [warning('notConverged', `This fit has not converged, so do not report it: ${why}`)] : []),
      ...design.warnings,
      ...smallSampleWarnings(design),
    ];
    this.warnings = this.doubts.map(withIds);
    this.trial = trial;
    this.design = design;
    this.#family = family;
    this.#maximum = maximum;
  }

  /** Each parameter's estimate, standard error and Wald interval, which is 95% unless `level` is set. */
  summary(options?: LevelOption): Result<JointFrailtyRow> {
    const level = checkedLevel('summary', options);
    const rows = waldRows(this.design, this.#maximum, level);
    const slopes = rows.filter(({ name }) => name.endsWith(']'));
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
      warnings: this.doubts,
      plot: slopes.length > 0 ? () => slopesFigure(slopes, level, SCALES) : undefined,
    });
  }

  /** Writes the fit to one file, which `loadJointFrailty` opens. It holds the participants' data: guard it as you do them. */
  save(path: string): Promise<void> {
    return saveJointFrailty(path, {
      trial: this.trial.state,
      design: this.design,
      family: this.#family,
      maximum: this.#maximum,
    });
  }

  /** @internal */
  blocks(): Block[] {
    return [this.summary()];
  }

  #inWords(): string {
    const { subjects, clusters } = this.design;
    const people = plural(subjects.length, 'participant') + (clusters > 1 ? ` in ${clusters} clusters` : '');
    const { distance } = this.#maximum;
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
      ...(vanishes(this.#maximum, 'participant') ? [zero('frailty', 'participants')] : []),
      ...(clustered && vanishes(this.#maximum, 'cluster') ? [zero('cluster', 'clusters')] : []),
    ];
  }
}
