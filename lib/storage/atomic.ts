export { checkPath, writeAtomically } from '../base/atomic.js';
