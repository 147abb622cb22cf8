/** What a population can expect by some time under one treatment: means over its people. */
export interface ArmMeans {
  /** Events, which death ends. */
  events: number;
  /** The restricted mean survival time. */
  timeAlive: number;
}

/** Had nobody been treated, and had everybody. */
export type BothArms = [control: ArmMeans, treated: ArmMeans];
