// pdfmake is slow to load, so import this file only when a PDF is wanted.
import pdfmake from 'pdfmake';
import type { ContentSvg, TDocumentDefinitions } from 'pdfmake/interfaces.js';
import { FONT_NAME, fontPath } from '../drawing/font.js';
import { POINTS_PER_MM, type Drawing } from '../drawing/paper.js';

const FILES = {
  normal: fontPath('400Regular'),
  bold: fontPath('700Bold'),
  italics: fontPath('400Regular_Italic'),
  bolditalics: fontPath('700Bold_Italic'),
};

// An instance of our own, since the package's is shared with the user's code. It reads our fonts and nothing else.
const maker = new (pdfmake.constructor as new () => typeof pdfmake)();
maker.setFonts({ [FONT_NAME]: FILES });
maker.setUrlAccessPolicy(() => false);
maker.setLocalAccessPolicy((path) => Object.values(FILES).includes(path));

/** The date is fixed, so that the same document gives the same bytes. */
export const pdfFile = (definition: TDocumentDefinitions): Promise<Buffer> =>
  maker
    .createPdf({
      ...definition,
      version: '1.4',
      info: { ...definition.info, creator: 'bmzdp', creationDate: new Date(0) },
      defaultStyle: { ...definition.defaultStyle, font: FONT_NAME },
    })
    .getBuffer();

/** pdfmake misplaces the lines of a text that is not anchored at its start, so each becomes a text of its own. */
function lineByLine(svg: string): string {
  return svg.replace(/<text ([^>]*)>(<tspan class="line".*?)<\/text>/gs, (_, attributes: string, lines: string) => {
    const size = Number(attributes.match(/font-size: ([\d.]+)px/)![1]);
    const placed = (line: string): string => {
      const [, dy, words] = line.match(/^[^>]* dy="([-\d.]+)em"[^>]*>(.*)<\/tspan>$/s)!;
      return `<text ${attributes} dy="${Number(dy) * size}">${words}</text>`;
    };
    return lines.split('<tspan class="line"').slice(1).map(placed).join('');
  });
}

/** pdfmake trims a text, and collapses its spaces. A space of no width at the end keeps the padding of a label. */
const keepingSpaces = (svg: string): string =>
  svg.replaceAll('<text ', '<text xml:space="preserve" ').replace(/(\u00a0|&#160;)</g, '$1\u200b<');

export const vectors = ({ svg, width, height }: Drawing): ContentSvg => ({
  svg: keepingSpaces(lineByLine(svg)),
  width: width * POINTS_PER_MM,
  height: height * POINTS_PER_MM,
  font: FONT_NAME,
});

/** One page of the drawing's own size. */
export function drawingPdf(drawing: Drawing): Promise<Buffer> {
  const content = { ...vectors(drawing), absolutePosition: { x: 0, y: 0 } };
  return pdfFile({ pageSize: { width: content.width!, height: content.height! }, pageMargins: 0, content });
}
