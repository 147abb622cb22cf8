export * from './display/public.js';
export * from './posterior/public.js';
