import { z } from 'zod';
import { InputError } from '../base/input-error.js';
import type { FitRecord, StudyRecord } from './records.js';

const FORMAT = 'bmzdp study results';
const VERSION = 1;

const count = z.int().positive();

const fitSchema = z.union([
  z.object({
    replicate: count,
    converged: z.boolean(),
    slopes: z.array(z.tuple([z.number(), z.number(), z.number(), z.number()])),
  }),
  z.object({ replicate: count, error: z.string() }),
]);

const cellSchema = z
  .object({
    design: z.string(),
    participants: count,
    clusters: count,
    model: z.string(),
    replicates: count.max(1_000_000),
    truth: z.record(z.string(), z.number()),
    fits: z.array(fitSchema),
  })
  .refine(({ truth, fits }) => fits.every((fit) => 'error' in fit || fit.slopes.length === Object.keys(truth).length))
  .refine(({ fits }) => new Set(fits.map((fit) => fit.replicate)).size === fits.length);

/** What the results show of the study. The rest is kept as it was written. */
const shownOfStudy = z.object({
  title: z.string(),
  convergence: z.object({ rhat: z.number(), essBulk: z.number(), essTail: z.number() }),
});

const recordSchema = z.object({
  packageVersion: z.string(),
  samplerVersion: z.string(),
  fingerprint: z.string().regex(/^[0-9a-f]+$/),
  study: z.custom<StudyRecord['study']>((study) => shownOfStudy.safeParse(study).success),
  cells: z.array(cellSchema).min(1),
});

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** JSON with one line for each fit. It holds no times or host names, so equal results are equal files. */
export function encodeRecord({ cells, ...header }: StudyRecord): string {
  const open = (fields: object, list: string): string => `${JSON.stringify(fields).slice(0, -1)},"${list}":[\n`;
  const lines = cells.map(({ fits, ...heading }) => {
    const ordered = fits.toSorted((a, b) => a.replicate - b.replicate).map((fit) => JSON.stringify(fit));
    return `${open(heading, 'fits')}${ordered.join(',\n')}]}`;
  });
  return `${open({ format: FORMAT, version: VERSION, ...header }, 'cells')}${lines.join(',\n')}]}\n`;
}

export function decodeRecord(text: string, path: string): StudyRecord {
  const json = parseJson(text);
  const { format, version } = Object(json);
  if (json !== undefined && format !== FORMAT) {
    throw new InputError(`${path} does not hold a study's results. Name the folder that the study wrote to.`);
  }
  if (version > VERSION) throw new InputError(`${path} was written by a newer bmzdp. Update the package to read it.`);
  const parsed = recordSchema.safeParse(json);
  if (parsed.success && version === VERSION) return parsed.data;
  throw new InputError(`${path} is damaged. Restore it from a copy, or remove it and run the study again.`);
}

/** One fit's file, or undefined if it is damaged. */
export const decodeFit = (text: string): FitRecord | undefined => fitSchema.safeParse(parseJson(text)).data;
