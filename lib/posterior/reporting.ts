// A report draws on every later layer, so `Posterior.report` cannot import its writer. lib/report puts it here.
import type { LabelOptions } from '../trial/relabel.js';
import type { ContrastOptions } from './counterfactual/contrast.js';
import type { OverOption } from './counterfactual/population.js';
import type { FromOption } from './curves/times.js';
import type { LevelOption, WorkOptions } from './options.js';

/** What a report asks of its fit, and how it is set. */
export interface ReportOptions
  extends ContrastOptions, OverOption, FromOption, LevelOption, Omit<WorkOptions, 'draws'> {
  /** The column of the arms. Without it, the report describes the data and the fit, and compares nothing. */
  treatment?: string;
  /** The times to tabulate; the answer is about the last. Unless set, round ones, and the latest that the data support. */
  times?: readonly number[];
  /** What the standard analyses adjust for. Unless set, the event rate's terms that were known at entry. */
  adjust?: string | readonly string[];
  /** Columns in whose levels to give the ratio too. */
  subgroups?: string | readonly string[];
  /** A yes/no column of those who withdrew, for the tipping point. Unless set, everyone who was censored early. */
  withdrew?: string;
  /** Refits under the paper's priors and its five scenarios: `true`, or how to sample them. */
  sensitivity?: boolean | { warmup?: number; draws?: number; threads?: number; cache?: string };
  /** The heading. */
  title?: string;
  /** Adds to the trial's labels. */
  labels?: LabelOptions;
  /** Names the participants that warnings concern, and those whom the model predicts worst. */
  ids?: boolean;
  /** Makes the figures of an HTML report interactive, which adds about 10 MB. */
  interactive?: boolean;
}

type Writer = (posterior: never, path: string, options?: ReportOptions) => Promise<void>;

let writer: Writer | undefined;

/** @internal */
export const setReportWriter = (write: Writer): void => void (writer = write);

/** @internal */
export function writeReport(posterior: object, path: string, options?: ReportOptions): Promise<void> {
  if (!writer) throw new Error('lib/report/public.ts has not been imported.');
  return writer(posterior as never, path, options);
}
