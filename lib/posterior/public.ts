export type { ExportOptions } from './exports.js';
export type { Diagnostics, DiagnosticsRow } from './diagnostics.js';
export type { EffectRow } from './effects.js';
export type { Estimate } from './estimate.js';
export type { LevelOption, WorkOptions } from './options.js';
export type { Posterior } from './posterior.js';
export type { SummaryRow } from './summary.js';
