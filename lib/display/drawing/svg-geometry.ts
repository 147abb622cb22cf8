// jsdom lays nothing out, but Plotly measures text to fit margins, legends and tick labels. These are the measurements.
import { textWidth } from './font.js';

type Point = [x: number, y: number];

const numberIn = (element: Element, name: string): number => parseFloat(element.getAttribute(name) ?? '') || 0;

export function fontSize(element: Element | null): number {
  if (!element) return 12;
  return parseFloat((element as SVGElement).style?.fontSize) || fontSize(element.parentElement);
}

const corners = (x: number, y: number, width: number, height: number): Point[] => [
  [x, y],
  [x + width, y],
  [x, y + height],
  [x + width, y + height],
];

function textCorners(text: Element): Point[] {
  if (!text.textContent) return [];
  const size = fontSize(text);
  const spans = [...text.children].filter((child) => child.classList.contains('line'));
  const lines = spans.length > 0 ? spans : [text];
  const width = Math.max(...lines.map((line) => textWidth(line.textContent ?? '', size)));
  const anchor = text.getAttribute('text-anchor');
  const left = numberIn(text, 'x') - width * (anchor === 'middle' ? 0.5 : anchor === 'end' ? 1 : 0);
  return corners(left, numberIn(text, 'y') - 0.92 * size, width, size * (1.15 + 1.3 * (lines.length - 1)));
}

/** Applies an element's `translate`, `rotate` and `scale`, innermost first. */
function transformed(points: Point[], element: Element): Point[] {
  const steps = [...(element.getAttribute('transform') ?? '').matchAll(/(\w+)\(([^)]*)\)/g)];
  return steps.reduceRight((moved, [, kind, list]) => {
    const values = list.split(/[ ,]+/).map(Number);
    const [a, b = 0, c = 0] = values;
    const [cos, sin] = [Math.cos((a * Math.PI) / 180), Math.sin((a * Math.PI) / 180)];
    return moved.map(([x, y]): Point => {
      if (kind === 'translate') return [x + a, y + b];
      if (kind === 'scale') return [x * a, y * (values[1] ?? a)];
      return kind === 'rotate' ? [b + (x - b) * cos - (y - c) * sin, c + (x - b) * sin + (y - c) * cos] : [x, y];
    });
  }, points);
}

function ownCorners(element: Element): Point[] {
  if (element.localName === 'text') return textCorners(element);
  if (element.localName !== 'rect' && element.localName !== 'svg')
    return [...element.children].flatMap((child) => transformed(ownCorners(child), child));
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => numberIn(element, name));
  return corners(x, y, width, height);
}

function boxAround(points: Point[]): Omit<DOMRect, 'toJSON'> {
  const [xs, ys] = [0, 1].map((axis) => (points.length > 0 ? points.map((point) => point[axis]) : [0]));
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return { x: left, y: top, left, right, top, bottom, width: right - left, height: bottom - top };
}

/** The box around an element's text and rectangles, in its own coordinates. */
export const ownBox = (element: Element): object => boxAround(ownCorners(element));

/** The same box, in the drawing's coordinates. */
export function pageBox(element: Element): object {
  let points = ownCorners(element);
  for (let at: Element | null = element; at; at = at.parentElement) points = transformed(points, at);
  return boxAround(points);
}
