export * from './display/public.js';
