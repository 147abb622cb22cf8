import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { matchName, quote } from '../names.js';

/** One of the tables in a file: a workbook's sheet, or a data set of a SAS transport file. */
interface Named {
  name: string;
}

const listed = (sheets: Named[]): string => listSome(sheets.map(({ name }) => quote(name)));

/** The one that `sheet` names, or numbers from 1. */
export function sheetNamed<Sheet extends Named>(
  source: string,
  noun: string,
  sheets: Sheet[],
  wanted: string | number,
): Sheet {
  const name =
    typeof wanted === 'string'
      ? matchName(
          wanted,
          sheets.map((sheet) => sheet.name),
        )
      : undefined;
  const found = sheets.find((sheet) => sheet.name === name) ?? sheets[Number(wanted) - 1];
  if (found) return found;
  throw new InputError(`${source} has no ${noun} ${quote(wanted)}. Set \`sheet\` to one of ${listed(sheets)}.`);
}

/** The one whose header has the most expected names. `matches` holds how many each has. */
export function likeliestSheet<Sheet extends Named>(
  source: string,
  noun: string,
  sheets: Sheet[],
  matches: number[],
): Sheet {
  const most = matches.reduce((a, b) => Math.max(a, b));
  const best = sheets.filter((_, k) => matches[k] === most);
  if (best.length === 1 || most === 0) return best[0];
  throw new InputError(
    `${source}: the data could be on any of the ${noun}s ${listed(best)}. ` +
      'Name one with `sheet`, or with `events.sheet` for a table of events.',
  );
}
