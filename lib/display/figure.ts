import { writeAtomically } from '../base/atomic.js';
import { checkOptions } from '../base/checks.js';
import { formatOf } from '../base/file-formats.js';
import { InputError } from '../base/input-error.js';
import { checkArgumentCount } from '../base/surplus-arguments.js';
import { unvetted, withIds, type Warning } from '../base/warning.js';
import { embed, page } from './html/page.js';
import { PLOTLY_MIME, plotlyFigure, type PlotlyFigure } from './drawing/plotly.js';
import { pngOf } from './drawing/png.js';
import { checkFigureOptions, figureFile, type FigureOptions } from './formats/figure-file.js';
import { fit } from './layout/fit.js';
import { asTyped } from './layout/plotly-text.js';
import { outputsOf, Showable, type Block, type Output } from './show.js';
import { needsBrowser, renderSvg, withFootnotes } from './drawing/svg.js';
import { themed, type Layout, type Trace } from './theme.js';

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
  #records: readonly Warning[] = [];

  /** A figure from Plotly's `data` and `layout`, in the toolkit's style. */
  constructor(data: Trace[], layout: Layout = {}, text: { caption?: string; warnings?: readonly string[] } = {}) {
    super();
    if (!Array.isArray(data)) throw new InputError('A figure needs a list of traces, such as [{ x, y }].');
    // eslint-disable-next-line prefer-rest-params -- A rest parameter would show in the declared signature.
    checkArgumentCount('new Figure', [...arguments], 3);
    checkOptions("A figure's third argument", text, ['caption', 'warnings']);
    this.data = data;
    this.layout = themed(layout);
    this.caption = text.caption ?? '';
    this.warnings = [...(text.warnings ?? [])];
  }

  /** @internal The `warnings` as records. Users can write their own there, of which nothing is known. */
  get doubts(): Warning[] {
    return this.warnings.map((text) => this.#records.find((one) => withIds(one) === text) ?? unvetted(text));
  }

  /** @internal Replaces the warnings. */
  setDoubts(doubts: readonly Warning[]): this {
    this.#records = doubts;
    this.warnings = doubts.map(withIds);
    return this;
  }

  /** The figure as SVG text, with its caption and warnings. Needs no browser. */
  async toSvg(): Promise<string> {
    return withFootnotes(await renderSvg(this.#plotly()), this.caption, this.warnings);
  }

  /**
   * Writes a `.svg`, `.png` or `.pdf` file, or a `.html` page that is interactive and works offline.
   *
   * @example
   * await figure.save('figure-1.png', { width: 85, dpi: 600, caption: false });
   */
  async save(path: string, options: FigureOptions = {}): Promise<void> {
    const format = formatOf('figure', path);
    checkFigureOptions(options, format);
    if (format === 'html') return writeAtomically(path, page({ title: this.title, body: await embed(this) }));
    const isForScreen = format === 'svg' && Object.keys(options).length === 0;
    await writeAtomically(path, await (isForScreen ? this.toSvg() : figureFile(this, format, options)));
  }

  /** @internal The title as it was typed. */
  get title(): string {
    const title = this.layout.title ?? this.layout.yaxis?.title;
    return asTyped(title?.text ?? title ?? 'untitled');
  }

  /** @internal Plotly's JSON for interactive viewers, SVG for plain ones, and PNG for a notebook that is not trusted; then the footnotes. */
  override async outputs(): Promise<Output[]> {
    const figure = this.#plotly();
    const drawing: Output = { 'text/plain': `Figure: ${this.title}`, [PLOTLY_MIME]: figure };
    const footnotes = await outputsOf(this.#footnotes());
    if (!needsBrowser(figure)) {
      const svg = await renderSvg(figure);
      drawing['image/svg+xml'] = svg;
      drawing['image/png'] = (await pngOf(svg, figure.layout.width)).toString('base64');
    }
    return [drawing, ...footnotes];
  }

  /** @internal */
  blocks(): Block[] {
    return [`Figure: ${this.title}`, ...this.#footnotes()];
  }

  #footnotes(): Block[] {
    return [...this.doubts.map((warning) => ({ warning })), ...(this.caption ? [this.caption] : [])];
  }

  #plotly(): PlotlyFigure {
    const figure = plotlyFigure(this.data, this.layout);
    fit(figure);
    return figure;
  }
}
