import assert from 'node:assert/strict';
import { join } from 'node:path';
import { labelledByFlags } from '../../lib/cli/label-flags.js';
import { loadPosterior, readTrial, standardAnalyses } from '../../lib/index.js';
import { Posterior } from '../../lib/posterior/posterior.js';
import { Words } from '../../lib/trial/wording.js';
import { jitter, knownPosterior, smallTrial, specWith } from '../support/known-posterior.js';
import { refused, scratch } from './helpers.js';

const LABELS = {
  event: 'fall injury',
  columns: { treat: 'Arm', x1: 'Frailty score' },
  levels: { treat: { 0: 'Usual care', 1: 'Programme' } },
};
const trial = smallTrial.labels(LABELS);
const drawn = ({ data, layout, caption }) => JSON.stringify([data, layout, caption]);

describe('labels', () => {
  it('word the tables, sentences and figures of the data, and leave the rows as they were', () => {
    for (const method of ['describe', 'meanEvents', 'survival']) {
      const [plain, worded] = [smallTrial, trial].map((one) => one[method]({ by: 'treat' }));
      assert.deepEqual(worded.rows, plain.rows);
      for (const text of [String(worded), drawn(worded.plot())]) {
        assert.match(text, /Usual care[^]*Programme/);
        assert.doesNotMatch(text, /\btreat\b/);
      }
    }
    assert.match(String(trial.describe()), /Fall injuries +\d[^]*Frailty score, mean[^]*had no fall injury/);
  });

  it("word a fit's results, and are saved with it", async () => {
    const plain = knownPosterior(specWith(), { draws: 10, vary: jitter });
    await new Posterior({ ...plain, trial }).save(join(scratch, 'labelled.bmzdp'));
    const posterior = await loadPosterior(join(scratch, 'labelled.bmzdp'));
    assert.deepEqual(posterior.effects().rows, plain.effects().rows);
    assert.match(String(posterior.effects()), /Arm = Programme × Frailty score +conditional rate ratio/);
    const answer = await posterior.counterfactual('treat', { times: [1], treated: 'programme' });
    assert.deepEqual(answer.rows, (await plain.counterfactual('treat', { times: [1] })).rows);
    assert.match(String(answer), /Mean fall injuries, Programme[^]*Marginal rate ratio[^]*injuries with Programme/);
    assert.doesNotMatch(String(answer), /whileAlive|rmst|treat =/);
    const others = [await posterior.check({ by: 'treat' }), await standardAnalyses(trial, { treatment: 'treat' })];
    for (const result of [answer, ...others])
      for (const text of [String(result), drawn(result.plot())]) assert.match(text, /Programme/, result.title);
  });

  it("are a Stata or SAS file's own unless set", async () => {
    const columns = {
      origin: 'entry',
      time: 'last',
      event: { column: 'status', is: 2 },
      death: { column: 'status', is: 3 },
    };
    const shown = async (name) =>
      String((await readTrial(`test/fixtures/files/${name}`, columns)).describe({ by: 'treat' }));
    assert.match(await shown('haven-118.dta'), /by Arm[^]*Usual care +Programme/);
    assert.match(await shown('haven-8.xpt'), /by Arm[^]*Arm = 0[^]*longer than forty characters, mean/);
  });

  it('add up, outlast a filter, and leave a column that gets new values', () => {
    const later = trial.labels({ levels: { treat: { true: 'New' } } }).filter((p) => p.x1 > 0);
    assert.match(String(later.describe({ by: 'treat' })), /by Arm[^]*Usual care +New[^]*Fall injuries/);
    assert.match(
      String(trial.derive({ treat: (p) => p.x1 > 0 }).describe({ by: 'treat' })),
      /treat = 0[^]*Fall injuries/,
    );
  });

  it('keep apart what shares a label, and say of what a bare yes is', () => {
    const words = new Words({ columns: { a: 'Age', b: 'Age' }, levels: { c: { 0: 'No', 1: 'Low', 2: 'Low' } } });
    assert.deepEqual([words.column('a'), words.group('c', 0), words.group('c', 2)], ['Age (a)', 'c = No', 'Low (2)']);
    assert.equal(words.column('constructor'), 'constructor');
  });

  it('have the plural of English, or the one that is given', () => {
    const plural = (event) => new Words({ event }).events;
    assert.deepEqual(['fall injury', 'stay', 'abscess', 'metastasis', 'episode of delirium', 'падение'].map(plural), [
      ...['fall injuries', 'stays', 'abscesses', 'metastases', 'episodes of delirium', 'падение'],
    ]);
    assert.match(String(trial.labels({ event: 'naevus', events: 'naevi' }).describe()), /\d naevi and/);
  });

  it('are refused for what the trial does not have', async () => {
    await refused(() => trial.labels({ columns: { traet: 'Arm' } }), /Did you mean 'treat'/);
    await refused(() => trial.labels({ levels: { treat: { 2: 'High' } } }), /no value "2".*are 0, 1/);
    await refused(() => trial.labels({ levels: { treat: ['A', 'B'] } }), /must be an object such as \{ 0:/);
    await refused(() => trial.labels({ columns: { treat: 1 } }), /must be some text/);
    await refused(() => trial.labels({ treat: 'Arm' }), /no option 'treat'/);
    await refused(() => smallTrial.labels({ events: 'falls' }), /label of the event too/);
  });

  it('come from flags, where a value or its words may hold the marks that part them', async () => {
    const banded = smallTrial.derive({ band: (p) => (p.x1 > 0 ? '>=0' : 'low') });
    const { state } = labelledByFlags(banded, { label: ['band:>=0=a=b', 'x1=Ratio: a=b'], eventLabel: 'fall' });
    const { event, columns, levels } = state.labels;
    assert.deepEqual([event, columns, levels], ['fall', { x1: 'Ratio: a=b' }, { band: { '>=0': 'a=b' } }]);
    await refused(() => labelledByFlags(banded, { label: ['band'] }), /gives no words/);
  });
});
