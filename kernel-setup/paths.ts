import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const root = dirname(createRequire(import.meta.url).resolve('#package'));

/** A path inside the running copy of the package. */
export const inPackage = (...parts: string[]): string => join(root, ...parts);
