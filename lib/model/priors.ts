import { listSome } from '../base/format.js';
import { didYouMean } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import type { Design, Normal, Priors, SlopePrior } from './design.js';
import { clusterParts } from './draw.js';
import { isSlopeName } from './overrides.js';
import { blockPriors, scaleOf } from './presets.js';
import type { PriorOf } from './prior.js';
import type { ModelSpec } from './spec.js';
import type { DesignColumn } from './terms/columns.js';
import type { Totals } from './totals.js';

type Blocks = Pick<Design, 'recurrent' | 'terminal' | 'zero'>;

const PARTS = ['recurrent', 'terminal', 'zero'] as const;

const scaled = ({ mean, sd }: Normal, scale = 1): Normal => ({ mean: mean * scale, sd: sd * scale });

/** A prior on a slope that is not there is a mistake, unless the model has switched that whole part off. */
function checkSlopeNames(spec: ModelSpec, blocks: Blocks, notes: string[]): void {
  const slopes = PARTS.flatMap((part) => blocks[part].columns.map(({ name }) => `${part}[${name}]`));
  const present = {
    recurrent: true,
    terminal: spec.structure.terminal,
    zero: spec.structure.zeros.kind === 'logistic',
  };
  for (const name of Object.keys(spec.priors.overrides)) {
    if (!isSlopeName(name) || slopes.includes(name)) continue;
    if (present[name.split('[')[0] as keyof Blocks]) {
      throw new InputError(
        `There is a prior for ${name}, but the model has no such slope.${didYouMean(name, slopes)} ` +
          (slopes.length > 0 ? `Its slopes are ${listSome(slopes)}.` : 'Add the covariate to the model.'),
      );
    }
    notes.push(`The prior for ${name} is not used, because this model lacks that part.`);
  }
}

/** A cluster term that the user asked for, in a model that cannot have it. */
export function unusedClusterPriors({ priors: { overrides } }: ModelSpec, design: Design): string[] {
  const { spread, death } = clusterParts(design);
  const unused = [
    ...(spread ? [] : (['clusterSpread'] as const)),
    ...(death ? [] : (['clusterDeathSd'] as const)),
  ].filter((name) => overrides[name]?.family === 'normal');
  const needs = { clusterSpread: 'Dirichlet cluster effects', clusterDeathSd: 'cluster effects and a death model' };
  return unused.map((name) => `The prior for ${name} is not used, because it needs ${needs[name]}.`);
}

/** Every prior on the scale of the design's columns, for a spec whose scenario has been applied. Adds to `notes`. */
export function compilePriors(spec: ModelSpec, blocks: Blocks, totals: Totals, notes: string[]): Priors {
  checkSlopeNames(spec, blocks, notes);
  if (spec.priors.overrides.shapes && spec.structure.shapes.kind === 'gamma') {
    notes.push("The prior for shapes is not used, because .shapes('gamma') estimates their distribution.");
  }
  const chosen = blockPriors(spec.priors, totals);
  const { baseline, frailtyVariance: frailty } = chosen;
  const unit = (column: DesignColumn): number => (chosen.covariateScale === 'given' ? column.scale : 1);
  const own = (part: keyof Blocks, column: DesignColumn): Normal | undefined => {
    const given = spec.priors.overrides[`${part}[${column.name}]`] as PriorOf<'normal'> | undefined;
    return given && scaled(given, column.scale);
  };
  const slopes = (part: keyof Blocks): SlopePrior[] =>
    blocks[part].columns.map((column) => {
      const given = own(part, column);
      return given ? { kind: 'normal', ...given } : { kind: 'pooled', factor: 1 / unit(column) };
    });
  return {
    recurrent: slopes('recurrent'),
    terminal: slopes('terminal'),
    zero: blocks.zero.columns.map((column) => own('zero', column) ?? scaled(chosen.zeroSlopes, unit(column))),
    slopeVariance: { shape: chosen.slopeVariance.shape, scale: chosen.slopeVariance.scale },
    zeroIntercept: scaled(chosen.zeroIntercept),
    association: scaled(chosen.association),
    terminalIntercept: scaled(chosen.terminalIntercept),
    baseline:
      baseline.family === 'uniform'
        ? { kind: 'uniform', upper: baseline.upper }
        : { kind: 'logNormal', mean: baseline.meanLog, sd: baseline.sdLog },
    frailty:
      frailty.family === 'inverseGamma'
        ? { kind: 'inverseGamma', shape: frailty.shape, scale: frailty.scale }
        : { kind: 'hierarchical', centreSd: frailty.centreSd, spreadSd: frailty.spreadSd },
    shapes: { shape: chosen.shapes.shape, rate: chosen.shapes.rate },
    clusterAtomSd: chosen.clusterAtoms.sd,
    clusterSpreadSd: scaleOf(chosen.clusterSpread),
    clusterDeathSd: scaleOf(chosen.clusterDeathSd),
  };
}
