import { parseFunction } from '../../base/parse-function.js';
import { matchName } from '../names.js';
import { Trace, type Equality } from './trace.js';
import { ANY, ELSEWHERE } from './values.js';

/** Each variable that names a column doubles the cases to follow. */
const MOST_VARIABLES = 8;

/** What a function's own source shows. Where it cannot be read, it vouches for nothing. */
export interface Source {
  equalities: Equality[];
  /** Whether some of the work is done where the source does not show it. */
  handsOn: boolean;
  /** Of these missing columns, those that may be used before they are tested. Other code read those `elsewhere`. */
  untested(missing: string[], elsewhere: string[]): string[];
}

export function readSource(compute: (person: never) => unknown, names: readonly string[]): Source {
  const root = parseFunction(compute);
  if (!root) return { equalities: [], handsOn: true, untested: (missing) => missing };

  const follow = (missing: string[], elsewhere: string[]): string[] => {
    const isMissing = (key: string): boolean => missing.includes(matchName(key, names) ?? '');
    const untested = new Set<string>();
    // In `p[name]`, the column may be a missing one or not: a bit of `cases` for each such variable.
    const variables: string[] = [];
    for (let cases = 0; cases < 1 << variables.length; cases++) {
      const trace = new Trace(root, isMissing, (variable) => {
        if (!variables.includes(variable)) variables.push(variable);
        return ((cases >> variables.indexOf(variable)) & 1) === 1;
      });
      for (const key of trace.untested) {
        if (key === ANY) return missing;
        for (const name of key === ELSEWHERE ? elsewhere : [matchName(key, names)!]) untested.add(name);
      }
      if (variables.length > MOST_VARIABLES) return missing;
    }
    return missing.filter((name) => untested.has(name));
  };

  const never = (): boolean => false;
  const { equalities, handsOn } = new Trace(root, never, never);
  const followed = new Map<string, string[]>();
  return {
    equalities,
    handsOn,
    untested(missing, elsewhere) {
      const pattern = JSON.stringify([missing, elsewhere]);
      if (!followed.has(pattern)) followed.set(pattern, follow(missing, elsewhere));
      return followed.get(pattern)!;
    },
  };
}
