import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { ROOT } from './support/workspace.js';

describe('the lint rules of imports', () => {
  const eslint = new ESLint({ cwd: ROOT, overrideConfig: typescript.configs.disableTypeChecked });

  /** What a rule says, were `line` the whole of `file`. */
  async function objections(rule, file, line) {
    const [{ messages, fatalErrorCount }] = await eslint.lintText(line, { filePath: join(ROOT, file) });
    assert.equal(fatalErrorCount, 0);
    return messages.flatMap(({ ruleId, message }) => (ruleId === `layers/${rule}` ? message : [])).join();
  }

  const everyImportOf = (path) => [
    `import { A } from '${path}';`,
    `import type { A } from '${path}';`,
    `export type { A } from '${path}';`,
    `export * from '${path}';`,
    `await import('${path}');`,
    `type A = import('${path}').A;`,
  ];

  it('let a layer import only those before it', async () => {
    for (const line of everyImportOf('../trial/trial.js')) {
      assert.match(await objections('one-way', 'lib/math/new.ts', line), /lib\/math comes before lib\/trial/);
      assert.equal(await objections('one-way', 'lib/model/new.ts', line), '');
    }
  });

  it('refuse a circle, of types too and through other files, and name it', async () => {
    for (const line of everyImportOf('./posterior.js')) {
      assert.match(
        await objections('no-circle', 'lib/posterior/parameters.ts', line),
        /parameters\.ts → lib\/posterior\/posterior\.ts → .+ → lib\/posterior\/parameters\.ts/,
      );
      assert.equal(await objections('no-circle', 'lib/posterior/new.ts', line), '');
    }
    // The way back is itself an import of a type alone.
    const back = "import type { A } from './requirements.js';";
    assert.match(await objections('no-circle', 'lib/posterior/fitted.ts', back), /import one another/);
  });

  it('keep what shows out of a file that computes', async () => {
    const line = "import type { Block } from '../display/show.js';";
    const questions = ['model', 'posterior', 'frequentist', 'comparison'];
    for (const layer of ['base', 'math', 'likelihood', 'sampler', 'generators', ...questions]) {
      assert.match(await objections('no-display', `lib/${layer}/new.ts`, line), /computes, so cannot import/);
      for (const file of ['new-result.ts', 'new-figure.ts'])
        assert.equal((await objections('no-display', `lib/${layer}/${file}`, line)) === '', questions.includes(layer));
    }
    for (const line of everyImportOf('./estimate-figure.js'))
      assert.match(await objections('no-display', 'lib/posterior/new.ts', line), /computes, so cannot import/);
  });
});

describe('a folder', () => {
  const MOST_FILES = 25;

  function crowded(folder) {
    const entries = readdirSync(folder, { withFileTypes: true });
    const below = entries.filter((entry) => entry.isDirectory()).flatMap(({ name }) => crowded(join(folder, name)));
    return entries.filter((entry) => entry.isFile()).length > MOST_FILES ? [folder, ...below] : below;
  }

  it(`holds at most ${MOST_FILES} files`, () =>
    assert.deepEqual(
      ['lib', 'test', 'kernel-setup', 'bench'].flatMap((top) => crowded(join(ROOT, top))),
      [],
    ));

  it('is found out at any depth with one more', () => {
    const top = mkdtempSync(join(tmpdir(), 'bmzdp-'));
    const deep = join(top, 'a', 'b');
    try {
      mkdirSync(deep, { recursive: true });
      for (let k = 0; k < MOST_FILES; k++) writeFileSync(join(deep, `${k}.ts`), '');
      assert.deepEqual(crowded(top), []);
      writeFileSync(join(deep, 'last.ts'), '');
      assert.deepEqual(crowded(top), [deep]);
    } finally {
      rmSync(top, { recursive: true });
    }
  });
});
