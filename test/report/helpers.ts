import { documentHtml } from '../../lib/display/html/document.js';
import { reportDocument } from '../../lib/report/report.js';

export const reportPage = async (posterior, provenance, options) =>
  documentHtml(await reportDocument(posterior, provenance, options));
