import { axis } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { oneUnit } from '../../trial/units.js';
import { curveBand } from '../curves/curves-figure.js';
import { intervalName } from '../estimate-result.js';
import type { DeathHazardAnswer } from './death-hazard.js';

export function deathHazardFigure({ fit: { unit, design }, curves }: DeathHazardAnswer, meaning: string): Figure {
  const layout = {
    title: { text: 'Hazard of death' },
    xaxis: axis(timeAxisTitle(unit, design.subjects), { range: [curves.times[0], curves.times.at(-1)] }),
    yaxis: axis(`Deaths per person per ${oneUnit(unit)}`, { rangemode: 'tozero' }),
  };
  const caption = `Posterior median and pointwise ${intervalName(curves.level)}. ${meaning}`;
  return new Figure(curveBand(curves, 'hazard'), layout, { caption });
}
