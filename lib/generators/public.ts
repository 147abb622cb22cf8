export type { Effects } from './effects.js';
export type { SimulatedTrial } from './generate.js';
export { simulateTrial, type SimulationOptions } from './paper-designs.js';
export { strideLikeTrial, type StrideLikeOptions, type StrideLikeTrial } from './stride-like.js';
