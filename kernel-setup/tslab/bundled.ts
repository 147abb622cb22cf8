// The libraries that come with tslab. This folder uses its internals, which is why its version is pinned.
import { createRequire } from 'node:module';

export const requireInTslab = createRequire(createRequire(import.meta.url).resolve('tslab'));

/** The compiler that checks cells. */
export const ts: typeof import('@tslab/typescript-for-tslab') = requireInTslab('@tslab/typescript-for-tslab');

/** Loads the native library that talks to Jupyter, which throws if it does not run on this machine. */
export const loadZeromq = (): typeof import('zeromq') => requireInTslab('zeromq');
