// The ```ts blocks of each page of the manual are one program, which must type-check and run.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, run, scratchFolder, succeed } from './support/workspace.js';

/** The page with all but its examples blanked, so that an error's line number is the page's. */
function programOf(page) {
  let isExample = false;
  const lines = readFileSync(join(ROOT, page), 'utf8')
    .split('\n')
    .map((line) => {
      if (!/^\s*```/.test(line)) return isExample ? line : '';
      isExample = /^\s*```(ts|typescript)\b/.test(line);
      return '';
    });
  return lines.join('\n');
}

describe('the examples in the manual', () => {
  const folder = scratchFolder();
  const manual = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const pages = ['README.md', ...manual.map((name) => `docs/${name}`)].filter((page) => programOf(page).trim());
  const nameOf = (page) => basename(page, '.md');
  let compiled;

  before(() => {
    mkdirSync(join(folder, 'node_modules'));
    for (const name of ['bmzdp', 'danfojs-node', '@types'])
      symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
    for (const page of pages) {
      cpSync(join(ROOT, 'data'), join(folder, nameOf(page), 'data'), { recursive: true });
      writeFileSync(join(folder, `${nameOf(page)}.mts`), programOf(page));
    }
    const flags = '--strict --skipLibCheck --module nodenext --target es2022 --types node'.split(' ');
    const files = pages.map((page) => `${nameOf(page)}.mts`);
    compiled = run(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, ...files], folder);
  });

  it('type-check', () => {
    assert.ok(pages.includes('README.md'));
    assert.equal(compiled.status, 0, compiled.stdout);
  });

  for (const page of pages)
    it(`run: ${page}`, () => void succeed(process.execPath, [`../${nameOf(page)}.mjs`], join(folder, nameOf(page))));
});
