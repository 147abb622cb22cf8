import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { forest } from '../../lib/display/charts.js';
import { launchBrowser } from '../support/browser.js';
import { BLADDER_REPORT, MAIN, scratchFolder, succeed, writeNotebook } from '../support/workspace.js';

describe('pages, offline', () => {
  const folder = scratchFolder();
  let browser;
  before(async () => (browser = await launchBrowser()));
  after(() => browser.close());

  /** Opens a page and scrolls to each figure, which must be drawn with no error and no request. */
  async function open(name) {
    const page = await browser.newPage({ offline: true });
    const url = pathToFileURL(join(folder, name)).href;
    const problems = [];
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => request.url() !== url && problems.push(request.url()));
    await page.goto(url);
    const figures = await page.locator('figure.plot').all();
    assert.ok(figures.length > 0);
    for (const figure of figures) {
      await figure.scrollIntoViewIfNeeded();
      await figure.locator('.live .main-svg').first().waitFor();
    }
    assert.deepEqual(problems, []);
    return page;
  }

  it('shows a saved figure with its labels as typed, and no button that uploads it', async () => {
    const labels = ['<60 years', '</script>', '<!-- $& <b>'];
    const rows = labels.map((label) => ({ label, estimate: 1, lower: 0, upper: 2 }));
    await forest(rows, { axis: 'Ratio' }).save(join(folder, 'figure.html'));
    const page = await open('figure.html');
    assert.deepEqual(await page.locator('.live .ytick text').allTextContents(), labels);
    const buttons = await page.locator('.modebar-btn').evaluateAll((all) => all.map((one) => one.dataset.title).join());
    assert.match(buttons, /Zoom/);
    assert.doesNotMatch(buttons, /cloud|share|studio/i);
  });

  it("shows a notebook's mathematics and figures, and prints the still drawings", async () => {
    writeNotebook(join(folder, 'page.ipynb'), [
      { markdown: '# Title\n\n$$\\frac{a}{b}$$' },
      "import { Figure } from 'bmzdp'; new Figure([{ y: [1, 2] }])",
    ]);
    succeed(process.execPath, [MAIN, 'run', 'page.ipynb'], folder);
    const page = await open('page.html');
    const [above, below] = await Promise.all((await page.locator('mfrac mi').all()).map((part) => part.boundingBox()));
    assert.ok(above.y < below.y);
    await page.emulateMedia({ media: 'print' });
    assert.deepEqual([await page.isVisible('.still'), await page.isVisible('.live')], [true, false]);
  });

  it('shows an interactive report', async () => {
    succeed(process.execPath, [MAIN, ...BLADDER_REPORT, '--interactive'], folder);
    assert.match(await (await open('report.html')).innerText('main'), /thiotepa/);
  });
});
