export type { JointFrailtyFit } from './joint-frailty/fit-result.js';
export type { JointFrailtySpec } from './joint-frailty/spec.js';
export type { JointFrailtyRow } from './joint-frailty/wald.js';
export type { StandardRow } from './standard/standard-result.js';
export type { StandardOptions } from './standard/standard.js';
