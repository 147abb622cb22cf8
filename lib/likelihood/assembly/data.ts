// Where the trial lies in memory. `packing.ts` writes it, and reads these offsets from the compiled module.
// Participants come in groups of four from one cluster, and a field holds one number for each of the four.

/** A group's fields, in bytes. The columns of X, Z, U and the baseline's exposures follow from COLUMNS on. */
export const EVENTS: usize = 0;
/** An integer: the offset of the table of deaths, or 0 for a survivor. */
export const TABLE: usize = 16;
export const LOG_TIME: usize = 32;
/** 1, or 0 where the group is filled up with a copy. */
export const PRESENT: usize = 48;
/** Where the quadrature nodes lie within their step, from 0 to 1. */
export const PHASE: usize = 64;
/** Power law: two integers, the start and end of the group's terms. A term is a sign and a log time. */
export const TERMS: usize = 80;
/** An integer: where the group's path lies, if it has one. See episodes.ts. */
export const PATH: usize = 88;
export const COLUMNS: usize = 96;

/** A group's results and latent variables, which are kept apart so that a gradient reads less memory. */
export const LOG_LIKELIHOOD: usize = 0;
export const ZERO_PROBABILITY: usize = 16;
/** Input: the uniform variate that picks the latent variables. */
export const UNIFORM: usize = 32;
/** z = w/τ. */
export const FRAILTY: usize = 48;
/** The table's argument, the table's value there, and Λe^η or 0 for the unsusceptible, all at that z. */
export const RESIDUAL: usize = 64;
export const LOG_B: usize = 80;
export const EXPECTED: usize = 96;
/** How far z gives way for a unit change in the log rate, and in the residual: see clusters.ts. */
export const RATE_GIVE: usize = 112;
export const RESIDUAL_GIVE: usize = 128;
export const LATENT_BYTES: usize = 144;

/** A cluster's record, as indices of doubles. Inputs first. */
export const END_GROUP: usize = 0;
export const CLUSTER_RATE: usize = 1;
export const CLUSTER_RESIDUAL: usize = 2;
export const CLUSTER_SD: usize = 3;
export const RATE_SCORE: usize = 4;
export const RESIDUAL_SCORE: usize = 5;
export const SD_SCORE: usize = 6;
/** The derivative in k, where the residual is x − k·z. */
export const LOADING_SCORE: usize = 7;
export const CLUSTER_LOG_LIKELIHOOD: usize = 8;
export const CLUSTER_DOUBLES: usize = 9;

export let groups: usize = 0;
export let groupBytes: usize = 0;
export let latents: usize = 0;
export let clusters: usize = 0;
export let clustersEnd: usize = 0;
/** One number for each column, and a vector for each column's derivative. */
export let coefficients: usize = 0;
export let scores: usize = 0;
export let scoreBytes: usize = 0;
/** Where the columns of X, Z and U end. The exposures run on to `groupBytes`; the power law has none, nor have episodes. */
export let recurrentEnd: usize = 0;
export let terminalEnd: usize = 0;
export let zeroEnd: usize = 0;

export function freeMemory(): usize { return (__heap_base + 63) & ~63; }

export function setAddresses(group: usize, latent: usize, cluster: usize, end: usize, coefficient: usize, score: usize): void {
  groups = group;
  latents = latent;
  clusters = cluster;
  clustersEnd = end;
  coefficients = coefficient;
  scores = score;
}

export function setColumns(recurrent: usize, terminal: usize, zero: usize, pieces: usize, coefficientCount: usize): void {
  scoreBytes = 16 * coefficientCount;
  recurrentEnd = COLUMNS + 16 * recurrent;
  terminalEnd = recurrentEnd + 16 * terminal;
  zeroEnd = terminalEnd + 16 * zero;
  groupBytes = zeroEnd + 16 * pieces;
}

@inline export function clusterValue(cluster: usize, field: usize): f64 { return load<f64>(cluster + 8 * field); }
@inline export function setClusterValue(cluster: usize, field: usize, x: f64): void { store<f64>(cluster + 8 * field, x); }
