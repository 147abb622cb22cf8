export interface HistoryRequest {
  hist_access_type: 'range' | 'tail' | 'search';
  output?: boolean;
  session?: number;
  start?: number;
  stop?: number | null;
  n?: number | null;
  pattern?: string;
  unique?: boolean;
}

/** Nothing is kept from one start of the kernel to the next. A request may also call the present session 0. */
const SESSION = 1;

function globPattern(glob: string): RegExp {
  const escaped = glob.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  return new RegExp(`^${escaped.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'su');
}

/** The cells that a request asks for, as rows of session, number and code. `cells` has the code of all, from number 1. */
export function history(cells: string[], request: HistoryRequest): unknown[][] {
  const { hist_access_type: kind, output, session = 0, start = 1, stop, n, pattern = '*', unique } = request;
  let found = cells.map((code, i) => ({ code, number: i + 1 }));
  if (kind === 'range') {
    const isOurs = session === 0 || session === SESSION;
    found = found.filter(({ number }) => isOurs && number >= start && number < (stop ?? Infinity));
  } else {
    if (kind === 'search') found = found.filter(({ code }) => globPattern(pattern).test(code));
    if (unique) found = found.filter(({ code, number }) => !cells.includes(code, number));
    found = found.slice(Math.max(0, found.length - (n ?? Infinity)));
  }
  return found.map(({ code, number }) => [SESSION, number, output ? [code, null] : code]);
}
