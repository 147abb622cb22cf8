import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { warning, withIds } from '../../lib/base/warning.js';
import { loadPosterior, model, strideLikeTrial } from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';
import { drawSize } from '../../lib/model/draw.js';
import { Posterior } from '../../lib/posterior/posterior.js';
import { writeAtomically } from '../../lib/base/atomic.js';
import { pack, unpack } from '../../lib/storage/container.js';
import { MODELS, smallTrial } from '../support/known-posterior.js';
import { fileOf, refused } from '../trial/helpers.js';

const FIXTURE = 'test/fixtures/posterior-1.bmzdp';
const FORMAT = { kind: 'posterior', version: 1 };

describe('a saved posterior', () => {
  it('loads with the same data, spec, design and draws, for every model', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...Object.values(MODELS)),
        fc.infiniteStream(fc.double({ noNaN: true })),
        fc.record({ chains: fc.integer({ min: 1, max: 3 }), seed: fc.integer(), label: fc.string({ unit: 'binary' }) }),
        async (spec, numbers, { chains, seed, label }) => {
          const trial = smallTrial.derive({ [`note ${label}`]: () => label, ['__proto__']: (p) => p.x1 });
          const design = compileDesign(trial, spec);
          const chain = () => {
            const values = Float64Array.from({ length: 2 * drawSize(design) }, () => numbers.next().value);
            return { values, transitions: 4, divergences: 1, gradients: 9 };
          };
          const samples = {
            chains: Array.from({ length: chains }, chain),
            seed,
            warmup: 5,
            warnings: [warning(label, label, { identifying: label, otherwise: 'some' })],
          };
          const path = fileOf('older', 'fit.bmzdp');
          await new Posterior({ trial, spec, design, samples }).save(path);
          const loaded = await loadPosterior(path);
          assert.deepEqual(
            [loaded.trial.state, loaded.spec, loaded.design, loaded.samples],
            [trial.state, spec, design, samples],
          );
        },
      ),
      { seed: 1, numRuns: 25 },
    ));

  it('is under 30 MB at the size of STRIDE, with as many draws as a default fit keeps', async () => {
    const { trial } = strideLikeTrial({ seed: 1 });
    const terms = ['treat', 'ncd', 'age', 'female', 'white'];
    const { spec } = model(trial)
      .recurrent(...terms)
      .terminal(...terms)
      .zeros(...terms);
    const design = compileDesign(trial, spec);
    const values = () => new Float64Array(2000 * drawSize(design)).map((_, k) => Math.sin(k));
    const chains = [1, 2, 3, 4].map(() => ({ values: values(), transitions: 2000, divergences: 0, gradients: 1 }));
    const path = fileOf('', 'fit.bmzdp');
    await new Posterior({ trial, spec, design, samples: { chains, seed: 1, warmup: 1, warnings: [] } }).save(path);
    assert.ok(statSync(path).size < 30e6);
  });

  it('opens from format 1 with the numbers that it had', async () => {
    const posterior = await loadPosterior(FIXTURE);
    const expected = JSON.parse(readFileSync('test/fixtures/posterior-1.json', 'utf8'));
    for (const [name, first] of Object.entries(expected.firstDraws)) assert.equal(posterior.draws(name)[1][0], first);
    assert.ok(Math.abs((await posterior.cpo()).lpml - expected.lpml) < 0.01);
    await refused(() => posterior.trial.describe({ by: 'enum' }), /changes within/);
  });

  // Between them: both cluster terms, every kind of term and baseline, changing covariates, counts and late entry.
  for (const name of ['posterior-2-late', 'posterior-2-counts']) {
    it(`opens from format 2 with the numbers that it had: ${name}`, async () => {
      const path = `test/fixtures/${name}`;
      assert.match(readFileSync(`${path}.bmzdp`, 'latin1'), /^bmzdp posterior 2\n/);
      const posterior = await loadPosterior(`${path}.bmzdp`);
      const expected = JSON.parse(readFileSync(`${path}.json`, 'utf8'));
      const firstDraws = posterior.summary().rows.map((row) => [row.name, posterior.draws(row.name)[1][0]]);
      assert.deepEqual(Object.fromEntries(firstDraws), expected.firstDraws);
      assert.ok(Math.abs((await posterior.cpo()).lpml - expected.lpml) < 0.01);
    });
  }

  it('keeps the sentences of format 1, and takes any word of them for an id', async () => {
    const { content, arrays } = unpack('fixture', readFileSync(FIXTURE), FORMAT);
    for (const part of ['trial', 'design', 'samples']) content[part].warnings.push(`SECRET in the ${part}.`);
    content.trial.caveats.push({ column: 'enum', kind: 'reading', message: 'SECRET in a cell.' });
    const { trial, design, samples, spec } = await loadPosterior(fileOf(await pack(FORMAT, content, arrays)));
    assert.deepEqual(trial.warnings, content.trial.warnings);
    const sentences = (value) => JSON.parse(JSON.stringify(value, (_, one) => (one?.text ? withIds(one) : one)));
    assert.deepEqual(sentences([trial.state, spec]), [content.trial, content.spec]);
    assert.deepEqual(sentences([design.warnings, samples.warnings]), [
      content.design.warnings,
      content.samples.warnings,
    ]);
    const caveats = trial.state.caveats.map(({ message }) => message);
    for (const { text } of [...trial.state.warnings, ...caveats, ...design.warnings, ...samples.warnings])
      assert.equal(text, 'A warning that may name participants is left out here.');
  });

  it('is refused when cut short or changed anywhere', () => {
    const bytes = readFileSync(FIXTURE);
    return fc.assert(
      fc.asyncProperty(fc.nat(bytes.length - 1), fc.boolean(), (at, cut) => {
        const changed = cut ? bytes.subarray(0, at) : bytes.map((byte, k) => (k === at ? byte ^ 0x40 : byte));
        return refused(() => loadPosterior(fileOf(changed)), /damaged/);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('is refused when newer, of another kind, or at odds with itself', async () => {
    const { content, arrays } = unpack('fixture', readFileSync(FIXTURE), FORMAT);
    const load = async (...parts) => loadPosterior(fileOf(await pack(...parts)));
    await refused(() => load({ ...FORMAT, version: 3 }, content, arrays), /newer version/);
    await refused(() => load(FORMAT, { ...content, design: 'process.exit()' }, arrays), /damaged: its design/);
    await refused(
      () =>
        load(
          FORMAT,
          content,
          arrays.map((values) => values.subarray(1)),
        ),
      /draws do not fit/,
    );
    await refused(() => loadPosterior('data/bladder1.csv'), /not a saved posterior/);
    await refused(() => loadPosterior('absent.bmzdp'), /no such file/);
  });
});

describe('writing atomically', () => {
  it('leaves the old file, and nothing else, when writing fails', async () => {
    const path = fileOf('old');
    function* failing() {
      yield 'new';
      throw new Error('halfway');
    }
    await assert.rejects(writeAtomically(path, failing()), /halfway/);
    assert.deepEqual([readFileSync(path, 'utf8'), readdirSync(dirname(path))], ['old', ['trial.csv']]);
    await refused(() => writeAtomically(join(path, 'inside'), ''), /not a folder/);
    await refused(() => writeAtomically(dirname(path), ''), /is a folder/);
  });

  it('writes through a link', async () => {
    const path = fileOf('old');
    symlinkSync(path, `${path}.link`);
    await writeAtomically(`${path}.link`, 'new');
    assert.equal(readFileSync(path, 'utf8'), 'new');
  });
});
