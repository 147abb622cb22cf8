import { checkChoice } from '../base/checks.js';
import { checkStudy } from './check.js';
import type { Study } from './spec.js';

/** A part of a study to run again, as with more replicates from another seed. */
export interface Rerun {
  /** The labels of the designs to keep. */
  design?: string[];
  /** The labels of the models to keep. */
  model?: string[];
  /** For every model and size. */
  replicates?: number;
  seed?: number;
}

function only<Item extends { label: string }>(what: string, items: Item[], wanted?: string[]): Item[] {
  const labels = items.map(({ label }) => label);
  for (const label of wanted ?? []) checkChoice(what, label, labels);
  return items.filter(({ label }) => wanted?.includes(label) ?? true);
}

export function narrowStudy(study: Study, { design, model, replicates, seed = study.seed }: Rerun): Study {
  const recounted = <Item extends object>(items: Item[]): Item[] =>
    replicates === undefined ? items : items.map((item) => ({ ...item, replicates: undefined }));
  return checkStudy({
    ...study,
    designs: only('`design`', study.designs, design),
    models: recounted(only('`model`', study.models, model)),
    sizes: recounted(study.sizes),
    replicates: replicates ?? study.replicates,
    seed,
  });
}
