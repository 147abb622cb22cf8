/** Where a message quotes the data: a list of ids, ids that look alike, the first cell of a footer, and a sample word. */
const QUOTATIONS = [
  / \(ids? .*?\)(?=\.(?: |$))/gs,
  /(?<=some ids differ only in letter case or leading zeros) \(.*\)(?=\. )/gs,
  / \(".*"\)(?= is taken for a footer)/gs,
  /, which gives ".*"(?=\. If letters)/gs,
];

/** A warning with its counts, and without whom it concerns. */
export const withoutIds = (message: string): string =>
  QUOTATIONS.reduce((text, quotation) => text.replace(quotation, ''), message);
