import { formatNumber, formatProbability, plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { hasExtra, type Extra } from '../../model/extras.js';
import { formatTime } from '../../trial/units.js';
import { estimateColumns, intervalName } from '../estimate-result.js';
import type { Fitted } from '../fitted.js';
import { checkFigure } from './check-figure.js';
import type { CheckAnswer } from './check.js';
import { CONTRASTS, versus } from './group-curves.js';
import { departureWarnings, ENOUGH_REPLICATES, namedRows, wholeTrialWarnings } from './misfit.js';
import type { CheckRow } from './replicates.js';
import { residualsInWords, residualsResult } from './residuals-result.js';
import type { ResidualRow } from './residuals.js';
import type { Members } from './splits.js';

/** Which of the trial's statistics lie outside their replicates' interval. */
export function checkInWords(fit: Fitted, rows: CheckRow[], level?: number): string {
  const outside = rows.filter(({ observed, lower, upper }) => observed < lower || observed > upper);
  return outside.length === 0
    ? `All ${rows.length} observed statistics lie inside the ${intervalName(level)} of their replicates.`
    : `Of ${rows.length} observed statistics, ${formatNumber(outside.length)} fell outside the replicates' ${intervalName(level)}: ${namedRows(fit, outside)}.`;
}

/** A row's group, or its two groups, by their labels. */
export function groupInWords({ fit, scope: { by } }: CheckAnswer, group: string): string {
  const worded = (one: Members): Members => ({ ...one, group: fit.words.level(by!.column, one.group) });
  const [first] = by?.groups ?? [];
  const contrasted = by?.groups.find((one) => versus(one, first) === group);
  if (contrasted) return versus(worded(contrasted), worded(first));
  return by ? fit.words.level(by.column, group) : group;
}

function groupsInWords({ scope: { by }, rows, fit }: CheckAnswer): string[] {
  if (!by) return [];
  const missing = fit.design.subjects.length - by.groups.flatMap(({ members }) => members).length;
  const count = (statistic: string, group: (name?: string) => boolean): number =>
    rows.filter((row) => row.statistic === statistic && group(row.group)).length;
  const times = count('mean events', (name) => name === by.groups[0].group);
  const lacksRatios = count(CONTRASTS['mean events'], () => true) < times * (by.groups.length - 1);
  return [
    `Each contrast sets a group against ${by.groups[0].label}. The groups are taken as they are, unadjusted, in the trial and in its replicates alike.` +
      (lacksRatios
        ? ' A ratio has no row at a time when a group has had no event, in the trial or in a replicate.'
        : '') +
      (missing > 0 ? ` They leave out ${plural(missing, 'participant')} whose ${by.column} is missing.` : ''),
  ];
}

/** What the replicates take from the trial beyond its people and censoring. */
function keptInWords({ design }: Fitted): string {
  const kept = {
    lateEntry: ' Everyone enters when they did, given that they are alive then.',
    counts:
      ' Events are counted in the same intervals and spread evenly over each, in the trial and its replicates alike.',
    changes: ' Covariates keep their observed paths. Someone who outlives their own record keeps their last values.',
  };
  return Object.entries(kept)
    .flatMap(([extra, text]) => (hasExtra(design, extra as Extra) ? text : []))
    .join('');
}

/** The trial beside trials that were simulated from the fit. Its warnings say what to change in the model. */
export class Check extends Result<CheckRow> {
  readonly #answer: CheckAnswer;

  /** @internal */
  constructor(answer: CheckAnswer) {
    const { fit, rows, level, replicates, scope } = answer;
    super({
      title: `Posterior predictive checks${scope.by ? `, by ${fit.words.column(scope.by.column)}` : ''}`,
      rows,
      columns: [
        { key: 'statistic' },
        ...(scope.by
          ? [
              {
                key: 'group',
                label: fit.words.column(scope.by.column),
                format: (group: string) => groupInWords(answer, group),
              },
            ]
          : []),
        { key: 'time', format: formatTime },
        { key: 'observed' },
        ...estimateColumns(level),
        { key: 'pValue', format: (p) => formatProbability(p, 2) },
      ],
      limit: Infinity,
      notes: [
        checkInWords(
          fit,
          rows.map((row) => ({ ...row, group: row.group && groupInWords(answer, row.group) })),
          level,
        ),
        residualsInWords(answer),
        ...groupsInWords(answer),
        `From ${plural(replicates, 'trial')} simulated from the fit, with the same people, clusters and censoring.` +
          keptInWords(fit) +
          (replicates < ENOUGH_REPLICATES
            ? ` With fewer than ${ENOUGH_REPLICATES}, a misfit may get no warning.`
            : '') +
          (fit.design.structure.terminal ? '' : ' This model has no death model, so survival is not checked.'),
      ],
      warnings: [...fit.doubts, ...scope.warnings, ...departureWarnings(answer), ...wholeTrialWarnings(answer)],
      plot: () => checkFigure(answer),
    });
    this.#answer = answer;
  }

  /** Events and deaths against what the model expects, in each period and in each bin of each covariate. */
  residuals(): Result<ResidualRow> {
    return residualsResult(this.#answer);
  }
}
