import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT, scratchFolder, succeed } from '../support/workspace.js';

const NO_MICROMAMBA =
  'These tests install programs from conda-forge with micromamba, which is not on the PATH. Install ' +
  "conda-forge's package `micromamba` (with conda: `conda install -c conda-forge micromamba`), and run them again.";

/** Installs packages in a scratch folder, and gives the folder of their programs. */
export function installFromCondaForge(...packages) {
  assert.equal(spawnSync('micromamba', ['--version']).status, 0, NO_MICROMAMBA);
  const prefix = join(scratchFolder('bmzdp-conda-'), 'env');
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  succeed('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, ...packages], ROOT);
  return join(prefix, 'bin');
}
