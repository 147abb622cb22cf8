export { study, type StudyBuilder } from './builder.js';
export { loadStudy, type StudyResults } from './results.js';
export type { StudySpec } from './spec.js';
