import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { warning } from '../../lib/base/warning.js';
import { band, forest, panels, referenceLine } from '../../lib/display/charts.js';
import { Figure } from '../../lib/display/figure.js';
import { embed, page } from '../../lib/display/html/page.js';
import { scratchFolder } from '../support/workspace.js';

const parse = (svg) => new JSDOM(svg, { contentType: 'image/svg+xml' }).window.document;
const textsOf = (svg) => [...parse(svg).querySelectorAll('text')].map((text) => text.textContent);

describe('Figure', () => {
  const folder = scratchFolder();
  const labels = ['<60 years', '</script>', '<b>a</b> &amp; "b"', '$5 to $10', '%{x}', "$& <a href='x'>y</a>"];
  const rows = labels.map((label) => ({ label, estimate: 1, lower: 0.5, upper: 2 }));
  const figure = forest(rows, {
    axis: 'Ratio',
    log: true,
    reference: 1,
    warnings: [warning('rhat', 'R-hat <1.01 failed.')],
  });

  it('saves well-formed SVG, with labels as typed and its warnings', async () => {
    await figure.save(join(folder, 'new/figure.svg'));
    const texts = textsOf(readFileSync(join(folder, 'new/figure.svg'), 'utf8'));
    for (const text of [...labels, 'Ratio', 'Warning: R-hat <1.01 failed.']) assert.ok(texts.includes(text), text);
  });

  it('gives the same SVG each time, also when figures are drawn at once', async () => {
    const [first, , second] = await Promise.all([figure.toSvg(), new Figure([{ y: [1] }]).toSvg(), figure.toSvg()]);
    assert.equal(first, second);
  });

  it('widens the margin to fit a long label', async () => {
    const svg = await forest([{ ...rows[0], label: 'm'.repeat(20) }], { axis: 'Ratio' }).toSvg();
    const left = parse(svg).querySelector('.ytick text').getAttribute('x');
    assert.ok(Number(left) >= 20 * 0.833 * 12, left);
  });

  it('keeps a reference line clear of the edge', () => {
    const { range } = forest([{ label: 'a', estimate: 5, lower: 2, upper: 10 }], { axis: '', log: true, reference: 1 })
      .layout.xaxis;
    assert.deepEqual(range, [-0.05, 1.05]);
  });

  it("draws the user's changes", async () => {
    const changed = new Figure([{ y: [1, 2] }]);
    Object.assign(changed.layout, { width: 500, title: 'Mine' });
    const svg = await changed.toSvg();
    assert.equal(parse(svg).documentElement.getAttribute('width'), '500');
    assert.ok(textsOf(svg).includes('Mine'));
  });

  it('keeps 5,419 points small enough for a notebook', async () => {
    const y = Float64Array.from({ length: 5419 }, (_, i) => Math.sin(i));
    const [output] = await new Figure([{ y, mode: 'markers', marker: { opacity: 0.4 } }]).outputs();
    assert.equal(output['image/svg+xml'].match(/<circle/g).length, 5419);
    assert.match(output['image/svg+xml'], /fill-opacity: 0.4;"><circle/);
    assert.equal(output['application/vnd.plotly.v1+json'].data[0].y.length, 5419);
    const { 'image/png': png, ...drawn } = output;
    assert.ok(JSON.stringify(drawn).length < 350_000);
    assert.ok(png.length < 300_000, `The PNG takes ${png.length} characters.`);
  });

  it('refuses what it cannot draw or name, and offers a way out', async () => {
    const heatmap = new Figure([{ type: 'heatmap', z: [[1]] }]);
    await assert.rejects(heatmap.toSvg(), /Only a browser can draw a "heatmap".*\.html/);
    assert.ok((await heatmap.outputs())[0]['application/vnd.plotly.v1+json']);
    await assert.rejects(figure.save(join(folder, 'a.jpg')), /End the name in \.svg, \.png, \.pdf or \.html/);
  });

  it('cannot close the script that holds its data, and brings Plotly only to a page that needs it', async () => {
    const html = await embed(new Figure([{ y: [1], name: '</script><!--' }]));
    const script = new JSDOM(html).window.document.querySelector('script');
    assert.equal(JSON.parse(script.textContent).data[0].name, '</script><!--');
    assert.ok(page({ title: 'T', body: html }).includes('plotly.js v'));
    assert.ok(!page({ title: 'T', body: await embed('Words.') }).includes('<script'));
  });

  it('gives each panel its own axes, and each name one entry in the legend', () => {
    const data = band({ x: [1, 2], y: [1, 2], lower: [0, 1], upper: [2, 3], name: 'treated' });
    const panel = { data, layout: { shapes: [referenceLine({ y: 1 })] } };
    const both = panels([panel, panel]);
    assert.deepEqual(
      both.data.map((trace) => trace.yaxis),
      ['y', 'y', 'y', 'y2', 'y2', 'y2'],
    );
    assert.equal(both.data.filter((trace) => trace.showlegend).length, 1);
    assert.deepEqual([both.layout.shapes[1].xref, both.layout.shapes[1].yref], ['x2 domain', 'y2']);
    assert.ok(both.layout.xaxis.domain[1] < both.layout.xaxis2.domain[0]);
  });
});
