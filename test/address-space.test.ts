// test/system/limits.system.ts tries more, on the oldest and the newest Node.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analysis, limited } from './support/limited.js';
import { run, scratchFolder, succeed } from './support/workspace.js';

describe('a script under `ulimit -v 8000000`', () => {
  it('fits, gives results and runs a study on any number of threads, with the same numbers and no word', () => {
    const folder = scratchFolder();
    for (const threads of [2, 64]) writeFileSync(join(folder, `${threads}.mjs`), analysis(threads));
    const { status, stdout, stderr } = run(...limited(8_000_000, process.execPath, '64.mjs'), folder);
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /^(\w{64}\n){7}$/);
    assert.equal(stdout, succeed(process.execPath, ['2.mjs'], folder));
  });
});
