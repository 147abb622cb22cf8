import { Result } from '../../display/result.js';
import { oneUnit, timeInWords } from '../../trial/units.js';
import { curveColumns, extrapolationWarnings } from '../curves/curves-result.js';
import type { TimeRow } from '../curves/curves.js';
import { drawsUsed, heldAtMeans, inWords } from '../estimate-result.js';
import { deathHazardFigure } from './death-hazard-figure.js';
import type { DeathHazardAnswer } from './death-hazard.js';

export function deathHazardResult(answer: DeathHazardAnswer): Result<TimeRow<'hazard'>> {
  const { fit, curves, times } = answer;
  const { design, unit } = fit;
  const last = times[times.length - 1];
  const latent =
    design.structure.latentClasses > 0 ? 'at the mean of the classes' : 'in an average cluster, with frailty 1';
  const meaning =
    `The hazard of death for a ${design.structure.survivalBySusceptibility ? 'susceptible ' : ''}person with average covariates, ${latent}. ` +
    `At ${timeInWords(last, unit)} it is ${inWords(curves.at('hazard', last), curves.level)} per ${oneUnit(unit)}.${heldAtMeans(fit)}`;
  return new Result<TimeRow<'hazard'>>({
    title: 'Hazard of death',
    rows: curves.rows(times),
    columns: curveColumns(curves.level),
    notes: [meaning, drawsUsed(fit, curves.drawCount)],
    warnings: [...fit.doubts, ...extrapolationWarnings(fit, times)],
    plot: () => deathHazardFigure(answer, meaning),
  });
}
