// The parts that figures are made of. Names and titles are Plotly text: pass users' words through `plain`.
export { withAtRisk, type AtRisk } from './charts/at-risk.js';
export { forest, type ForestRow } from './charts/forest.js';
export { axis, band, colour, errorBars, logAxis, plain, referenceLine, translucent } from './charts/marks.js';
export { panels, type Panel } from './charts/panels.js';
export { GREY, PALETTE, type Layout, type Trace } from './theme.js';
