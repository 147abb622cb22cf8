import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { InputError } from '../math/input-error.js';
import { escapeHtml, scriptJson } from './escape.js';
import { page } from './page.js';
import { blockHtml, Showable, type Block } from './show.js';
import { renderSvg, withFootnotes } from './svg.js';
import { CONFIG, themed, type Layout, type Trace } from './theme.js';

/** Plotly reads typed arrays, but JSON does not hold them. */
function plainData<Value>(value: Value): Value {
  if (ArrayBuffer.isView(value)) return Array.from(value as unknown as Float64Array) as Value;
  if (Array.isArray(value)) return value.map(plainData) as Value;
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, plainData(item)])) as Value;
}

/** A picture. It shows itself in a notebook; change `data` and `layout` as for any Plotly figure. */
export class Figure extends Showable {
  /** Plotly's traces. */
  data: Trace[];
  /** Plotly's layout: titles, axes, `width` and `height`. */
  layout: Layout;
  /** How to read the figure; shown under it. */
  caption: string;
  /** Reasons to doubt the figure; shown under it, in saved files too. */
  warnings: string[];

  /** A figure from Plotly's `data` and `layout`, in the toolkit's style. */
  constructor(data: Trace[], layout: Layout = {}, text: { caption?: string; warnings?: readonly string[] } = {}) {
    super();
    if (!Array.isArray(data)) throw new InputError('A figure needs a list of traces, such as [{ x, y }].');
    this.data = plainData(data);
    this.layout = themed(plainData(layout));
    this.caption = text.caption ?? '';
    this.warnings = [...(text.warnings ?? [])];
  }

  /** The figure as SVG text, with its caption and warnings. Needs no browser. */
  async toSvg(): Promise<string> {
    return withFootnotes(await renderSvg(this.#plotly()), this.caption, this.warnings);
  }

  /** Writes a `.svg` file, or a `.html` page that is interactive and works offline. */
  async save(path: string): Promise<void> {
    const kind = extname(String(path)).toLowerCase();
    if (kind !== '.svg' && kind !== '.html')
      throw new InputError(`Cannot save a figure as ${path}. End the name in .svg or .html.`);
    const text = kind === '.svg' ? await this.toSvg() : page({ title: this.#title(), body: await this.toEmbedded() });
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  }

  /** A fragment of HTML, which the script of a bmzdp page draws. To get a whole page, use `save`. */
  override toHtml(): string {
    return this.#html('');
  }

  /** @internal HTML for `page`: the SVG, which prints and needs no script, and the data that make it interactive. */
  async toEmbedded(): Promise<string> {
    return this.#html(await renderSvg(this.#plotly()));
  }

  /** @internal */
  override async toMimeBundle(): Promise<Record<string, unknown>> {
    return {
      'text/plain': this.toString(),
      'image/svg+xml': await this.toSvg(),
      'application/vnd.plotly.v1+json': this.#plotly(),
    };
  }

  /** @internal */
  blocks(): Block[] {
    return [`Figure: ${this.#title()}`, ...this.#footnotes()];
  }

  #html(svg: string): string {
    return (
      `<figure class="bmzdp-figure" aria-label="${escapeHtml(this.#title())}"><div class="still">${svg}</div>` +
      `<script type="application/json">${scriptJson(this.#plotly())}</script>` +
      `<figcaption>${this.#footnotes().map(blockHtml).join('')}</figcaption></figure>`
    );
  }

  #plotly(): { data: Trace[]; layout: Layout; config: object } {
    return { data: plainData(this.data), layout: plainData(this.layout), config: CONFIG };
  }

  #footnotes(): Block[] {
    return [...this.warnings.map((warning) => ({ warning })), ...(this.caption ? [this.caption] : [])];
  }

  #title(): string {
    return String(this.layout.title?.text ?? 'untitled');
  }
}
