// A figure at a size on paper.
import { formatNumber } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { fit } from '../layout/fit.js';
import { gridOf } from '../layout/grid.js';
import { tellApartInGrey } from '../layout/grey.js';
import type { Layout, Trace } from '../theme.js';
import { plotlyFigure } from './plotly.js';
import { footnotesHeight, renderSvg, withFootnotes } from './svg.js';

/** So a tick's label, the smallest text, is 7.5 points high. */
export const MM_PER_PIXEL = 0.22;

export const POINTS_PER_MM = 72 / 25.4;

/** Of an A4 page within its margins, in millimetres. */
export const TEXT_WIDTH = 174;

export interface Drawable {
  data: Trace[];
  layout: Layout;
}

/** SVG text, and its size in millimetres. */
export interface Drawing {
  svg: string;
  width: number;
  height: number;
}

export interface OnPaper {
  /** In millimetres. Unless set, the figure's own width, up to that of a page. */
  width?: number;
  height?: number;
  /** Leaves out the title, for a caption that is set elsewhere. */
  untitled?: boolean;
  caption?: string;
  warnings?: readonly string[];
}

/** The figure without its title, and without the room for it. */
export function untitled({ data, layout: { title, ...layout } }: Drawable): Drawable {
  if (!title) return { data, layout };
  const { margin } = gridOf(layout);
  const saved = Math.max(0, margin.t - (layout.meta?.panels || layout.annotations?.length ? 28 : 12));
  return { data, layout: { ...layout, margin: { ...margin, t: margin.t - saved }, height: layout.height - saved } };
}

/** A narrower figure is laid out again, so that its text keeps its size. A wider one is enlarged. */
export async function onPaper(figure: Drawable, paper: OnPaper): Promise<Drawing> {
  const { data, layout } = paper.untitled ? untitled(figure) : figure;
  const { width = Math.min(TEXT_WIDTH, layout.width * MM_PER_PIXEL), caption = '', warnings = [] } = paper;
  const pixels = Math.round(Math.min(Math.max(layout.width, TEXT_WIDTH / MM_PER_PIXEL), width / MM_PER_PIXEL));
  const [scale, footnotes] = [width / pixels, footnotesHeight(pixels, caption, warnings)];
  const height = paper.height && Math.round(paper.height / scale) - footnotes;
  const plotly = plotlyFigure(data, layout);
  const lowest = fit(plotly, { width: pixels, height });
  if (height !== undefined && height < lowest) {
    throw new InputError(
      `At a width of ${formatNumber(width)} mm this figure needs a height of ${Math.ceil((lowest + footnotes + 1) * scale)} mm or more. ` +
        `Raise \`height\` or leave it out${caption ? ', or set `caption: false`' : ''}.`,
    );
  }
  tellApartInGrey(plotly.data);
  const svg = withFootnotes(await renderSvg(plotly), caption, warnings);
  return { svg, width, height: paper.height ?? scale * (plotly.layout.height + footnotes) };
}
