import { countParameters, isSmooth } from './baseline.js';
import { type Design, type Priors, type Structure } from './design.js';

/**
 * One value of every shared parameter. Each field is a view of `values`, and is empty where the model lacks that part.
 * Slopes are per scaled column: divide by the column's `scale` for the user's unit.
 */
export interface Draw {
  /** All the fields, end to end, in the order of `drawLayout`. */
  values: Float64Array;
  /** β, α and ζ. */
  recurrent: Float64Array;
  terminal: Float64Array;
  zero: Float64Array;
  /** α₀ and ζ₀. */
  terminalIntercept: Float64Array;
  zeroIntercept: Float64Array;
  xi1: Float64Array;
  xi2: Float64Array;
  /** δ, the log time ratio of the unsusceptible. */
  unsusceptible: Float64Array;
  /** λ of each piece, or the power law's c and ψ; stratum after stratum. See `ofStratum`. */
  baseline: Float64Array;
  /** The step SD of a smooth baseline. */
  baselineSd: Float64Array;
  /** μ_j, centred. */
  clusterEffect: Float64Array;
  /** Where μ_j is an atom plus a normal part: each cluster's atom, centred. See `atomOfEach`. */
  clusterAtom: Float64Array;
  /** ν_j, centred: what each cluster adds to log survival time, beside ξ₂μ_j. */
  clusterDeath: Float64Array;
  /** σ of those, and σ·mean(v), which a new cluster's σ·v is centred by. */
  clusterDeathPrior: Float64Array;
  /** τ_j. */
  frailtySd: Float64Array;
  /** τ̄ and s of the hierarchical prior; with one cluster there are none. */
  frailtyPrior: Float64Array;
  /** θ_k and π_k. With gamma shapes, `shapes` holds a and b, and there are no weights: see `shapeMixture`. */
  shapes: Float64Array;
  shapeWeights: Float64Array;
  /** Dirichlet cluster effects: the atoms, less the fitted clusters' mean, and their weights. */
  atoms: Float64Array;
  atomWeights: Float64Array;
  /** The normal part of μ: its SD s, and s·mean(u), which a new cluster's s·u is centred by. */
  clusterPrior: Float64Array;
  /** Latent classes: a_c and b_c, centred at their weighted mean, and the weights, which are 0 for absent classes. */
  classRate: Float64Array;
  classTime: Float64Array;
  classWeights: Float64Array;
  /** The log likelihood of the whole trial. */
  logLikelihood: Float64Array;
}

export type DrawField = Exclude<keyof Draw, 'values'>;

/** Whether a model has s, the spread of cluster effects about their atoms, and ν, the clusters' own effects on death. */
export const clusterParts = ({
  structure: { clusterEffects, terminal },
  priors,
}: {
  structure: Structure;
  priors: Pick<Priors, 'clusterSpreadSd' | 'clusterDeathSd'>;
}): { spread: boolean; death: boolean } => ({
  spread: clusterEffects.kind === 'dirichlet' && priors.clusterSpreadSd > 0,
  death: clusterEffects.kind !== 'none' && terminal && priors.clusterDeathSd > 0,
});

/** Each cluster's atom, in a Dirichlet model. Two clusters share one exactly when these are equal. */
export const atomOfEach = (draw: Draw): Float64Array =>
  draw.clusterAtom.length ? draw.clusterAtom : draw.clusterEffect;

/** The length of each field, in storage order. */
export function drawLayout(design: Design): Record<DrawField, number> {
  const { zeros, terminal, clusterEffects, shapes, survivalBySusceptibility, latentClasses } = design.structure;
  const clustered = clusterEffects.kind !== 'none';
  const frail = latentClasses === 0;
  const shapeAtoms = shapes.kind === 'dirichlet' ? shapes.atoms : 1;
  const atoms = clusterEffects.kind === 'dirichlet' ? clusterEffects.atoms : 0;
  const { spread, death } = clusterParts(design);
  return {
    recurrent: design.recurrent.columns.length,
    terminal: design.terminal.columns.length,
    zero: design.zero.columns.length,
    terminalIntercept: +terminal,
    zeroIntercept: +(zeros.kind === 'logistic'),
    xi1: +(terminal && frail),
    xi2: +(terminal && clustered),
    unsusceptible: +survivalBySusceptibility,
    baseline: countParameters(design.baseline),
    baselineSd: +isSmooth(design.baseline),
    clusterEffect: clustered ? design.clusters : 0,
    clusterAtom: spread ? design.clusters : 0,
    clusterDeath: death ? design.clusters : 0,
    clusterDeathPrior: death ? 2 : 0,
    frailtySd: frail ? design.clusters : 0,
    frailtyPrior: clustered && design.priors.frailty.kind === 'hierarchical' ? 2 : 0,
    shapes: !terminal ? 0 : shapes.kind === 'gamma' ? 2 : shapeAtoms,
    shapeWeights: !terminal || shapes.kind === 'gamma' ? 0 : shapeAtoms,
    atoms,
    atomWeights: atoms,
    clusterPrior: clusterEffects.kind === 'normal' || spread ? 2 : 0,
    classRate: latentClasses,
    classTime: latentClasses,
    classWeights: latentClasses,
    logLikelihood: 1,
  };
}

export const drawSize = (design: Design): number => Object.values(drawLayout(design)).reduce((a, b) => a + b);

/** Views `values` as a draw, without copying. Left out, a new draw of zeros. */
export function viewDraw(design: Design, values: Float64Array = new Float64Array(drawSize(design))): Draw {
  const draw = { values } as Draw;
  let offset = 0;
  for (const [field, length] of Object.entries(drawLayout(design))) {
    draw[field as DrawField] = values.subarray(offset, offset + length);
    offset += length;
  }
  // Given so many fields one by one, V8 makes an object a hash table. A copy has fixed slots, which are far faster to read.
  return { ...draw };
}
