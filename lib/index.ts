export * from './display/public.js';
export * from './posterior/public.js';
export * from './trial/public.js';
export * from './model/public.js';
export * from './generators/public.js';
export * from './fit/public.js';
export * from './comparators/public.js';
export * from './studies/public.js';
