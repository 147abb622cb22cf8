import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LAUNCHER } from '../../kernel-setup/kernelspec.js';
import { startKernel } from '../support/jupyter-client.js';
import { run, scratchFolder } from '../support/workspace.js';

describe("the kernel's check of signatures", () => {
  const folder = scratchFolder();
  let kernel;
  before(async () => (kernel = await startKernel(folder)));
  after(() => kernel.close());

  function badMessages() {
    const good = kernel.framesOf('execute_request', { code: "process.env.WAS_RUN = 'yes'" });
    const shutdown = kernel.framesOf('shutdown_request', {});
    const signatures = ['0'.repeat(64), '', 'é'.repeat(64), shutdown[1]].map((wrong) => good.with(1, wrong));
    return [...signatures, shutdown.with(1, good[1]), good.with(2, '{'), good.slice(0, 4), good.slice(1), ['hello']];
  }

  for (const channel of ['shell', 'control', 'stdin'])
    it(`drops a wrongly signed or broken message on the ${channel} channel, and says nothing`, async () => {
      // Errors are published under the latest cell, so there must be one.
      await kernel.request('execute_request', { code: '' });
      kernel.heard.length = 0;
      for (const frames of badMessages()) await kernel.send(channel, frames);
      // A channel keeps its order, so by this reply the others have been dealt with. The kernel never reads stdin.
      const next = channel === 'stdin' ? 'shell' : channel;
      const { outputs } = await kernel.request('execute_request', { code: '[process.env.WAS_RUN]' }, { channel: next });
      const ofThatCell = ['execute_input', 'execute_result', 'status', 'status'].map((type) => `iopub ${type}`);
      assert.deepEqual(kernel.heard.toSorted(), [...ofThatCell, `${next} execute_reply`].sort());
      assert.equal(outputs[0].data['text/plain'], '[ undefined ]');
    });

  it('answers a signed request that has buffers, which Jupyter does not sign', async () => {
    const { reply, outputs } = await kernel.request('execute_request', { code: '' }, { buffers: ['unsigned'] });
    assert.deepEqual([reply.status, outputs], ['ok', []]);
  });

  it('refuses to start without a key, or with another scheme', () => {
    for (const settings of [{ key: '' }, { key: 'a', signature_scheme: 'hmac-md5' }]) {
      writeFileSync(join(folder, 'other.json'), JSON.stringify(settings));
      const { status, stderr } = run(process.execPath, [LAUNCHER, 'other.json'], folder);
      assert.equal(status, 1);
      assert.match(stderr, /must be signed with a key and hmac-sha256/);
    }
  });
});
