// A model's terms, in the trial's words and as the standard analyses take them.
import { termsOf } from '../model/spec.js';
import type { Part, Terms } from '../model/terms/expand.js';
import { columnsIn, written } from '../model/terms/expression.js';
import type { Variable } from '../model/terms/variables.js';
import type { Posterior } from '../posterior/posterior.js';
import type { TrialData } from '../trial/data.js';
import { covariateName } from '../trial/use-columns.js';

/** "a", "a and b", "a, b and c". Where an item has a comma of its own, semicolons part them. */
export function listed(items: readonly string[]): string {
  const mark = items.some((item) => item.includes(',')) ? ';' : ',';
  return items.length < 2
    ? items.join()
    : `${items.slice(0, -1).join(`${mark} `)}${mark === ';' ? ';' : ''} and ${items.at(-1)}`;
}

const partsOf = ({ spec, trial }: Posterior): Record<Part, Terms> => termsOf(spec, trial.data.covariates);

function variableInWords({ fitted: { words, trial } }: Posterior, variable: Variable): string {
  switch (variable.kind) {
    case 'period':
      return 'period';
    case 'priorEvents':
      return `the number of ${words.events} so far`;
    case 'recentEvent':
      return `the time since the last ${words.event}`;
    default: {
      const { of, kind } = variable;
      const name = of.kind === 'column' ? words.column(covariateName(trial.data, of.name)) : written(of);
      return kind === 'spline' ? `a spline of ${name}` : name;
    }
  }
}

const reads = (data: TrialData, variable: Variable): string[] =>
  'of' in variable ? columnsIn(variable.of).map((name) => covariateName(data, name)) : [];

/** The terms of one part of the model, but for those that read the column `except`. */
export function termsInWords(posterior: Posterior, part: Part, except?: string): string[] {
  const { products, strata, offsets } = partsOf(posterior)[part];
  const said = (variable: Variable): string => variableInWords(posterior, variable);
  const kept = products.filter(
    (one) => !one.some((variable) => reads(posterior.trial.data, variable).includes(except!)),
  );
  return [
    ...kept.map((product) => product.map(said).join(' × ')),
    ...strata.map((one) => `strata of ${said(one)}`),
    ...offsets.map((one) => `an offset of ${said(one)}`),
  ];
}

/** The event rate's terms that were known at entry and differ among `data`'s people, but for the treatment's. Strata become factors. */
export function termsAtEntry(posterior: Posterior, data: TrialData, treatment: string): string[] {
  const isUsable = (name: string): boolean =>
    name !== treatment &&
    !data.covariates[name].varying &&
    new Set(data.participants.map(({ covariates }) => covariates[name])).size > 1;
  const { products, strata } = partsOf(posterior).recurrent;
  const typed = (variable: Variable): string => {
    if (variable.kind !== 'number' && variable.kind !== 'levels') return variable.name;
    const { of, kind } = variable;
    if (of.kind !== 'column') return variable.name;
    const isNumber = data.covariates[covariateName(data, of.name)].kind === 'number';
    return kind === 'levels' && isNumber ? `factor(${written(of)})` : written(of);
  };
  const usable = [...products, ...strata.map((one) => [one])].filter((product) =>
    product.every((variable) => 'of' in variable && reads(data, variable).every(isUsable)),
  );
  return [...new Set(usable.map((product) => product.map(typed).join(':')))];
}
