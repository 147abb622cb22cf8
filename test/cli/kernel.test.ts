import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installKernelspec } from '../../kernel-setup/kernelspec.js';
import { bmzdp, scratchFolder } from '../support/workspace.js';

describe('bmzdp kernel', () => {
  const folder = scratchFolder();
  const kernel = (action) =>
    bmzdp(['kernel', action], folder, { JUPYTER_DATA_DIR: folder, JUPYTER_PATH: '', PATH: '' });

  it('checks as missing, then as working once installed, then as broken when Node has moved', () => {
    const missing = kernel('check');
    assert.equal(missing.status, 2);
    assert.match(missing.stderr, /not installed.*bmzdp kernel install/);

    assert.equal(kernel('install').status, 0);
    const working = kernel('check');
    assert.equal(working.status, 0, working.stderr);
    assert.match(working.stdout, /drew a figure/);

    const file = join(folder, 'kernels/bmzdp/kernel.json');
    const spec = JSON.parse(readFileSync(file, 'utf8'));
    writeFileSync(file, JSON.stringify({ ...spec, argv: [join(folder, 'node'), ...spec.argv.slice(1)] }));
    assert.match(kernel('check').stderr, /node, which is not there/);
  });

  it('asks to be interrupted by a message on Windows, which has no signals', async () => {
    const platform = Object.getOwnPropertyDescriptor(process, 'platform');
    for (const [value, mode] of [
      ['win32', 'message'],
      ['linux', 'signal'],
    ]) {
      Object.defineProperty(process, 'platform', { value });
      const installed = installKernelspec(join(folder, value));
      Object.defineProperty(process, 'platform', platform);
      assert.equal(JSON.parse(readFileSync(join(await installed, 'kernel.json'), 'utf8')).interrupt_mode, mode);
    }
  });

  it('says what to install when there is no Jupyter to open', () => {
    const { status, stderr } = kernel('open');
    assert.equal(status, 2);
    assert.match(stderr, /pip install notebook/);
  });
});
