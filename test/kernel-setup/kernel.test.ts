import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HeadlessKernel } from '../../kernel-setup/headless.js';
import { scratchFolder } from '../support/workspace.js';

describe('the kernel, in a folder where nothing is installed', () => {
  const folder = scratchFolder();
  let kernel;
  before(() => {
    writeFileSync(join(folder, 'mine.ts'), 'export const twice = (x: number) => 2 * x;');
    kernel = new HeadlessKernel(folder);
  });
  after(() => kernel.close());

  async function cell(code) {
    const messages = [];
    const failure = await kernel.execute(code, (message) => messages.push(message));
    const texts = messages.map(({ content }) => content.text ?? content.data?.['text/plain'] ?? content.evalue);
    return { failure, messages, texts };
  }
  const INTERRUPT = "process.kill(process.pid, 'SIGINT');";

  it('keeps variables between cells, and imports Node and local files', async () => {
    await cell("import { basename } from 'node:path'; import { twice } from './mine'; const kept = twice(21);");
    assert.deepEqual((await cell("[kept, basename('a/b')]")).texts, ["[ 42, 'b' ]"]);
  });

  it("checks the toolkit's types before running anything", async () => {
    const { failure, messages } = await cell(
      "import { Figure } from 'bmzdp'; console.log(1);\nnew Figure([]).sav('a');",
    );
    assert.match(failure.evalue, /Line 2: Property 'sav' does not exist on type 'Figure'. Did you mean 'save'/);
    assert.equal(messages.length, 1);
  });

  it('shows a last value with no call, and keeps outputs in order although figures are slow', async () => {
    const { texts, messages } = await cell(`import { Figure, show } from 'bmzdp';
      const titled = (text: string) => new Figure([{ y: [1] }], { title: { text } });
      console.log('a'); show(titled('b')); console.error('c'); titled('d')`);
    assert.deepEqual(texts, ['a\n', 'Figure: b', 'c\n', 'Figure: d']);
    const types = Object.keys(messages[3].content.data).sort();
    assert.deepEqual(types, ['application/vnd.plotly.v1+json', 'image/svg+xml', 'text/plain']);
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
    const { failure, texts } = await cell(`Promise.reject(new Error('rejected'));
      setTimeout(() => { throw new Error('thrown'); });
      await new Promise((resolve) => setTimeout(resolve, 20));`);
    assert.deepEqual([failure, texts], [undefined, ['rejected', 'thrown']]);
  });

  it('keeps the old value of a variable when its cell is rerun and interrupted', async () => {
    for (const stuck of ['await new Promise<number>(() => {})', '(() => { for (;;); })()']) {
      const { failure } = await cell(`${INTERRUPT} const kept: number = ${stuck};`);
      assert.equal(failure.ename, 'Interrupted');
      assert.deepEqual((await cell('kept')).texts, ['42']);
    }
  });

  it('aborts what an interrupted cell starts later, but not the next cell', async () => {
    await cell(`const isAborted = (): boolean => globalThis[Symbol.for('bmzdp.notebook')].interrupt.aborted;
      let resume; let late;`);
    await cell(
      `late = new Promise((resolve) => (resume = resolve)).then(isAborted); await 0; ${INTERRUPT} await late;`,
    );
    assert.deepEqual((await cell('resume(); [await late, isAborted()]')).texts, ['[ true, false ]']);
  });

  it('fails the cell that ends the process', async () => {
    assert.match((await cell('process.exit(0)')).failure.evalue, /The kernel ended/);
  });
});
