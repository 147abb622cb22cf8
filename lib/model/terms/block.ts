import { InputError } from '../../base/input-error.js';
import { warning, type Warning } from '../../base/warning.js';
import { mean, sd } from '../../math/statistics.js';
import type { TrialData } from '../../trial/data.js';
import { findCollinearity } from './collinearity.js';
import { designRow, rawValue } from './columns.js';
import type { DesignMatrix, DesignColumn, Subject } from '../design.js';
import { LIMITS } from '../limits.js';
import { expandTerms } from './expand.js';

type Factors = DesignColumn['factors'];

const constantError = (part: string, name: string, value: unknown): InputError =>
  new InputError(
    `'${name}' is constant (${value} for every participant), so its slope cannot be estimated. ` +
      `Leave it out of the ${part} terms.`,
  );

/** A number is one factor; a categorical covariate is an indicator for each level that occurs, but the first. */
function factorsOf(part: string, covariate: string, data: TrialData): Factors {
  const type = data.covariates[covariate];
  if (type.kind === 'number') return [{ covariate }];
  const present = new Set(data.participants.map((person) => person.covariates[covariate]));
  const [reference, ...others] = type.levels.filter((level) => present.has(level));
  if (others.length === 0) throw constantError(part, covariate, reference);
  return others.map((level) => ({ covariate, level }));
}

function checkSize(part: string, products: Factors[][], participants: number): void {
  const widths = products.map((product) => product.reduce((width, factors) => width * factors.length, 1));
  const total = widths.reduce((a, b) => a + b, 0);
  const most = Math.min(LIMITS.columns, Math.floor(LIMITS.cells / participants));
  if (total <= most) return;
  const widest = Math.max(...widths);
  const name = products[widths.indexOf(widest)].map((factors) => factors[0].covariate).join(':');
  throw new InputError(
    `The ${part} terms make ${total} columns${widest > 1 ? ` (${widest} from '${name}')` : ''}, ` +
      `and the limit for ${participants} participants is ${most}. Use fewer terms, or merge levels with trial.derive.`,
  );
}

function measure(part: string, factors: Factors, data: TrialData): DesignColumn {
  const name = factors
    .map(({ covariate, level }) => (level === undefined ? covariate : `${covariate}=${level}`))
    .join(':');
  const values = Float64Array.from(data.participants, (person) => rawValue(factors, person.covariates));
  const first = values[0];
  const second = values.find((value) => value !== first) ?? first;
  const twoValued = values.every((value) => value === first || value === second);
  const centre = mean(values);
  const scale = twoValued ? Math.abs(second - first) : sd(values);
  if (!Number.isFinite(centre + scale)) throw new InputError(`'${name}' has values too large to use. Rescale it.`);
  if (scale <= 1e-12 * Math.abs(centre)) throw constantError(part, name, first);
  return { name, factors, centre, scale };
}

function checkNames(part: string, columns: DesignColumn[]): void {
  const taken = new Set(part === 'terminal' ? ['intercept', 'unsusceptible'] : part === 'zero' ? ['intercept'] : []);
  for (const { name } of columns) {
    if (taken.has(name)) {
      throw new InputError(`Two parameters would be called ${part}[${name}]. Rename the column with trial.derive.`);
    }
    taken.add(name);
  }
}

/** The design matrix of these participants, on columns that are already centred and scaled. */
export function fillBlock(columns: DesignColumn[], people: readonly Pick<Subject, 'covariates'>[]): DesignMatrix {
  const values = new Float64Array(people.length * columns.length);
  people.forEach((person, i) => values.set(designRow(columns, person.covariates), i * columns.length));
  return { columns, values };
}

/** The design matrix of one part, from data that `trial.forModel` has checked. Adds to `warnings`. */
export function compileBlock(
  part: string,
  terms: readonly string[],
  data: TrialData,
  warnings: Warning[],
): DesignMatrix {
  const products = expandTerms(terms, data.covariates).map((names) => names.map((name) => factorsOf(part, name, data)));
  checkSize(part, products, data.participants.length);
  const columns = products
    .flatMap((product) =>
      product.reduce<Factors[]>((heads, next) => next.flatMap((last) => heads.map((head) => [...head, last])), [[]]),
    )
    .map((factors) => measure(part, factors, data));
  checkNames(part, columns);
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
