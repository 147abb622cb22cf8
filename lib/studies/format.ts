import { z } from 'zod';
import { InputError } from '../base/input-error.js';
import { QUANTITY_NAMES } from './quantities.js';
import { type FitRecord, isWhole, type StudyRecord } from './records.js';

const FORMAT = 'bmzdp study results';
/** Version 2 adds counterfactuals, and slopes with no true value. */
const VERSION = 2;

const count = z.int().positive();
const estimates = z.array(z.tuple([z.number(), z.number(), z.number(), z.number()]));
/** JSON writes NaN as null. */
const numberOrNaN = z
  .number()
  .nullable()
  .transform((value) => value ?? NaN);

const fitSchema = z.union([
  z.object({
    replicate: count,
    converged: z.boolean(),
    slopes: estimates,
    counterfactual: estimates.optional(),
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
    truth: z.record(z.string(), numberOrNaN),
    counterfactual: z.object({ time: z.number(), truth: z.record(z.enum(QUANTITY_NAMES), numberOrNaN) }).optional(),
    fits: z.array(fitSchema),
  })
  .refine((cell) => cell.fits.every((fit) => isWhole(fit, cell)))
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
  if (parsed.success && [1, VERSION].includes(version)) return parsed.data;
  throw new InputError(`${path} is damaged. Restore it from a copy, or remove it and run the study again.`);
}

/** One fit's file, or undefined if it is damaged. */
export const decodeFit = (text: string): FitRecord | undefined => fitSchema.safeParse(parseJson(text)).data;
