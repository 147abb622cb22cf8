import { formatNumber, plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { timeInWords } from '../../trial/units.js';
import { armsInWords, doubtsOf, spanInWords, whomInWords } from '../counterfactual/one-time-result.js';
import { drawsUsed, estimateColumns, intervalName, inWords } from '../estimate-result.js';
import { estimate } from '../estimate.js';
import { tippingPointFigure } from './tipping-point-figure.js';
import type { TippingPointAnswer, TippingPointRow } from './tipping-point.js';

function conclusion(answer: TippingPointAnswer): string {
  const { overall, ratioAt, tippingPoint, left } = answer;
  const { level } = overall.curves;
  const asFitted = ratioAt(1);
  const start = `If those who withdrew went on as predicted, the ratio of mean events ${spanInWords(answer)} is ${inWords(asFitted, level)}.`;
  if (tippingPoint !== null)
    return `${start} The ${intervalName(level)} reaches 1 if their rate was ${formatNumber(tippingPoint)} times the predicted one.`;
  if (asFitted.lower <= 1 && asFitted.upper >= 1)
    return `${start} That interval holds 1 already, so there is no tipping point.`;
  return `${start} There is no tipping point: the interval never reaches 1${left > 0 && asFitted.lower > 1 ? ', even if they had no more events' : ''}.`;
}

function whoWithdrew({ overall, time, withdrawals, left, unseen }: TippingPointAnswer): string {
  const { arm, marked, column } = withdrawals;
  const when = timeInWords(time, overall.fit.unit);
  const count = `Of ${plural(arm.length, 'participant')} in the treated arm, ${formatNumber(left)}`;
  const others = marked.length - left;
  const who =
    column === undefined
      ? `${count} left alive before ${when}. All count as having withdrawn, even if the trial merely ended: to tell them apart, name a column in \`withdrew\`.`
      : `${count} withdrew, by '${column}', and left alive before ${when}.` +
        (others > 0
          ? ` The other ${formatNumber(others)} who withdrew died or were followed that long, and add nothing.`
          : '');
  const events = formatNumber(arm.length * estimate(unseen).median);
  return left > 0 ? `${who} The model expects ${events} events of them after they left.` : who;
}

/** How much worse those who withdrew from the treated arm must have done to undo the result. */
export class TippingPoint extends Result<TippingPointRow> {
  /** The factor at which the interval reaches 1. Null if it holds 1 already, or never does. */
  readonly tippingPoint: number | null;

  /** @internal */
  constructor(answer: TippingPointAnswer) {
    const { fit, curves } = answer.overall;
    super({
      title: `Tipping point: ${armsInWords(answer)}`,
      rows: answer.rows,
      columns: [{ key: 'factor', format: String }, ...estimateColumns(curves.level)],
      notes: [
        conclusion(answer),
        whoWithdrew(answer),
        `Each row is the ratio if they went on at that factor times their predicted rate. Survival and the control arm stay as fitted. ${whomInWords(answer)}`,
        drawsUsed(fit, curves.drawCount),
      ],
      warnings: [...doubtsOf(answer), ...answer.withdrawals.warnings],
      plot: () => tippingPointFigure(answer),
    });
    this.tippingPoint = answer.tippingPoint;
  }
}
