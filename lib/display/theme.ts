/* eslint-disable @typescript-eslint/no-explicit-any -- Plotly has thousands of attributes, and users may set any */
/** One Plotly trace, as plain data. */
export type Trace = Record<string, any>;
/** A Plotly layout, or a part of one, as plain data. */
export type Layout = Record<string, any>;

/** Okabe and Ito's colours, which colour-blind readers can tell apart; their yellow is too faint on white. */
export const PALETTE: readonly string[] = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
export const GREY = '#777777';
export const FONT = 'Helvetica, Arial, sans-serif';

const axis = {
  automargin: true,
  showline: true,
  linecolor: '#444444',
  ticks: 'outside',
  ticklen: 4,
  gridcolor: '#eeeeee',
  zeroline: false,
  title: { standoff: 8, font: { size: 13 } },
  tickfont: { size: 12 },
};

/** The house style is a template, so whatever a figure or a user sets wins over it. */
const template = {
  layout: {
    font: { family: FONT, size: 13, color: '#222222' },
    title: { x: 0, xref: 'container', xanchor: 'left', pad: { l: 12 }, font: { size: 16 } },
    colorway: PALETTE,
    paper_bgcolor: '#ffffff',
    plot_bgcolor: '#ffffff',
    hovermode: 'closest',
    margin: { l: 60, r: 24, t: 56, b: 52 },
    xaxis: axis,
    yaxis: axis,
  },
};

export const themed = (layout: Layout): Layout => ({
  width: 760,
  height: 440,
  template: structuredClone(template),
  ...layout,
});
