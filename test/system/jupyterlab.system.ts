// JupyterLab 4 from conda-forge, and Jupyter's own tests of a kernel.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAIN, outputsIn, ROOT, run, scratchFolder, succeed, writeNotebook } from '../support/workspace.js';
import { installFromCondaForge } from './conda-forge.js';
import { openInBrowser } from './jupyter-server.js';

const STORED = 'notebooks/01-getting-started.ipynb';

const LONG_FIT = [
  `import { model, simulateTrial } from 'bmzdp';
    const builder = model(simulateTrial({ participants: 300, seed: 1 }).trial).recurrent('x1');`,
  'await builder.fit({ warmup: 100000, draws: 100 });',
  "console.log('after the fit: ' + builder.spec.recurrent);",
];

const FLAGS = [
  '--LabApp.expose_app_in_browser=True',
  // Lab would otherwise ask the network for news and extensions.
  '--LabApp.news_url=None',
  '--LabApp.extension_manager=readonly',
  '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
];

const KERNEL_TESTS = `
import unittest, jupyter_kernel_test

class Kernel(jupyter_kernel_test.KernelTests):
    kernel_name = "bmzdp"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('oops')"
    completion_samples = [{"text": "Math.hypo"}]
    complete_code_samples = ["1", "console.log(1);"]
    incomplete_code_samples = ["function f() {"]
    code_generate_error = "throw new Error('oops')"
    code_execute_result = [{"code": "1 + 2 + 3", "result": "6"}]
    code_display_data = [{"code": "import { show } from 'bmzdp'; show([{ a: 1 }]);", "mime": "text/html"}]
    code_history_pattern = "1 + 2*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "Math"

unittest.main(verbosity=2)`;

describe('JupyterLab', () => {
  const folder = scratchFolder();
  let programs, jupyter, page;
  const command = (name) => page.evaluate(`void jupyterapp.commands.execute('${name}')`);
  const shown = (selector) => page.locator(`.jp-NotebookPanel:not(.lm-mod-hidden) ${selector}`);
  const status = (word) => shown(`.jp-Notebook-ExecutionIndicator[data-status="${word}"]`).waitFor();

  async function open(path) {
    await page.evaluate(`void jupyterapp.commands.execute('docmanager:open', { path: '${path}' })`);
    await page.waitForFunction(`jupyterapp.shell.currentWidget?.context?.path === '${path}'`);
    await page.waitForFunction("jupyterapp.shell.currentWidget.sessionContext.session?.kernel?.status === 'idle'");
    await status('idle');
  }

  before(async () => {
    programs = installFromCondaForge('jupyterlab=4', 'jupyter_kernel_test');
    for (const path of [STORED, 'notebooks/common.ts', 'notebooks/stride-terms.ts', 'data/bladder1.csv'])
      cpSync(join(ROOT, path), join(folder, path));
    writeNotebook(join(folder, 'long.ipynb'), LONG_FIT);
    // Lab draws only the cells on the screen, unless told otherwise.
    const settings = join(folder, 'home/lab/user-settings/@jupyterlab/notebook-extension');
    mkdirSync(settings, { recursive: true });
    writeFileSync(join(settings, 'tracker.jupyterlab-settings'), '{ "windowingMode": "none" }');
    jupyter = await openInBrowser(folder, { PATH: programs, BMZDP_QUICK: '1' }, FLAGS);
    page = jupyter.page;
    await jupyter.visit('lab');
    await page.waitForFunction('window.jupyterapp?.restored.then(() => true)');
  });

  after(() => jupyter?.close());

  const figures = () => outputsIn(join(ROOT, STORED)).filter(({ data }) => data?.['image/svg+xml']).length;

  it('shows every figure of a stored notebook that it does not trust, with the kernel idle', async () => {
    await open(STORED);
    const pictures = shown('.jp-OutputArea img[src^="data:image/png"]');
    await pictures.nth(figures() - 1).waitFor();
    assert.ok(await pictures.evaluateAll((all) => all.every((one) => one.naturalWidth > 300)));
  });

  it('runs that notebook', async () => {
    await page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')");
    assert.equal(await shown('.jp-OutputArea-child').count(), 0);
    await page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => true)");
    await shown('.jp-OutputArea').getByText('Each further tumour').waitFor();
    assert.equal(await shown('.jp-OutputArea img').count(), figures());
    assert.equal(await shown('[data-mime-type="application/vnd.jupyter.error"]').count(), 0);
  });

  it('is busy during a fit, stops it on an interrupt, and carries on', async () => {
    await open('long.ipynb');
    await command('notebook:run-all-cells');
    await shown('progress').waitFor();
    await status('busy');
    await command('notebook:interrupt-kernel');
    await shown('.jp-OutputArea').getByText('Interrupted').waitFor();
    await status('idle');
    assert.equal(await shown('.jp-OutputArea').getByText('after the fit').count(), 0);
    await shown('.jp-CodeCell').last().click();
    await command('notebook:run-cell');
    await shown('.jp-OutputArea').getByText('after the fit: x1').waitFor();
    assert.deepEqual(jupyter.outside, []);
  });

  it("has a kernel that passes Jupyter's own tests", () => {
    const env = { JUPYTER_DATA_DIR: join(folder, 'registered') };
    succeed(process.execPath, [MAIN, 'kernel', 'install'], folder, env);
    const { status, stderr } = run(join(programs, 'python'), ['-c', KERNEL_TESTS], folder, env);
    assert.equal(status, 0, stderr);
    // The kernel has no pager, and no way to clear an output.
    const skipped = [...stderr.matchAll(/^(test_\w+) .*skipped/gm)].map(([, name]) => name);
    assert.deepEqual(skipped, ['test_clear_output', 'test_pager'], stderr);
  });
});
