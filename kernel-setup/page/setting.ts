// What the parts of a notebook's page share.
import { escapeHtml } from '../../lib/display/escape.js';

export interface Setting {
  /** Where the paths of images start. */
  folder: string;
  /** The LaTeX commands that earlier formulas defined. A formula adds its own. */
  macros: Record<string, unknown>;
  /** Is told of each part that the page shows as it was typed. */
  warn(message: string): void;
}

/** A library's error, up to where it quotes the source. */
export const reason = (error: unknown): string =>
  String(Object(error).message)
    .trim()
    .split(/\n| at (?:position|end of input)/)[0];

/** What cannot be rendered is shown as typed, so that no cell costs the page. */
export function orAsTyped(language: string, source: string, { warn }: Setting, render: () => string): string {
  try {
    return render();
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is too large, or nested too deeply' : reason(error);
    warn(`its ${language} cannot be rendered (${cause}), so the page shows its source. Correct or divide the cell.`);
    return `<pre>${escapeHtml(source)}</pre>`;
  }
}
