/** What one draw says of each participant. */
export interface PointwiseValues {
  logLikelihood: Float64Array;
  /** The chance of being a structural zero, given the participant's own data. */
  zeroProbability: Float64Array;
  /** A draw of w, or of the class's a, given the participant's own data. */
  rateShift: Float64Array;
  /** ξ₁w for that w, or the class's b. */
  timeShift: Float64Array;
}
