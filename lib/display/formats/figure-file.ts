// A figure as a file for print.
import { checkOptions, quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { checkGlyphs } from '../drawing/font.js';
import { onPaper, type Drawable } from '../drawing/paper.js';
import { pngOf } from '../drawing/png.js';

/** The size of a saved figure. Its text keeps its size: a narrow figure is laid out again, and not shrunk. */
export interface FigureOptions {
  /** In millimetres: 85 suits one column of a journal, and 174 two. */
  width?: number;
  /** In millimetres. Unless set, what the figure needs. */
  height?: number;
  /** The pixels an inch of a `.png`. 300 unless set. */
  dpi?: number;
  /** `false` leaves out the title and the caption, which a journal sets itself. Warnings stay. */
  caption?: boolean;
}

const RANGES = {
  width: [60, 1000, ' millimetres, such as 85 for one column of a journal'],
  height: [30, 2000, ' millimetres'],
  dpi: [50, 1200, ', such as 300'],
} as const;

const MOST_PIXELS = 1e8;

export function checkFigureOptions(options: FigureOptions, format: string): void {
  checkOptions('save()', options, ['width', 'height', 'dpi', 'caption']);
  for (const name of ['width', 'height', 'dpi'] as const) {
    const [value, [least, most, unit]] = [options[name], RANGES[name]];
    if (value === undefined || (typeof value === 'number' && value >= least && value <= most)) continue;
    throw new InputError(`\`${name}\` must be from ${least} to ${most}${unit}, not ${quoted(value)}.`);
  }
  if (options.caption !== undefined && typeof options.caption !== 'boolean')
    throw new InputError('`caption` must be true or false. To change its words, set `figure.caption`.');
  if (options.dpi !== undefined && format !== 'png')
    throw new InputError(`A .${format} figure has no pixels, and is sharp at any size. Leave \`dpi\` out.`);
  if (format === 'html' && Object.values(options).some((value) => value !== undefined))
    throw new InputError('A .html figure is for the screen, and takes no options. Set `figure.layout.width` instead.');
}

export async function figureFile(
  figure: Drawable & { caption: string; warnings: string[] },
  format: 'svg' | 'png' | 'pdf',
  { width, height, dpi = 300, caption = true }: FigureOptions,
): Promise<string | Buffer> {
  const words = { untitled: !caption, caption: caption ? figure.caption : '', warnings: figure.warnings };
  const drawing = await onPaper(figure, { width, height, ...words });
  if (format === 'svg')
    return drawing.svg.replace(
      / width="[\d.]+" height="[\d.]+"/,
      ` width="${drawing.width}mm" height="${drawing.height}mm"`,
    );
  checkGlyphs(drawing.svg, '.svg');
  if (format === 'pdf') return (await import('./pdf-file.js')).drawingPdf(drawing);
  const pixels = (dpi * drawing.width) / 25.4;
  if ((pixels * pixels * drawing.height) / drawing.width > MOST_PIXELS)
    throw new InputError('The picture would have over 100 million pixels. Lower `dpi`, or save it as .pdf.');
  return pngOf(drawing.svg, pixels, dpi);
}
