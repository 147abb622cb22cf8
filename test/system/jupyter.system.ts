// Real Jupyter in a real browser, opened as `npm run notebook` opens it.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { scratchFolder, writeNotebook } from '../support/workspace.js';
import { openInBrowser } from './jupyter-server.js';

const CELLS = {
  table: `import { Figure, model, simulateTrial } from 'bmzdp';
    const { trial } = simulateTrial({ design: 'dgp1', participants: 300, seed: 1 });
    const builder = model(trial).recurrent('x1').terminal('x1');
    trial.describe()`,
  figure: 'new Figure([{ x: [1, 2, 3], y: [2, 1, 3] }], { title: { text: "Drawn" } })',
  longFit: 'const posterior = await builder.fit({ warmup: 100000, draws: 100 });',
  queued: "console.log('must not run');",
  idle: `const busy = process.cpuUsage(); const since = performance.now();
    await new Promise((resolve) => setTimeout(resolve, 1500));
    console.log(process.cpuUsage(busy).user / 1000 / (performance.now() - since) < 0.25 ? 'idle' : 'busy');`,
  shortFit: '(await builder.fit({ chains: 2, warmup: 100, draws: 100 })).effects()',
  flood: 'for (let i = 1; i <= 5000; i++) console.log(i);',
  stray: "Promise.reject(new Error('stray')); await new Promise((resolve) => setTimeout(resolve, 10));",
  mistyped: "builder.fit({ seed: 'one' })",
};

describe('Jupyter in a browser', () => {
  const folder = scratchFolder();
  let jupyter, page;
  const indexOf = (name) => Object.keys(CELLS).indexOf(name);
  const output = (name) => page.locator('.code_cell').nth(indexOf(name)).locator('.output');
  const start = (...names) => page.evaluate(`Jupyter.notebook.execute_cells([${names.map(indexOf)}])`);
  const finished = () => page.waitForFunction("!document.querySelector('.code_cell.running')");
  const ready = () => page.waitForFunction('window.Jupyter?.notebook?.kernel?.info_reply?.language_info');

  async function runCell(name) {
    await start(name);
    await finished();
    return output(name);
  }

  before(async () => {
    writeNotebook(join(folder, 'session.ipynb'), Object.values(CELLS));
    jupyter = await openInBrowser(folder);
    page = jupyter.page;
    await jupyter.visit('notebooks/session.ipynb');
    await ready();
  });

  after(() => jupyter?.close());

  it('shows a table', async () => {
    assert.match(await (await runCell('table')).locator('table').first().innerText(), /300/);
  });

  it('draws a figure that answers the mouse', async () => {
    const point = (await runCell('figure')).locator('.js-plotly-plot .point').nth(1);
    await point.hover({ force: true });
    await output('figure').locator('.hovertext').getByText('(2, 1)').waitFor();
  });

  it('updates one progress bar in place', async () => {
    await start('longFit', 'queued');
    const first = await output('longFit').locator('small').innerText();
    await output('longFit').locator('small').filter({ hasNotText: first }).waitFor();
    assert.equal(await output('longFit').locator('progress').count(), 1);
  });

  it('stops the fit and its workers on an interrupt, and carries on with the same variables', async () => {
    await page.click('button[data-jupyter-action="jupyter-notebook:interrupt-kernel"]');
    await output('longFit').getByText('Interrupted').waitFor();
    await finished();
    assert.equal((await output('queued').innerText()).trim(), '');
    assert.equal((await (await runCell('idle')).innerText()).trim(), 'idle');
    assert.match(await (await runCell('shortFit')).locator('table').first().innerText(), /x1/);
  });

  it('loses no output', async () => {
    await runCell('flood');
    await output('flood')
      .getByText(/^5000$/m)
      .waitFor();
    const lines = (await output('flood').innerText()).trim().split(/\s+/);
    assert.deepEqual(
      lines,
      Array.from({ length: 5000 }, (_, i) => String(i + 1)),
    );
  });

  it("survives an error in async code, and reports a misuse of the toolkit's types", async () => {
    await (await runCell('stray')).getByText('Error: stray').waitFor();
    await (await runCell('mistyped')).getByText("'string' is not assignable to type 'number'").waitFor();
  });

  it('completes names, and shows their doc comments', async () => {
    const ask = (how, code) =>
      page.evaluate(`new Promise((resolve) =>
        Jupyter.notebook.kernel.${how}('${code}', ${code.length - 1}, (reply) => resolve(reply.content)))`);
    assert.equal((await ask('complete', 'builder.recu')).matches[0], 'recurrent');
    assert.match((await ask('inspect', 'new Figure([]).save')).data['text/plain'], /works offline/);
  });

  it('draws a saved figure when the notebook is opened again', async () => {
    await page.evaluate('Jupyter.notebook.save_notebook().then(() => true)');
    await page.reload();
    await output('figure').locator('.js-plotly-plot .gtitle').getByText('Drawn').waitFor();
  });

  it('has asked nothing of any other host', () => assert.deepEqual(jupyter.outside, []));
});
