import { baselineNames } from '../model/baseline.js';
import type { Design } from '../model/design.js';
import { drawLayout, drawSize, viewDraw, type DrawField } from '../model/draw.js';
import type { ChainDraws } from '../sampler/types.js';

/** Reads a reported parameter from the draw that starts at `start` in a chain's values. */
type Reader = (values: Float64Array, start: number) => number;

export const SLOPE_BLOCKS = ['recurrent', 'terminal', 'zero'] as const;

function readers(design: Design): Map<string, Reader> {
  const lengths = drawLayout(design);
  const blank = viewDraw(design);
  const offset = (field: DrawField): number => blank[field].byteOffset / Float64Array.BYTES_PER_ELEMENT;
  const found = new Map<string, Reader>();

  const single = (name: string, field: DrawField, index = 0, scale = 1): void => {
    const at = offset(field) + index;
    if (lengths[field] > 0) found.set(name, (values, start) => values[start + at] / scale);
  };
  const slopes = (block: (typeof SLOPE_BLOCKS)[number]): void =>
    design[block].columns.forEach(({ name, scale }, k) => single(`${block}[${name}]`, block, k, scale));
  const overClusters = (name: string, field: DrawField, combine: (values: Float64Array) => number): void => {
    const [at, length] = [offset(field), lengths[field]];
    if (length > 0) found.set(name, (values, start) => combine(values.subarray(start + at, start + at + length)));
  };

  slopes('recurrent');
  single('terminal[intercept]', 'terminalIntercept');
  slopes('terminal');
  single('terminal[unsusceptible]', 'unsusceptible');
  single('zero[intercept]', 'zeroIntercept');
  slopes('zero');
  single('xi1', 'xi1');
  single('xi2', 'xi2');
  baselineNames(design.baseline).forEach((name, g) => single(`baseline[${name}]`, 'baseline', g));
  single('baselineSd', 'baselineSd');
  if (design.structure.shapes.kind === 'common') single('shape', 'shapes');
  overClusters('clusterSd', 'clusterEffect', rootMeanSquare);
  overClusters('clusterDeathSd', 'clusterDeath', rootMeanSquare);
  overClusters('frailtySd', 'frailtySd', geometricMean);
  if (design.structure.latentClasses > 0) single('logLikelihood', 'logLikelihood');
  return found;
}

/** Of centred effects: exactly 0 where all are equal, whatever rounding the centring left. */
function rootMeanSquare(effects: Float64Array): number {
  if (effects.every((effect) => effect === effects[0])) return 0;
  let total = 0;
  for (let j = 0; j < effects.length; j++) total += effects[j] * effects[j];
  return Math.sqrt(total / effects.length);
}

function geometricMean(values: Float64Array): number {
  let total = 0;
  for (let j = 0; j < values.length; j++) total += Math.log(values[j]);
  return Math.exp(total / values.length);
}

/** The draws of each reported parameter, one array a chain. Slopes are per unit of the user's own column. */
export function reportedDraws(
  design: Design,
  chains: readonly Pick<ChainDraws, 'values'>[],
): Map<string, Float64Array[]> {
  const size = drawSize(design);
  const column = (values: Float64Array, read: Reader): Float64Array => {
    const draws = new Float64Array(values.length / size);
    for (let s = 0; s < draws.length; s++) draws[s] = read(values, s * size);
    return draws;
  };
  return new Map([...readers(design)].map(([name, read]) => [name, chains.map(({ values }) => column(values, read))]));
}

/** The names of the covariates' slopes in the given parts of the model. */
export const slopeNames = (design: Design, blocks: readonly (typeof SLOPE_BLOCKS)[number][] = SLOPE_BLOCKS): string[] =>
  blocks.flatMap((block) => design[block].columns.map(({ name }) => `${block}[${name}]`));
