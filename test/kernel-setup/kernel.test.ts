import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { startKernel } from '../support/jupyter-client.js';
import { scratchFolder } from '../support/workspace.js';

const manifest = (fields) => JSON.stringify({ type: 'module', ...fields });

const FILES = {
  'mine.ts': "import { show } from 'bmzdp'; export const twice = (x: number) => (show(), 2 * x);",
  'indirect.ts': "import { deep } from '@only/es/far/deep'; export const passedOn = deep;",
  'node_modules/@only/es/package.json': manifest({
    exports: {
      '.': { import: { types: './types/main.d.ts', default: './out/main.js' } },
      './far/*': { import: './out/*.mjs' },
    },
  }),
  'node_modules/@only/es/out/main.js': 'export default 1; export const make = () => ({ size: 2 });',
  'node_modules/@only/es/types/main.d.ts': `declare const one: number; export default one;
    export interface Made { size: number } export function make(): Made;`,
  'node_modules/@only/es/out/deep.mjs': 'export const deep = 3;',
  'node_modules/waits/package.json': manifest({ exports: './main.js' }),
  'node_modules/waits/main.js': 'export const waited = await Promise.resolve(4);',
};

describe('the kernel, in a folder where bmzdp is not installed', () => {
  const folder = scratchFolder();
  let kernel;
  before(async () => {
    for (const [path, text] of Object.entries(FILES)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    kernel = await startKernel(folder);
  });
  after(() => kernel.close());

  async function cell(code) {
    const { reply, outputs } = await kernel.request('execute_request', { code });
    const texts = outputs.map((output) => output.text ?? output.data?.['text/plain'] ?? output.evalue);
    return { reply, outputs, texts };
  }
  const INTERRUPT = "process.kill(process.pid, 'SIGINT')";

  it('keeps variables between cells, and imports Node and local files', async () => {
    await cell("import { basename } from 'node:path'; import { twice } from './mine'; const kept = twice(21);");
    assert.deepEqual((await cell("[kept, basename('a/b')]")).texts, ["[ 42, 'b' ]"]);
  });

  it('imports packages that are only ES modules or that wait at their top level, with their types', async () => {
    const { texts } = await cell(`import one, { make } from '@only/es'; import { passedOn } from './indirect';
      const made = make(); [one, made.size, passedOn, (await import('waits')).waited]`);
    assert.deepEqual(texts, ['[ 1, 2, 3, 4 ]']);
    assert.deepEqual((await cell("import { waited } from 'waits'; waited + made.size")).texts, ['6']);
    assert.match((await cell('made.weight')).reply.evalue, /'weight' does not exist on type 'Made'/);
  });

  it("says in one line what to type after an R user's slip", async () => {
    await cell('const later = async () => [1];');
    for (const [slip, advice] of [
      ['later().length; later().at(0)', 'Type `const result = await step()`'],
      ['twice(later())', 'Type `const result = await step()`'],
      ['for (const one of later());', 'Type `const result = await step()`'],
      ['1 + later()', 'Type `const result = await step()`'],
      ["import { show } from 'bmzdp'; show(later())", 'Type `show(await step())`'],
      ["import { twice } from './mine.ts'", "type `from './mine'`"],
      ['rate <- 2', 'type `const rate = …`'],
    ]) {
      const lines = (await cell(slip)).texts.join('\n').split('\n');
      assert.deepEqual(
        lines.filter((line) => line.includes(advice)),
        [lines.at(-1)],
        lines.join('\n'),
      );
    }
    assert.doesNotMatch((await cell('const promised: Promise<number> = 1')).reply.evalue, /await/);
  });

  it("takes an earlier cell's names in every place where a name can stand", async () => {
    await cell(`let seed = 1; const pair = { a: 2, b: 3 }; interface Pair { a: number }
      class Box { size = 4; grow() { return this.size + 7; } } enum Arm { Control, Treated }`);
    const { texts } = await cell(`const { a: first, ...others } = pair; const typed: Pair = { a: 5 };
      class Crate extends Box { size = 6; } let copy = 0; ({ a: copy } = pair); ({ seed } = { seed: 7 });
      JSON.stringify({ seed, twice: typeof { twice }.twice, first, others, typed, copy, n: new Crate().grow(), arm: Arm.Treated })`);
    const expected = {
      seed: 7,
      twice: 'function',
      first: 2,
      others: { b: 3 },
      typed: { a: 5 },
      copy: 2,
      n: 13,
      arm: 1,
    };
    assert.deepEqual(texts, [JSON.stringify(expected)]);
  });

  it("checks the toolkit's types before running anything", async () => {
    const { reply, outputs } = await cell("import { Figure } from 'bmzdp'; console.log(1);\nnew Figure([]).sav('a');");
    assert.match(reply.evalue, /Line 2: Property 'sav' does not exist on type 'Figure'. Did you mean 'save'/);
    assert.equal(outputs.length, 1);
  });

  it('shows a last value with no call, and keeps outputs in order although figures are slow', async () => {
    const { texts, outputs } = await cell(`import { Figure, show } from 'bmzdp';
      const titled = (text: string) => new Figure([{ y: [1] }], { title: { text } });
      console.log('a'); show(titled('b')); console.error('c'); titled('d')`);
    assert.deepEqual(texts, ['a\n', 'Figure: b', 'c\n', 'Figure: d']);
    const types = Object.keys(outputs[3].data).sort();
    assert.deepEqual(types, ['application/vnd.plotly.v1+json', 'image/png', 'image/svg+xml', 'text/plain']);
  });

  it("keeps the types of the toolkit's values from cell to cell", async () => {
    const { texts } = await cell(`import { simulateTrial } from 'bmzdp';
      const { trial } = simulateTrial({ participants: 60 });
      const { rows } = trial.survival(); const frame = () => trial.toDataFrame().head();`);
    assert.deepEqual(texts, []);
    assert.match(
      (await cell('rows[0].nope; frame().head("")')).reply.evalue,
      /'SurvivalRow'.*'string' is not assignable/s,
    );
  });

  it('shows a list of rows as a table, but not a list of nested objects', async () => {
    assert.deepEqual((await cell("[{ id: '001', p: 0.12345 }]")).texts, ['id       p\n001  0.123']);
    assert.deepEqual((await cell('[{ a: [1] }]')).texts, ['[ { a: [ 1 ] } ]']);
  });

  it('waits for a last value that lacks its await', async () => {
    assert.deepEqual((await cell('new Promise((resolve) => setTimeout(resolve, 10, 7))')).texts, ['7']);
  });

  it('loses none of a flood of output, and sends it in few messages', async () => {
    const { texts } = await cell('for (let i = 0; i < 20000; i++) console.log(i);');
    assert.equal(texts.join(''), Array.from({ length: 20000 }, (_, i) => `${i}\n`).join(''));
    assert.ok(texts.length < 5000);
  });

  it('survives errors in code that nothing waits for', async () => {
    const { reply, texts } = await cell(`Promise.reject(new Error('rejected'));
      setTimeout(() => { throw new Error('thrown'); });
      await new Promise((resolve) => setTimeout(resolve, 20));`);
    assert.deepEqual([reply.status, texts], ['ok', ['rejected', 'thrown']]);
  });

  it('keeps the old value of a variable when its cell is rerun and interrupted', async () => {
    for (const stuck of [
      `await new Promise<number>(() => setTimeout(() => ${INTERRUPT}))`,
      `(() => { ${INTERRUPT}; for (;;); })()`,
    ]) {
      const { reply } = await cell(`const kept: number = ${stuck};`);
      assert.equal(reply.ename, 'Interrupted');
      assert.deepEqual((await cell('kept')).texts, ['42']);
    }
  });

  it('aborts what an interrupted cell starts later, but not the next cell', async () => {
    await cell(`const isAborted = (): boolean => globalThis[Symbol.for('bmzdp.notebook')].interrupt.aborted;
      let resume; let late;`);
    await cell(
      `late = new Promise((resolve) => (resume = resolve)).then(isAborted); setTimeout(() => ${INTERRUPT}); await late;`,
    );
    assert.deepEqual((await cell('resume(); [await late, isAborted()]')).texts, ['[ true, false ]']);
  });
});
