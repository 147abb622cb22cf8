// Every notebook runs, shortened by BMZDP_QUICK, on a copy that starts with no cached fit.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAIN, outputsIn, ROOT, scratchFolder, succeed } from '../support/workspace.js';

function freshCopy() {
  const folder = scratchFolder();
  const filter = (path) => !path.endsWith('.bmzdp-cache');
  for (const name of ['notebooks', 'data']) cpSync(join(ROOT, name), join(folder, name), { recursive: true, filter });
  return folder;
}

const shown = (path, type) =>
  outputsIn(path)
    .filter((output) => output.data?.[type] && !output.metadata.progress)
    .map((output) => [output.data[type]].flat().join(''));

describe('the notebooks', function () {
  this.timeout(900_000);
  const names = readdirSync(join(ROOT, 'notebooks')).filter((name) => name.endsWith('.ipynb'));
  const folder = freshCopy();
  const quick = { BMZDP_QUICK: '1' };

  for (const name of names)
    it(`${name} runs without Python, and shows tables and figures`, () => {
      succeed(
        process.execPath,
        [MAIN, 'run', `notebooks/${name}`, '--out', 'page.html', '--save', name],
        folder,
        quick,
      );
      const page = readFileSync(join(folder, 'page.html'), 'utf8');
      assert.ok(page.includes('<div class="table"') && page.includes('<div class="still"><svg'));
      assert.ok(!page.includes('[Image not included'));
    });

  it('the first runs in Jupyter too, where a fit from scratch gives the same numbers and figures', () => {
    const copy = freshCopy();
    const env = { ...quick, JUPYTER_DATA_DIR: join(copy, 'jupyter') };
    succeed(process.execPath, [MAIN, 'kernel', 'install'], copy, env);
    const flags = ['--execute', '--to', 'notebook', '--output-dir', '.'];
    succeed('jupyter', ['nbconvert', ...flags, `notebooks/${names[0]}`], copy, env);
    assert.ok(existsSync(join(folder, names[0])), 'This test compares with the run of the first notebook above.');
    for (const type of ['text/html', 'image/svg+xml']) {
      const [inJupyter, without] = [copy, folder].map((place) => shown(join(place, names[0]), type));
      assert.ok(inJupyter.length > 0);
      assert.deepEqual(inJupyter, without);
    }
  });
});
