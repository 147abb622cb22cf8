// The sections of a report. Results that have a row for each participant appear only as sentences.
import type { Warning } from '../base/warning.js';
import type { DocumentBlock } from '../display/document.js';
import type { Result } from '../display/result.js';
import type { Block } from '../display/show.js';
import type { Table } from '../display/table.js';
import { standardResult } from '../frequentist/standard/standard-result.js';
import { clusterSpreadInWords } from '../posterior/clusters/cluster-effects-result.js';
import type { CheckRow } from '../posterior/checks/check.js';
import { hasSplines } from '../posterior/estimates/spline-curves.js';
import { SHARE_IS_FIXED, zerosInWords } from '../posterior/zeros/structural-zeros-result.js';
import { accountInWords } from '../trial/account.js';
import { eventsByTime, survivalAtHeadline } from './arm-tables.js';
import type { Comparison, Findings } from './findings.js';
import { clustersAreIds } from './ids.js';

export type Blocks = (Block | DocumentBlock)[];

export const warningsOf = (warnings: readonly Warning[]): Block[] => warnings.map((warning) => ({ warning }));

/** A report gives medians, so a mean that strays from its median is no reason for doubt. */
export const isOfTheMedian = ({ kind }: Warning): boolean => kind !== 'skewed';

/** The figure of a result whose notes say all that its caption would. */
const uncaptioned = (result: Result<object>): Block => Object.assign(result.plot(), { caption: '' });

/** A result under another title, or with only some of its rows. */
function recast<Row extends object>(
  result: Result<Row>,
  heading: string,
  keep: (row: Row) => boolean = () => true,
): Block[] {
  const table = result.blocks().find((block): block is Table => typeof block === 'object' && 'rows' in block)!;
  const rows = (table.rows as Row[]).filter(keep);
  return [{ heading }, { ...table, rows }, ...warningsOf(result.doubts.filter(isOfTheMedian)), result.notes.join(' ')];
}

export function theData({ posterior: { trial, design }, data, by }: Findings): Blocks {
  const hasDeaths = data.data.participants.some(({ died }) => died);
  const account = accountInWords(trial.state);
  return [
    ...(account.length > 0 ? account : ['The data were not read from a table, so there is no account of rows.']),
    ...warningsOf([...trial.state.warnings, ...design.warnings]),
    data.describe({ by }),
    { beside: [data.meanEvents({ by }).plot(), ...(hasDeaths ? [data.survival({ by }).plot()] : [])] },
  ];
}

export function inFull({ posterior, question }: Findings, { answer, result, standard, subgroups }: Comparison): Blocks {
  const fromLater =
    question.from === undefined ? [] : ['These count from the earliest entry, and the model from a later time.'];
  return [
    ...eventsByTime(answer),
    ...warningsOf(result.doubts.filter(isOfTheMedian)),
    result.notes.join(' '),
    result.plot().setDoubts([]),
    ...(posterior.design.structure.terminal
      ? [...survivalAtHeadline(answer), result.survivalPlot().setDoubts([])]
      : []),
    ...('reason' in standard
      ? [{ heading: 'The standard analyses' }, `Left out. ${standard.reason}`]
      : [...recast(standardResult(standard), 'The standard analyses'), ...fromLater]),
    ...(subgroups ? [...recast(subgroups, 'Subgroups'), subgroups.plot().setDoubts([])] : []),
  ];
}

/** Of the statistics over time: those at the last time up to the answer's, and any that lie outside their interval. */
function worthARow({ check, comparisons }: Findings): (row: CheckRow) => boolean {
  const until = comparisons[0]?.answer.headline ?? Infinity;
  const times = check.result.rows.flatMap(({ time }) => time ?? []);
  const last = Math.max(Math.min(...times), ...times.filter((time) => time <= until));
  return ({ time, observed, lower, upper }) => time === null || time === last || observed < lower || observed > upper;
}

export async function checks(findings: Findings): Promise<Blocks> {
  const {
    posterior,
    check: { result },
    question: { ids, progress, signal },
  } = findings;
  const cpo = await posterior.cpo({ progress, signal });
  return [
    ...recast(result, 'The trial beside copies that were simulated from the fit', worthARow(findings)),
    'The table has one time, and any other at which the trial lies outside the interval. p is the share of copies above the trial.',
    result.plot(),
    result.residuals().plot(),
    ...(ids
      ? [cpo]
      : [
          { heading: 'How well each participant is predicted from the others' },
          ...warningsOf(cpo.doubts),
          cpo.notes[0],
        ]),
  ];
}

async function structuralZeros({ posterior, question: { progress, signal } }: Findings): Promise<Blocks> {
  const { kind } = posterior.design.structure.zeros;
  if (kind === 'none') return [];
  const zeros = await posterior.structuralZeros({ progress, signal });
  return [
    { heading: 'Structural zeros' },
    `${zerosInWords(posterior.fitted, zeros.rows)} ${kind === 'logistic' ? zeros.priorAndPosterior().notes[0] : SHARE_IS_FIXED}`,
    ...warningsOf(zeros.doubts),
  ];
}

function clusters({ posterior, question: { level, ids } }: Findings): Blocks {
  if (posterior.design.clusterLabels.length === 0) return [];
  if (!ids && clustersAreIds(posterior.fitted))
    return [{ heading: 'Clusters' }, clusterSpreadInWords(posterior.fitted)];
  const effects = posterior.clusterEffects({ level });
  return [{ heading: 'Clusters' }, effects.notes.slice(0, 2).join(' '), uncaptioned(effects)];
}

export async function otherEstimates(findings: Findings): Promise<Blocks> {
  const {
    posterior,
    question: { level },
  } = findings;
  const effects = posterior.effects({ level });
  const ofCovariates = [
    ...recast(effects, "The covariates' effects"),
    'These hold the other terms and the frailty fixed, so they need not equal a marginal ratio.',
    ...(hasSplines(posterior.fitted) ? [uncaptioned(effects)] : []),
  ];
  return [
    ...(effects.rows.length > 0 ? ofCovariates : warningsOf(effects.doubts)),
    ...(await structuralZeros(findings)),
    ...clusters(findings),
  ];
}
