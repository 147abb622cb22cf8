/** How large a model may be. Each is well above real use, and is checked before any work is done. */
export const LIMITS = {
  /** Design columns in one part of the model. */
  columns: 200,
  /** Participants, or their episodes, × columns in one part. */
  cells: 50_000_000,
  pieces: 100,
  strata: 100,
  /** Of all the strata together. */
  baselineParameters: 500,
  atoms: 100,
  chains: 64,
  /** Per chain, as is `warmup`. */
  draws: 1_000_000,
  /** Chains × draws × parameters: 800 MB. */
  storedNumbers: 100_000_000,
};
