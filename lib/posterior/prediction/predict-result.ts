import { listSome, plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { changingCovariates } from '../../model/extras.js';
import { eventCount } from '../../trial/history.js';
import { timeInWords } from '../../trial/units.js';
import { modelCovariates } from '../covariates.js';
import { curveColumns, extrapolationWarnings, skewWarnings } from '../curves/curves-result.js';
import { drawsUsed, inWords } from '../estimate-result.js';
import { predictionFigure } from './predict-figure.js';
import type { PredictionAnswer, PredictionRow } from './predict.js';

/** The covariates that were given, but that the model does not let act on what is predicted. */
function assumedInWords({ fit, known }: PredictionAnswer): string[] {
  const { terminal, survivalBySusceptibility } = fit.design.structure;
  const lacking = (part: 'recurrent' | 'terminal', what: string, throughZeros: boolean): string[] => {
    const acting = modelCovariates(fit, throughZeros ? [part, 'zero'] : [part]).map(([, name]) => name);
    const idle = known.given.filter((name) => !acting.includes(name));
    if (idle.length === 0) return [];
    return [
      `The model assumes no effect of ${listSome(idle)} on ${what}. To estimate ${idle.length > 1 ? 'one' : 'it'}, add it to the terms of .${part}() and fit again.`,
    ];
  };
  return [
    ...lacking('recurrent', 'the event rate', true),
    ...(terminal ? lacking('terminal', 'survival', survivalBySusceptibility) : []),
  ];
}

export function predictionResult(answer: PredictionAnswer): Result<PredictionRow> {
  const { fit, known, curves, times } = answer;
  const { label } = known;
  const [history] = known.design.subjects;
  const [{ unit }, { level }] = [fit, curves];
  const last = times[times.length - 1];
  const soFar = `alive at ${timeInWords(history.followUp, unit)} after ${plural(eventCount(history), 'event')}`;
  const since = history.entry && history.entry < history.followUp ? ` since ${timeInWords(history.entry, unit)}` : '';
  const changing = changingCovariates(fit.design);
  const held =
    changing.length > 0
      ? ` From then on, ${listSome(changing)} ${changing.length > 1 ? 'are' : 'is'} taken not to change.`
      : '';
  const given = `For ${label}, ${history.followUp > 0 ? soFar + since : 'at entry'}.${held}`;
  const survival = curves.has('survival')
    ? `The chance of being alive then is ${inWords(curves.at('survival', last), level)}.`
    : 'This model has no death model, so that supposes the person stays alive, and survival is not estimated.';
  const assumed = assumedInWords(answer);
  return new Result<PredictionRow>({
    title: `Prediction for ${label}`,
    rows: curves.rows(times),
    columns: curveColumns(level),
    notes: [
      `${given} Expected further events by ${timeInWords(last, unit)}: ${inWords(curves.at('events', last), level)}. ${survival}`,
      ...assumed,
      `Sentences give posterior medians. The interval is for the expected number; the count that happens will vary more.`,
      drawsUsed(fit, curves.drawCount),
    ],
    warnings: [
      ...fit.doubts,
      ...known.warnings,
      ...extrapolationWarnings(fit, times),
      ...skewWarnings(curves.rows(times, ['events'])),
    ],
    plot: () => predictionFigure(answer, [given, ...assumed].join(' ')),
  });
}
