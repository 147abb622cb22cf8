// What the passes of one evaluation hand to each other, for a block of groups that stays in the cache.

export const BLOCK: usize = 16;

/** From `predict`: n·(β'X + μ), and for someone with an event any part of log(1 − p) that ODDS cannot hold. */
export const EVENT_TERM: usize = 0;
/** e^(β'X + μ), and that times Λ. */
export const RELATIVE_RATE: usize = 16;
export const MEAN: usize = 32;
/** Power law: the derivative of Λ in ψ. */
export const POWER_SLOPE: usize = 48;
/** The table's argument at z = 0. */
export const CENTRAL_RESIDUAL: usize = 64;
/** The log odds of a structural zero, or a huge negative number for someone with an event; and the odds for all. */
export const LOG_ODDS: usize = 80;
export const ODDS: usize = 96;
/** The rule: its first z, its step, Λe^η at the first node and its growth a step, and the count of nodes. */
export const FIRST: usize = 112;
export const STEP: usize = 128;
export const FIRST_MEAN: usize = 144;
export const GROWTH: usize = 160;
export const COUNT: usize = 176;

/** From `integrate`: the largest log term, and sums over the nodes relative to it. */
export const TOP: usize = 192;
export const SUSCEPTIBLE_MASS: usize = 208;
export const ZERO_MASS: usize = 224;
export const MEAN_SUM: usize = 240;
export const SLOPE_SUM: usize = 256;
export const ZERO_SLOPE_SUM: usize = 272;
export const SLOPE_Z_SUM: usize = 288;
export const SD_SUM: usize = 304;

/** From `sumEpisodes`: what they add to the log rate, to Λ, to log R and to EVENT_TERM. */
export const EPISODE_RATE: usize = 320;
export const EPISODE_EXPOSURE: usize = 336;
export const EPISODE_CLOCK: usize = 352;
export const EPISODE_TERM: usize = 368;
/** From `collect`, for `pullEpisodes`: minus the derivative in Λ, and the derivative in the table's argument. */
export const PER_EXPOSURE: usize = 384;
export const PER_RESIDUAL: usize = 400;
export const WORK_BYTES: usize = 416;

export const works: usize = memory.data(<i32>BLOCK * <i32>WORK_BYTES, 64);

/** The scalar inputs and outputs of an evaluation, as indices of doubles. */
export const SCALE: usize = 0;
export const ZERO_INTERCEPT: usize = 1;
/** The residual's fall per unit of w, and for the unsusceptible: ξ₁ and δ on the table's scale. */
export const LOADING: usize = 2;
export const ZERO_SHIFT: usize = 3;
/** The power law's c and ψ, in units of its reference time. */
export const POWER_SCALE: usize = 4;
export const POWER: usize = 5;
/** 1 when the model has structural zeros. */
export const HAS_ZEROS: usize = 6;
/** A typical large shape on the table's scale, and a factor on the density of nodes. */
export const SHARPNESS: usize = 7;
export const FINENESS: usize = 8;
/** Added to every phase. */
export const TURN: usize = 9;
/** The largest shape that matters to the chance of being alive at entry. */
export const ENTRY_SHARPNESS: usize = 10;
export const ZERO_INTERCEPT_SCORE: usize = 11;
export const ZERO_SHIFT_SCORE: usize = 12;
/** Derivatives in log c and in ψ of the expected events' part. */
export const POWER_SCALE_SCORE: usize = 13;
export const POWER_SCORE: usize = 14;
/** Σ x·∂/∂x at z = 0. */
export const STRETCH_SCORE: usize = 15;
export const SCALAR_COUNT: usize = 16;

export const SCALARS: usize = memory.data(8 * <i32>SCALAR_COUNT, 16);

@inline export function scalar(index: usize): f32 { return <f32>load<f64>(SCALARS + 8 * index); }
@inline export function addToScalar(index: usize, x: f64): void {
  store<f64>(SCALARS + 8 * index, load<f64>(SCALARS + 8 * index) + x);
}
