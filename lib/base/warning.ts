/** Words of a warning that name participants or quote their rows, such as " (ids 104, 233)". */
export interface Identifying {
  identifying: string;
  /** What stands in their place where nobody may be named; nothing if left out. */
  otherwise?: string;
}

/** A reason for doubt, as plain JSON. Code tells warnings apart by `kind`, and never by their words or their order. */
export interface Warning {
  kind: string;
  /** What is amiss and what to do, without naming any participant. */
  text: string;
  /** The words that do name them, in order, each with its place in `text` and how many characters it replaces. */
  ids?: { at: number; words: string; replaces?: number }[];
}

/** A piece of a warning. Another warning brings its ids with it. */
export type WarningPart = string | Identifying | Warning;

/** `warning('late', '2 participants enter late', { identifying: ' (ids 4, 9)' }, '. They are kept.')`. */
export function warning(kind: string, ...parts: WarningPart[]): Warning {
  let text = '';
  const ids: NonNullable<Warning['ids']> = [];
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else if ('identifying' in part) {
      const { identifying, otherwise = '' } = part;
      ids.push({ at: text.length, words: identifying, ...(otherwise && { replaces: otherwise.length }) });
      text += otherwise;
    } else {
      for (const id of part.ids ?? []) ids.push({ ...id, at: text.length + id.at });
      text += part.text;
    }
  }
  return ids.length > 0 ? { kind, text, ids } : { kind, text };
}

/** A sentence of unknown make, any word of which may name a participant. */
export const unvetted = (sentence: string): Warning =>
  warning('unvetted', { identifying: sentence, otherwise: 'A warning that may name participants is left out here.' });

/** The whole message, ids included: what the public `warnings` hold. */
export const withIds = ({ text, ids = [] }: Warning): string =>
  ids.reduceRight(
    (whole, { at, words, replaces = 0 }) => whole.slice(0, at) + words + whole.slice(at + replaces),
    text,
  );

/** Each warning once, in the order in which they first stand. */
export const distinct = (warnings: readonly Warning[]): Warning[] => [
  ...new Map(warnings.map((one) => [withIds(one), one])).values(),
];
