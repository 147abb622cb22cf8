// `posterior.report`.
import { formatOf } from '../base/file-formats.js';
import { writeDocument } from '../display/formats/write.js';
import { checkedLevel } from '../posterior/options.js';
import type { Posterior } from '../posterior/posterior.js';
import type { ReportOptions } from '../posterior/reporting.js';
import { reportCode } from './code.js';
import { withTrial } from './findings.js';
import { analysedRows } from './provenance.js';
import { checkFormat, OF_THE_COMPARISON } from './question.js';
import { reportDocument } from './report.js';

const KNOWN = [
  'treatment',
  ...OF_THE_COMPARISON,
  'level',
  'title',
  'labels',
  'ids',
  'interactive',
  'progress',
  'signal',
];

export async function writeFromCode(given: Posterior, path: string, options: ReportOptions = {}): Promise<void> {
  const format = formatOf('report', path);
  checkedLevel('report', options, KNOWN);
  const posterior = options.labels === undefined ? given : withTrial(given, given.trial.labels(options.labels));
  checkFormat(posterior.fitted, format, options);
  const provenance = { files: [analysedRows(posterior.trial)], code: reportCode(posterior, options, format) };
  await writeDocument(path, await reportDocument(posterior, provenance, options), options.interactive);
}
