// On paper, colour may be lost. Series that differ in nothing else get a dash, a shape or a fill of their own.
import type { Trace } from '../theme.js';

const DASHES = ['dash', 'solid', 'dot', 'dashdot', 'longdash', 'longdashdot'];
export const SYMBOLS = ['circle', 'square', 'diamond', 'triangle-up', 'triangle-down', 'cross', 'x', 'star'];
const OPACITIES = [0.3, 1, 0.6, 0.1];

interface Mark {
  is(trace: Trace): boolean;
  /** What already tells it from another, colour apart. */
  look(trace: Trace): unknown;
  restyle(trace: Trace, k: number): void;
  /** For a figure in which the look already means something, as dots do for what was simulated. */
  otherwise?(trace: Trace, k: number): void;
}

const modeOf = ({ type = 'scatter', mode = 'lines' }: Trace): string => (type === 'scatter' ? mode : type);

const MARKS: Mark[] = [
  {
    // Hair lines, such as a trace plot's, are meant to be seen as one.
    is: (trace) => modeOf(trace).includes('lines') && !(trace.line?.width < 1) && trace.fill !== 'toself',
    look: ({ line }) => line?.dash ?? 'solid',
    restyle: (trace, k) => (trace.line = { ...trace.line, dash: DASHES[k % DASHES.length] }),
    otherwise: (trace, k) => (trace.line = { ...trace.line, width: 1 + 1.2 * (k % 4) }),
  },
  {
    is: (trace) => modeOf(trace) === 'markers',
    look: ({ marker }) => marker?.symbol ?? 'circle',
    restyle: (trace, k) => (trace.marker = { ...trace.marker, symbol: SYMBOLS[k % SYMBOLS.length] }),
  },
  {
    is: (trace) => ['bar', 'histogram'].includes(modeOf(trace)),
    look: ({ opacity, marker }) => opacity ?? marker?.pattern?.shape,
    restyle: (trace, k) => (trace.opacity ??= OPACITIES[k % OPACITIES.length]),
  },
];

/** Changes the traces in place. One name keeps one look in every panel. */
export function tellApartInGrey(data: Trace[]): void {
  for (const { is, look, restyle, otherwise = restyle } of MARKS) {
    const named = data.filter((trace) => trace.name && is(trace));
    const names = [...new Set(named.map(({ name }) => name))];
    if (names.length < 2 || new Set(named.map(look)).size > 1) continue;
    const isTaken = data.some((trace) => is(trace) && look(trace) !== look(named[0]));
    for (const trace of named) (isTaken ? otherwise : restyle)(trace, names.indexOf(trace.name));
  }
}
