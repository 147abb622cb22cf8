import { plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { eventCount } from '../../trial/history.js';
import { timeInWords } from '../../trial/units.js';
import { curveColumns, extrapolationWarnings, skewWarnings } from '../curves/curves-result.js';
import { drawsUsed, inWords } from '../estimate-result.js';
import { predictionFigure } from './predict-figure.js';
import type { PredictionAnswer, PredictionRow } from './predict.js';

export function predictionResult(answer: PredictionAnswer): Result<PredictionRow> {
  const { fit, known, curves, times } = answer;
  const { label } = known;
  const [history] = known.design.subjects;
  const [{ unit }, { level }] = [fit, curves];
  const last = times[times.length - 1];
  const soFar = `alive at ${timeInWords(history.followUp, unit)} after ${plural(eventCount(history), 'event')}`;
  const given = `For ${label}, ${history.followUp > 0 ? soFar : 'at entry'}.`;
  const survival = curves.has('survival')
    ? `The chance of being alive then is ${inWords(curves.at('survival', last), level)}.`
    : 'This model has no death model, so that supposes the person stays alive, and survival is not estimated.';
  return new Result<PredictionRow>({
    title: `Prediction for ${label}`,
    rows: curves.rows(times),
    columns: curveColumns(level),
    notes: [
      `${given} Expected further events by ${timeInWords(last, unit)}: ${inWords(curves.at('events', last), level)}. ${survival}`,
      `Sentences give posterior medians. The interval is for the expected number; the count that happens will vary more.`,
      drawsUsed(fit, curves.drawCount),
    ],
    warnings: [
      ...fit.doubts,
      ...known.warnings,
      ...extrapolationWarnings(fit, times),
      ...skewWarnings(curves.rows(times, ['events'])),
    ],
    plot: () => predictionFigure(answer, given),
  });
}
