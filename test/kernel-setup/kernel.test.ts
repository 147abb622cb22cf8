import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startKernel } from '../support/jupyter-client.js';
import { scratchFolder } from '../support/workspace.js';

describe('the kernel, in a folder where nothing is installed', () => {
  const folder = scratchFolder();
  let kernel;
  before(async () => {
    writeFileSync(
      join(folder, 'mine.ts'),
      "import { show } from 'bmzdp'; export const twice = (x: number) => (show(), 2 * x);",
    );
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
    assert.deepEqual(types, ['application/vnd.plotly.v1+json', 'image/svg+xml', 'text/plain']);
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

  it('skips the cells that were waiting behind a failure', async () => {
    const [failed, skipped] = await Promise.all([cell("throw new Error('no');"), cell('1')]);
    assert.deepEqual([failed.reply.status, skipped.reply.status, skipped.texts], ['error', 'aborted', []]);
    assert.deepEqual((await cell('1')).texts, ['1']);
  });

  it("completes the toolkit's names, and shows their doc comments", async () => {
    const ask = async (type, code) => (await kernel.request(type, { code, cursor_pos: code.length - 1 })).reply;
    assert.deepEqual((await ask('complete_request', 'new Figure([]).toSv')).matches, ['toSvg']);
    assert.match((await ask('inspect_request', 'new Figure([]).save')).data['text/plain'], /works offline/);
  });
});
