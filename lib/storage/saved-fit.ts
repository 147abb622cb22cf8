import { basename } from 'node:path';
import { z } from 'zod';
import { checkPath, writeAtomically } from '../base/atomic.js';
import { checkExtension } from '../base/file-formats.js';
import { VERSION } from '../base/version.js';
import { withSubjects } from '../model/compile.js';
import type { Design } from '../model/design.js';
import { drawLayout, drawSize } from '../model/draw.js';
import type { ModelSpec } from '../model/spec.js';
import type { Samples } from '../sampler/types.js';
import { readBytes } from '../trial/files/bytes.js';
import type { TrialState } from '../trial/state.js';
import { joinChains, splitChains, type Stored } from './chains.js';
import { damaged, MAX_STORED_BYTES, pack, unpack } from './container.js';
import { fromFormat1 } from './saved-fit-1.js';

/** Raise the version when what is stored changes its meaning, and go on reading every earlier one. */
const FORMAT = { kind: 'posterior', version: 2 };

/** A fit as plain data. The design is stored as compiled, so that a later release cannot change its cuts or priors. */
export interface SavedFit {
  trial: TrialState;
  spec: ModelSpec;
  design: Design;
  samples: Samples;
}

interface Content extends Omit<SavedFit, 'samples'> {
  packageVersion: string;
  /** The fields of a draw that the model has, and their lengths. */
  layout: [string, number][];
  samples: Stored<Samples>;
}

const texts = z.array(z.string());
const object = z.looseObject({});
const kind = z.looseObject({ kind: z.string() });
const ids = z.array(
  z.object({ at: z.int().nonnegative(), words: z.string(), replaces: z.int().positive().optional() }),
);
const warning = z.object({ kind: z.string(), text: z.string(), ids: ids.optional() });
const warnings = z.array(warning);
const values = z.record(z.string(), z.union([z.number(), z.string(), z.null()]));
const history = {
  id: z.string(),
  followUp: z.number().positive(),
  died: z.boolean(),
  eventTimes: z.array(z.number()),
  atRisk: z.array(z.tuple([z.number(), z.number()])),
  entry: z.number().nonnegative().optional(),
  counts: z.array(z.object({ from: z.number(), to: z.number(), count: z.int().nonnegative() })).optional(),
  covariates: values,
  changes: z.array(z.object({ from: z.number(), values })).optional(),
};
const column = z.object({ name: z.string(), factors: z.array(kind), centre: z.number(), scale: z.number() });
const block = z.object({ columns: z.array(column), offsets: z.array(column).min(1).optional() });
const strata = z
  .array(column.pick({ name: true, factors: true }))
  .min(1)
  .optional();

export const schema = z.object({
  packageVersion: z.string(),
  trial: z.object({
    data: z.object({
      participants: z.array(z.object({ ...history, cluster: z.string().nullable() })).min(1),
      covariates: z.record(z.string(), kind),
      unit: z.enum(['days', 'weeks', 'months', 'years']).nullable(),
    }),
    warnings,
    caveats: z.array(kind.extend({ message: warning })),
  }),
  spec: z.object({ recurrent: texts, terminal: texts, zero: texts, structure: object, baseline: kind, priors: object }),
  design: z.object({
    subjects: z.array(z.object({ ...history, cluster: z.int().nonnegative() })).min(1),
    clusters: z.int().positive(),
    clusterLabels: texts,
    recurrent: block,
    terminal: block,
    zero: block,
    baseline: z.union([z.object({ cuts: z.array(z.number()), strata }), z.object({ reference: z.number(), strata })]),
    structure: z.object({ zeros: kind, clusterEffects: kind, shapes: kind, latentClasses: z.int().nonnegative() }),
    priors: z.object({ frailty: kind, baseline: kind, clusterSpreadSd: z.number(), clusterDeathSd: z.number() }),
    notes: texts,
    warnings,
  }),
  layout: z.array(z.tuple([z.string(), z.int()])),
  samples: z.object({
    chains: z.array(z.object({ transitions: z.number(), divergences: z.number() })).min(1),
    seed: z.number(),
    warnings,
  }),
});

const layoutOf = (design: Design): [string, number][] =>
  Object.entries(drawLayout(design)).filter(([, length]) => length > 0);

export async function saveFit(path: string, { trial, spec, design, samples }: SavedFit): Promise<void> {
  checkExtension(checkPath('The file to write', path), 'posterior');
  const [stored, arrays] = splitChains(samples);
  // The design matrices follow from the columns and the subjects.
  const bare = { ...withSubjects(design, []), subjects: design.subjects };
  const content: Content = {
    packageVersion: VERSION,
    trial,
    spec,
    design: bare,
    layout: layoutOf(design),
    samples: stored,
  };
  await writeAtomically(path, await pack(FORMAT, content, arrays));
}

export function checked(source: string, shape: z.ZodType, content: unknown): unknown {
  const { data, error } = shape.safeParse(content);
  if (error)
    throw damaged(source, `its ${error.issues[0].path.slice(0, 2).join('.') || 'header'} is not as it should be`);
  return data;
}

/** Reads a file that `saveFit` wrote. It holds only JSON and numbers: nothing in it is run. */
export function loadFit(path: string): SavedFit {
  const source = basename(checkPath('The saved posterior', path));
  const { version, content: stored, arrays } = unpack(source, readBytes(path, MAX_STORED_BYTES), FORMAT);
  const content = version === 1 ? checked(source, fromFormat1, stored) : stored;
  // The schema lists only what must be there, so its own output would lack the rest.
  checked(source, schema, content);
  const { trial, spec, design, layout, samples } = content as Content;
  const size = drawSize(design);
  const fitting = arrays.every(({ length }) => length > 0 && length === arrays[0].length && length % size === 0);
  if (!fitting || arrays.length !== samples.chains.length || String(layout) !== String(layoutOf(design)))
    throw damaged(source, 'its draws do not fit its model');
  return { trial, spec, design: withSubjects(design, design.subjects), samples: joinChains<Samples>(samples, arrays) };
}
