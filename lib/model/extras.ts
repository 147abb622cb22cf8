// What a design can have beyond one row a person, exact times and one baseline; and the refusal of what cannot take it.
import { InputError } from '../base/input-error.js';
import type { Design } from './design.js';
import { columnsOverTime } from './situation.js';
import { changesOf, covariatesIn } from './terms/columns.js';

const WORDS = {
  history: 'priorEvents() or recentEvent()',
  periods: 'byPeriod()',
  changes: 'covariates that change over time',
  offset: 'offset()',
  strata: 'strata()',
  counts: 'counts by interval',
  lateEntry: 'late entry',
};

export type Extra = keyof typeof WORDS;

const EXTRAS = Object.keys(WORDS) as Extra[];

/** The covariates that the model reads, as it spells them, and that change for someone. */
export function changingCovariates(design: Design): string[] {
  return covariatesIn(columnsOverTime(design).flatMap(({ factors }) => factors)).filter((name) =>
    design.subjects.some(({ covariates, changes }) =>
      changes?.some(({ values }) => Object.hasOwn(values, name) && values[name] !== covariates[name]),
    ),
  );
}

export function hasExtra(design: Design, extra: Extra): boolean {
  const { recurrent, terminal, baseline, subjects } = design;
  const columns = [...recurrent.columns, ...terminal.columns];
  switch (extra) {
    case 'history':
      return changesOf(columns).atEvents;
    case 'periods':
      return changesOf(columns).times.length > 0;
    case 'changes':
      return changingCovariates(design).length > 0;
    case 'offset':
      return recurrent.offsets !== undefined;
    case 'strata':
      return baseline.strata !== undefined;
    case 'counts':
      return subjects.some(({ counts }) => counts !== undefined);
    case 'lateEntry':
      return subjects.some(({ entry = 0 }) => entry > 0);
  }
}

/** Whether the design's matrices say all of everyone from time 0 on, under one baseline. Counts do not change that. */
export const hasOneRowEach = (design: Design): boolean =>
  EXTRAS.every((extra) => extra === 'counts' || !hasExtra(design, extra));

/** Whether some column takes more than one value in someone's follow-up. */
export const changesWithTime = (design: Design): boolean =>
  (['history', 'periods', 'changes'] as const).some((extra) => hasExtra(design, extra));

/** For a model that takes none of them. `who` starts the sentence: 'The latent class model'. */
export function refuseExtras(design: Design, who: string): void {
  const extra = EXTRAS.find((one) => hasExtra(design, one));
  if (!extra) return;
  throw new InputError(
    `${who} cannot take ${WORDS[extra]}: it needs exact times, follow-up from time 0 and fixed covariates. ` +
      'Fit the trial with model(trial).',
  );
}
