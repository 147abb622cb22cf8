export { model, type ModelBuilder } from './model.js';
export type { FitOptions } from './options.js';
export { loadPosterior } from './load.js';
export { jointFrailty, loadJointFrailty, type JointFrailtyBuilder } from './joint-frailty.js';
export { latentClass, type LatentClassBuilder } from './latent-class.js';
export type { SensitivityOptions } from './sensitivity.js';
export { standardAnalyses } from './standard-analyses.js';
