// Phrases that several parts of a report share.
import { formatNumber, plural } from '../base/format.js';
import type { CheckedAnswer } from '../posterior/counterfactual/checked.js';
import { spanInWords } from '../posterior/counterfactual/one-time-result.js';
import type { Findings } from './findings.js';
import { termsInWords, listed } from './terms.js';
import { checkValue } from '../posterior/covariates.js';
import { covariateName } from '../trial/use-columns.js';

/** "0.812 (0.660 to 0.981)", for a table whose heading names the interval. */
export const withInterval = (estimate: number, { lower, upper }: { lower: number; upper: number }): string =>
  formatNumber(estimate) + (Number.isNaN(lower) ? '' : ` (${formatNumber(lower)} to ${formatNumber(upper)})`);

/** "by 3 years". */
export const spanOf = (answer: CheckedAnswer): string => spanInWords({ overall: answer, time: answer.headline });

/** "Programme against Usual care". */
export const against = ({ contrast: { arms } }: CheckedAnswer): string => `${arms[1].label} against ${arms[0].label}`;

/** "the population from which these 5,419 participants in 86 clusters came". */
export function whom({ question: { subgroup }, comparisons: [{ answer }] }: Findings): string {
  const { fit, contrast, population } = answer;
  const conditions = Object.entries(subgroup ?? {}).map(([key, value]) => {
    if (key === 'cluster') return `cluster = ${value}`;
    const name = covariateName(fit.trial.data, key);
    return fit.words.condition(name, checkValue(fit, name, value).value);
  });
  const chosen =
    typeof subgroup === 'function'
      ? ' of a chosen subgroup'
      : conditions.length > 0
        ? ` with ${listed(conditions)}`
        : '';
  const clusters = population?.clusters ? ` in ${plural(population.clusters, 'cluster')}` : '';
  const people = `the ${plural(contrast.members.length, 'participant')}${chosen}${clusters}`;
  return population ? `the population from which ${people} came` : people;
}

/** "adjusted for age and sex": every covariate of the model but the treatment. */
export function adjustment({ posterior, comparisons }: Findings): string {
  const treatment = comparisons[0]?.answer.contrast.column;
  const terms = (['recurrent', 'terminal', 'zero'] as const).flatMap((part) =>
    termsInWords(posterior, part, treatment),
  );
  return terms.length > 0 ? `adjusted for ${listed([...new Set(terms)])}` : 'adjusted for no covariate';
}
