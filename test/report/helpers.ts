import { documentElements } from '../../lib/display/formats/elements.js';
import { htmlOf } from '../../lib/display/html/document.js';
import { reportDocument } from '../../lib/report/report.js';

export const reportPage = async (posterior, provenance, options) =>
  htmlOf(documentElements(await reportDocument(posterior, provenance, options)), '');
