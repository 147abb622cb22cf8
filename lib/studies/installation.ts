import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A compiled module of this installation, for a worker thread or a job script to run. */
export const builtFile = (path: string): string =>
  join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist', 'lib', path);
