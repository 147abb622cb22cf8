import { setReportWriter } from '../posterior/reporting.js';
import { writeFromCode } from './write.js';

export type { ReportOptions } from '../posterior/reporting.js';

setReportWriter(writeFromCode);
