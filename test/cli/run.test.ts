import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bmzdp, outputsIn, scratchFolder, writeNotebook } from '../support/workspace.js';

describe('bmzdp run', () => {
  const folder = scratchFolder();
  const read = (name) => readFileSync(join(folder, name), 'utf8');

  it('writes a page and the notebook, with nothing on the PATH, although a timer is left running', () => {
    writeNotebook(join(folder, 'good.ipynb'), [
      { markdown: '# A <title>' },
      "import { newDisplay } from 'tslab'; const note = newDisplay(); note.text('old'); note.text('new');",
      { code: "throw new Error('meant');", tags: ['raises-exception'] },
      "setInterval(() => {}, 1000); console.log('<b>' + 6 * 7);",
    ]);
    const { status, stdout, stderr } = bmzdp(['run', 'good.ipynb', '--save', 'good.ipynb'], folder, { PATH: '' });
    assert.equal(status, 0, stderr);
    assert.match(stdout, /<b>42/);
    assert.match(read('good.html'), /<title>A &lt;title&gt;<\/title>.*&lt;b&gt;42/s);
    const outputs = outputsIn(join(folder, 'good.ipynb'));
    const texts = outputs.map((output) => output.text ?? output.evalue ?? output.data['text/plain']);
    assert.deepEqual(texts, ['new', 'meant', '<b>42\n']);
  });

  it('takes skipped cells, raw cells and the commands of earlier formulas as Jupyter does', () => {
    const outputs = [{ output_type: 'stream', name: 'stdout', text: ['earlier'] }];
    const metadata = { tags: ['skip-execution'] };
    const skipped = { cell_type: 'code', metadata, source: 'process.exit(0)', execution_count: 9, outputs };
    const raw = (source, metadata) => ({ cell_type: 'raw', metadata, source });
    writeNotebook(join(folder, 'kinds.ipynb'), [
      { markdown: '$\\newcommand{\\rate}{\\lambda}$' },
      skipped,
      '',
      raw('<i>any', {}),
      raw('<b>web</b>', { raw_mimetype: 'text/html' }),
      raw('\\newpage', { raw_mimetype: 'text/latex' }),
      raw('\\newpage', { format: 'text/latex' }),
      { markdown: '$\\rate$' },
      '6 * 7',
    ]);
    const { status, stderr } = bmzdp(['run', 'kinds.ipynb', '--save', 'kinds.ipynb'], folder);
    assert.deepEqual([status, stderr], [0, 'Wrote kinds.html and kinds.ipynb.\n']);
    assert.match(read('kinds.html'), /process.exit.*Not run, since it has the tag.*<i>any<\/i>.*<b>web<\/b>.*λ.*42/s);
    assert.doesNotMatch(read('kinds.html'), /newpage|earlier/);
    const { cells } = JSON.parse(read('kinds.ipynb'));
    assert.deepEqual([cells[1], cells[2].execution_count, cells.at(-1).execution_count], [skipped, null, 1]);
  });

  it('keeps the page of a notebook with a typo in its mathematics, and warns', () => {
    writeNotebook(join(folder, 'typo.ipynb'), [
      { markdown: 'The slope $\\beta_$ is' },
      String.raw`import { display } from 'tslab'; display.markdown('$x^$'); 6 * 7`,
    ]);
    const { status, stderr } = bmzdp(['run', 'typo.ipynb'], folder);
    assert.equal(status, 0, stderr);
    assert.match(stderr, /^Warning: typo.ipynb, cell 1: the formula \$\\beta_\$ .*\nWarning: typo.ipynb, cell 2: /);
    assert.match(read('typo.html'), /The slope <code>\$\\beta_\$<\/code> is.*<code>\$x\^\$<\/code>.*42/s);
  });

  it('stops at a failed cell, shows the error in the page, and saves no notebook', () => {
    writeNotebook(join(folder, 'bad.ipynb'), ['1', "await Promise.reject(new Error('bro' + 'ken'));", '6 * 7']);
    const { status, stdout, stderr } = bmzdp(
      ['run', 'bad.ipynb', '--out', 'out/bad.html', '--save', 'b.ipynb'],
      folder,
    );
    assert.equal(status, 1);
    assert.match(stderr, /broken.*code cell 2 failed/s);
    assert.match(read('out/bad.html'), /Error: broken.*Not run/s);
    assert.ok(!stdout.includes('42') && !existsSync(join(folder, 'b.ipynb')));
  });

  it('fails for an error that no cell waited for, but runs on', () => {
    writeNotebook(join(folder, 'stray.ipynb'), ["void Promise.reject(new Error('stray'));", '6 * 7']);
    const { status, stdout } = bmzdp(['run', 'stray.ipynb'], folder);
    assert.deepEqual([status, stdout.trim()], [1, '42']);
  });

  it('fails a cell that ends the process', () => {
    writeNotebook(join(folder, 'exit.ipynb'), ['process.exit(0)']);
    const { status, stderr } = bmzdp(['run', 'exit.ipynb'], folder);
    assert.equal(status, 1);
    assert.match(stderr, /The kernel ended/);
  });

  it('refuses what is not a TypeScript notebook, and never writes the page over one', () => {
    writeNotebook(join(folder, 'empty.ipynb'), []);
    writeFileSync(join(folder, 'cut.ipynb'), '{"cells": [');
    writeFileSync(join(folder, 'r.ipynb'), '{"cells":[],"metadata":{"kernelspec":{"language":"R"}}}');
    for (const [args, message] of [
      [['gone.ipynb'], /no such file/],
      [['cut.ipynb'], /not valid JSON/],
      [['empty.ipynb', '--out', '.'], /it is a folder/],
      [['r.ipynb'], /is written in R/],
      [['r.ipynb', '--out', 'r.ipynb'], /use --save/],
    ]) {
      const { status, stderr } = bmzdp(['run', ...args], folder);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });
});
