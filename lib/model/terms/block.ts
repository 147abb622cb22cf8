import { InputError } from '../../base/input-error.js';
import { warning, type Warning } from '../../base/warning.js';
import { mean, sd } from '../../math/statistics.js';
import type { TrialData } from '../../trial/data.js';
import type { DesignMatrix, Subject } from '../design.js';
import { findCollinearity } from './collinearity.js';
import { atEntry, designRow, rawValue, type DesignColumn, type RawColumn } from './columns.js';
import { compileTerms, constantError } from './compile.js';
import type { Part, Terms } from './expand.js';
import { mistake } from './mistake.js';

function measure(part: Part, { name, factors }: RawColumn, data: TrialData): DesignColumn {
  const values = Float64Array.from(data.participants, (person) => rawValue(factors, atEntry(person.covariates)));
  const first = values[0];
  const second = values.find((value) => value !== first) ?? first;
  const twoValued = values.every((value) => value === first || value === second);
  const centre = mean(values);
  const scale = twoValued ? Math.abs(second - first) : sd(values);
  if (!Number.isFinite(centre + scale)) throw new InputError(`'${name}' has values too large to use. Rescale it.`);
  if (scale <= 1e-12 * Math.abs(centre)) throw constantError(part, name, first);
  return { name, factors, centre, scale };
}

/** The design matrix of these participants, on columns that are already centred and scaled. */
export function fillBlock(columns: DesignColumn[], people: readonly Pick<Subject, 'covariates'>[]): DesignMatrix {
  const values = new Float64Array(people.length * columns.length);
  people.forEach((person, i) => values.set(designRow(columns, atEntry(person.covariates)), i * columns.length));
  return { columns, values };
}

/** The design matrix of one part, from data that `trial.forModel` has checked. Adds to `warnings`. */
export function compileBlock(part: Part, terms: Terms, data: TrialData, warnings: Warning[]): DesignMatrix {
  const [special] = terms.special;
  if (special) throw mistake(special.place, `This version cannot fit ${special.name}(). Leave the term out.`);
  const columns = compileTerms(part, terms, data).columns.map((column) => measure(part, column, data));
  const block = fillBlock(columns, data.participants);
  for (const { name, partners, exact } of findCollinearity(block)) {
    const tie = `collinear with ${partners.map((partner) => `'${partner}'`).join(', ')} in the ${part} terms`;
    if (exact)
      throw new InputError(`'${name}' is ${tie}, so their slopes cannot be told apart. Leave one of them out.`);
    warnings.push(
      warning(
        'nearlyCollinear',
        `'${name}' is nearly ${tie}, so their separate slopes are poorly determined. ` +
          `Leave one out or, in an interaction, centre the covariates first with trial.derive.`,
      ),
    );
  }
  return block;
}
