import { formatNumber, plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { Result } from '../../display/result.js';
import { mean } from '../../math/statistics.js';
import { hasEvent } from '../../trial/history.js';
import { drawsUsed } from '../estimate-result.js';
import type { Fitted } from '../fitted.js';
import { structuralZerosFigure } from './structural-zeros-figure.js';
import type { StructuralZeroRow, StructuralZerosAnswer } from './structural-zeros.js';
import { unsusceptibleResult } from './unsusceptible-result.js';
import type { PriorAndPosteriorRow } from './unsusceptible.js';

export const SHARE_IS_FIXED =
  'The unsusceptible share is fixed in this model, so these probabilities rest on that choice.';

/** What a structural zero is, and how many participants are likely to be one. */
export function zerosInWords(fit: Fitted, rows: readonly StructuralZeroRow[]): string {
  const eventFree = fit.design.subjects.filter((subject) => !hasEvent(subject)).length;
  const likely = rows.filter(({ probability }) => probability > 0.5).length;
  return (
    `A structural zero is someone who cannot have the event. Of ${plural(rows.length, 'participant')}, ` +
    `${formatNumber(eventFree)} had no event. The probability is above 0.5 for ${likely > 0 ? formatNumber(likely) : 'none'} of them, ` +
    `and its mean over everyone is ${formatNumber(mean(rows.map((row) => row.probability)), 2)}.`
  );
}

/** Each participant's chance of being unsusceptible. */
export class StructuralZeros extends Result<StructuralZeroRow> {
  readonly #learnt?: Result<PriorAndPosteriorRow>;

  /** @internal */
  constructor(answer: StructuralZerosAnswer) {
    const { fit, rows, drawCount } = answer;
    const learnt = answer.learnt && unsusceptibleResult(answer.learnt);
    super({
      title: 'Probability of being a structural zero',
      rows,
      notes: [zerosInWords(fit, rows), ...(learnt?.notes ?? [SHARE_IS_FIXED]), drawsUsed(fit, drawCount)],
      warnings: learnt?.doubts ?? fit.doubts,
      plot: () => structuralZerosFigure(answer),
    });
    this.#learnt = learnt;
  }

  /** The prior against the posterior, for the unsusceptible share and for each of its slopes. */
  priorAndPosterior(): Result<PriorAndPosteriorRow> {
    if (this.#learnt) return this.#learnt;
    throw new InputError(
      'priorAndPosterior() does not apply: this model fixes the unsusceptible share. Fit with .zeros().',
    );
  }
}
