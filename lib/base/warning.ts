/** Words of a warning that name participants or quote their rows, such as " (ids 104, 233)". */
export interface Identifying {
  identifying: string;
}

/** A reason for doubt, as plain JSON. Code tells warnings apart by `kind`, and never by their words or their order. */
export interface Warning {
  kind: string;
  /** What is amiss and what to do, without naming any participant. */
  text: string;
  /** The words that do name them, each with its place in `text`, in order. */
  ids?: { at: number; words: string }[];
}

/** `warning('late', '2 participants enter late', { identifying: ' (ids 4, 9)' }, '. They are kept.')`. */
export function warning(kind: string, ...parts: (string | Identifying)[]): Warning {
  let text = '';
  const ids: NonNullable<Warning['ids']> = [];
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else ids.push({ at: text.length, words: part.identifying });
  }
  return ids.length > 0 ? { kind, text, ids } : { kind, text };
}

/** The whole message, ids included: what the public `warnings` hold. */
export const withIds = ({ text, ids = [] }: Warning): string =>
  ids.reduceRight((whole, { at, words }) => whole.slice(0, at) + words + whole.slice(at), text);
