// A slope as a reader would name it: `recurrent[treat:period=0-1]` is "Arm = Programme × up to 1 year".
import type { Factor, RawColumn, Span } from '../model/terms/columns.js';
import { written } from '../model/terms/expression.js';
import { covariateName } from '../trial/use-columns.js';
import { formatTime, timeInWords } from '../trial/units.js';
import { fittedValues, isYesNo } from './covariates.js';
import type { Fitted } from './fitted.js';
import { SLOPE_BLOCKS } from './parameters.js';

function spanInWords({ unit }: Fitted, { from, to }: Span): string {
  if (to === null) return `after ${timeInWords(from, unit)}`;
  return `${from > 0 ? formatTime(from) : 'up'} to ${timeInWords(to, unit)}`;
}

function factorInWords(fit: Fitted, factor: Factor): string {
  const { words } = fit;
  switch (factor.kind) {
    case 'period':
      return spanInWords(fit, factor);
    case 'priorEvents':
      return `${words.counted(factor.count)}${factor.orMore ? ' or more' : ''} so far`;
    case 'recentEvent':
      return `last ${words.event} ${spanInWords(fit, factor)} ago`;
    case 'spline':
      return factor.term;
    case 'level':
      if (factor.of.kind !== 'column') return `${written(factor.of)} = ${factor.level}`;
      return words.condition(covariateName(fit.trial.data, factor.of.name), factor.level);
    case 'number': {
      if (factor.marks !== undefined) return `${words.column(covariateName(fit.trial.data, factor.marks))} missing`;
      if (factor.of.kind !== 'column') return written(factor.of);
      const name = covariateName(fit.trial.data, factor.of.name);
      const namesYes = words.level(name, 1) !== '1' && isYesNo(fittedValues(fit, name));
      return namesYes ? words.condition(name, 1) : words.column(name);
    }
  }
}

/** A spline's columns mean little one by one, and only their names tell them apart. */
export const columnInWords = (fit: Fitted, { name, factors }: RawColumn): string =>
  factors.some(({ kind }) => kind === 'spline') ? name : factors.map((one) => factorInWords(fit, one)).join(' × ');

/** The term of a slope such as `recurrent[treat]`, without its part of the model. */
export function slopeInWords(fit: Fitted, slope: string): string {
  for (const part of SLOPE_BLOCKS) {
    const column = fit.design[part].columns.find(({ name }) => slope === `${part}[${name}]`);
    if (column) return columnInWords(fit, column);
  }
  return slope === 'terminal[unsusceptible]' ? 'being unsusceptible' : slope;
}
