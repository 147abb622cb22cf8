// The sections of a report. Results that have a row for each participant appear only as figures and sentences.
import type { Warning } from '../base/warning.js';
import type { Result } from '../display/result.js';
import type { Block } from '../display/show.js';
import { describeModel } from '../model/describe.js';
import type { CheckRow } from '../posterior/checks/check.js';
import { checkInWords } from '../posterior/checks/check-result.js';
import { clusterSpreadInWords } from '../posterior/clusters/cluster-effects-result.js';
import type { Counterfactual } from '../posterior/counterfactual/counterfactual-result.js';
import { fittedValues, modelCovariates } from '../posterior/covariates.js';
import { samplingInWords } from '../posterior/convergence/diagnostics-result.js';
import type { LevelOption, WorkOptions } from '../posterior/options.js';
import type { Posterior } from '../posterior/posterior.js';
import { SHARE_IS_FIXED, zerosInWords } from '../posterior/zeros/structural-zeros-result.js';
import { withParticipants } from '../trial/covariates.js';
import { countsInWords } from '../trial/explore/describe.js';
import { Trial } from '../trial/trial.js';
import { covariateName } from '../trial/use-columns.js';
import { wordsOf } from '../trial/wording.js';
import { clustersAreIds } from './ids.js';

/** More arms than this are not described side by side. */
const MOST_ARMS = 6;

const warningsOf = (warnings: readonly Warning[]): Block[] => warnings.map((warning) => ({ warning }));

const withFigure = (result: Result<object>): Block[] => [result, result.plot()];

/** The figure of a result whose notes say all that its caption would. */
const uncaptioned = (result: Result<object>): Block => Object.assign(result.plot(), { caption: '' });

export function findings(
  { fitted }: Posterior,
  counterfactuals: Counterfactual[],
  check: Result<CheckRow>,
  data: Trial,
  level?: number,
): Block[] {
  return [
    ...warningsOf(fitted.doubts),
    countsInWords(data.describe().rows[0], data.data.unit, wordsOf(data.state)),
    ...counterfactuals.flatMap(({ title, conclusions, doubts }) => [
      { heading: title },
      ...conclusions,
      ...warningsOf(doubts),
    ]),
    { heading: 'How far to trust this' },
    samplingInWords(fitted),
    `The trial was set against copies simulated from the fit. ${checkInWords(fitted, check.rows, level)}`,
    ...warningsOf(check.doubts),
  ];
}

/** The fitted participants, with the model's columns alone: another column may hold names or record numbers. */
export function analysed({ trial, fitted }: Posterior): Trial {
  const used = new Set(modelCovariates(fitted).map(([, name]) => name));
  const covariates = Object.fromEntries(Object.entries(trial.data.covariates).filter(([name]) => used.has(name)));
  return new Trial(withParticipants({ ...trial.data, covariates }, fitted.participants));
}

export function descriptives({ trial, design, fitted }: Posterior, data: Trial, treatment?: string): Block[] {
  const column = treatment === undefined ? undefined : covariateName(trial.data, treatment);
  const by = column !== undefined && fittedValues(fitted, column).length <= MOST_ARMS ? column : undefined;
  return [
    ...warningsOf([...trial.state.warnings, ...design.warnings]),
    ...withFigure(data.describe({ by })),
    data.meanEvents({ by }).plot(),
    ...(data.data.participants.some(({ died }) => died) ? [data.survival({ by }).plot()] : []),
  ];
}

export const modelInWords = ({ spec, design }: Posterior): Block[] => [...describeModel(spec, design), ...design.notes];

export const diagnostics = (posterior: Posterior): Block[] => withFigure(posterior.diagnostics());

export function estimates(posterior: Posterior, level: LevelOption): Block[] {
  const effects = posterior.effects(level);
  return [
    ...(effects.rows.length > 0 ? [effects, uncaptioned(effects)] : []),
    posterior.summary(level),
    posterior.baseline(level).plot(),
  ];
}

export async function structuralZeros(posterior: Posterior, work: WorkOptions): Promise<Block[]> {
  const { kind } = posterior.design.structure.zeros;
  if (kind === 'none') return [];
  const zeros = await posterior.structuralZeros(work);
  return [
    ...warningsOf(zeros.doubts),
    zerosInWords(posterior.fitted, zeros.rows),
    kind === 'logistic' ? zeros.priorAndPosterior().plot() : SHARE_IS_FIXED,
  ];
}

export function clusters(posterior: Posterior, level: LevelOption, ids: boolean): Block[] {
  if (posterior.design.clusterLabels.length === 0) return [];
  const effects = posterior.clusterEffects(level);
  return !ids && clustersAreIds(posterior.fitted)
    ? [clusterSpreadInWords(posterior.fitted)]
    : [uncaptioned(effects), ...effects.notes];
}

export async function checks(
  posterior: Posterior,
  check: Result<CheckRow>,
  work: WorkOptions,
  ids: boolean,
): Promise<Block[]> {
  const cpo = await posterior.cpo(work);
  return [...withFigure(check), ...(ids ? withFigure(cpo) : [cpo.plot()])];
}

const RATES =
  'In the tables, control and treated are the mean events per person by each time, had everyone been in that arm; ' +
  'difference is treated less control, ratio is treated over control, and prevented is per 1,000 people.';
const SURVIVAL =
  'Rows that start with survival give the share alive; with rmst, the mean time alive up to then; and with ' +
  'whileAlive, the events per unit of time alive.';

export function whatIf({ design }: Posterior, counterfactuals: Counterfactual[]): Block[] {
  if (counterfactuals.length === 0) return ['None was asked for. Name the column of the treatment with --treatment.'];
  const { terminal } = design.structure;
  return [
    terminal ? `${RATES} ${SURVIVAL}` : RATES,
    ...counterfactuals.flatMap((one) => [...withFigure(one), ...(terminal ? [one.survivalPlot()] : [])]),
  ];
}
