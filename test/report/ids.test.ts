import assert from 'node:assert/strict';
import { model, simulateTrial, trialFrom } from '../../lib/index.js';
import { read, refused } from '../trial/helpers.js';
import { PROVENANCE, reportPage } from './helpers.js';

const { rows } = simulateTrial({ participants: 40, seed: 1 }).trial;
const fit = (builder) => builder.fit({ chains: 1, warmup: 5, draws: 8, threads: 0, progress: false });

/** Each row with a distinctive id, and with whatever `more` makes of its participant's number. */
const rowsWith = (more) =>
  rows.map(({ id, start, stop, event, death }) => {
    return { id: `SECRET${id}`, start, stop, event, death, arm: Number(id) % 2, ...more(Number(id)) };
  });

/** A file in windows-1252 that provokes every warning that quotes the data. */
function awkwardFile() {
  const lines = rows.map(({ id, start, stop, event, death }) => {
    const name = { 1: '7.31555E+12', 2: 'secret3', 4: 'SECRETé', 5: 'SECRET). (5' }[id] ?? `SECRET${id}`;
    const cluster = ['NORTH', 'north'][Number(id) % 2];
    const weight = { 6: '"987,654"', 7: '' }[id] ?? 100 + Number(id);
    return [name, cluster, start, stop, death ? 'dead' : event ? 'fall' : 'SECRETCODE', Number(id) % 2, weight];
  });
  const odd = [
    'SECRETLATE,north,1,2,SECRETCODE,0,120',
    'SECRETNONE,north,0,0,SECRETCODE,0,120',
    'SECRETAFTER,north,0,1,dead,0,120',
    'SECRETAFTER,north,1,2,fall,0,120',
    'SECRETALWAYS,north,0,1,dead,0,120',
    'SECRETALWAYS,north,1,2,dead,0,120',
    'SECRETVARIES,north,0,1,fall,0,120',
    'SECRETVARIES,north,1,2,SECRETCODE,0,130',
    'SECRETPATCHY,north,0,1,fall,0,120',
    'SECRETPATCHY,north,1,2,SECRETCODE,0,',
    'Note: SECRETMOVED has moved,,,,,,',
  ];
  return Buffer.from(['id,cluster,start,stop,status,arm,weight', ...lines, ...odd].join('\n'), 'latin1');
}

describe('a report without --ids', function () {
  this.timeout(120_000);
  it('gives each warning without the ids and cells that it quotes', async () => {
    const trial = await read(awkwardFile(), {
      event: { column: 'status', is: 'fall' },
      death: { column: 'status', is: 'dead' },
      ...{ missing: 'drop', varying: 'first', eventsAfterEnd: 'drop' },
    });
    const builder = model(trial).recurrent('arm', 'weight');
    const posterior = await fit(builder);
    const question = { treatment: 'arm', subgroup: { weight: 120 } };
    const named = await reportPage(posterior, PROVENANCE, { ...question, ids: true });
    const html = await reportPage(posterior, PROVENANCE, question);
    for (const [quotation, rest] of [
      ['gives &quot;SECRETé', 'is read as windows-1252. If letters'],
      ['SECRETMOVED', 'is taken for a footer'],
      ['&quot;SECRETCODE', 'the one other code in column'],
      ['SECRETNONE', '1 participant has no follow-up. They'],
      ['(id SECRETAFTER', 'the end of their follow-up. Those'],
      ['(id SECRETLATE', 'starts after time 0. Events'],
      ['(id SECRETALWAYS', 'death marked on every row. They'],
      ['(id 7.31555E+12', 'rounded some ids, so'],
      ['&quot;secret3', 'some ids differ only in letter case or leading zeros. They'],
      ['&quot;NORTH', 'some clusters differ only in letter case or leading zeros. They'],
      ['987,654', 'are read with a decimal point'],
      ['(id SECRETVARIES', 'changes within 1 participant. The first'],
      ['(id SECRETPATCHY', 'some rows of 1 participant. The value'],
      ['weight&quot; (id SECRET7', 'They are left out, which leaves'],
      ['needs (id SECRET7', 'that the filter needs. They'],
    ]) {
      assert.ok(named.includes(quotation), quotation);
      assert.ok(!html.includes(quotation), quotation);
      assert.ok(html.includes(rest), rest);
    }
    assert.doesNotMatch(html, /secret|7\.31555E|987,654/i);
  });

  it('has no id to print from the warnings of rows that are events', () => {
    const events = [1, 1].map((time) => ({ id: 'SECRET). (1', time, event: 1, death: 0 }));
    const { warnings, state } = trialFrom(events, { time: 'time' });
    assert.deepEqual(
      state.warnings.map(({ kind, text }, k) => [kind, warnings[k].includes('SECRET'), /SECRET|\(1/.test(text)]),
      [
        ['noEndRow', true, false],
        ['sameTime', true, false],
      ],
    );
  });

  for (const [what, cluster] of [
    ['are the ids', (k) => `SECRET${k}`],
    ['are the ids in one arm only', (k) => (k % 2 ? `group ${k % 4}` : `SECRET${k}`)],
    ['are named after a member', (k) => `house of secret${k - ((k - 1) % 4)}`],
    ['are record numbers', (k) => `SECRETRECORD${k}`],
  ])
    it(`names no cluster where clusters ${what}`, async () => {
      const posterior = await fit(model(trialFrom(rowsWith((k) => ({ cluster: cluster(k) })))).recurrent('arm'));
      const html = await reportPage(posterior, PROVENANCE, { treatment: 'arm' });
      assert.match(html, /Their SD is/);
      assert.doesNotMatch(html, /secret/i);
      const question = { treatment: 'arm', subgroup: { cluster: cluster(2) } };
      await refused(() => reportPage(posterior, PROVENANCE, question), /clusters are labelled with ids/);
    });

  it('names clusters whose numbers are those of ids by chance', async () => {
    const trial = trialFrom(rowsWith((k) => ({ id: k, cluster: 37 + (k % 4) })));
    const html = await reportPage(await fit(model(trial)), PROVENANCE, {});
    assert.match(html, /Cluster effect \(log conditional rate ratio\)/);
  });

  it('names no level that is an id where the arms differ in it, and no id in a label', async () => {
    const trial = trialFrom(rowsWith((k) => ({ carer: `SECRET${k % 2 && k > 8 ? 1 : 2}` })));
    const posterior = await fit(model(trial).recurrent('arm'));
    assert.match(await reportPage(posterior, PROVENANCE, { treatment: 'arm', ids: true }), /carer = SECRET/);
    assert.doesNotMatch(await reportPage(posterior, PROVENANCE, { treatment: 'arm' }), /secret/i);
    const labels = { levels: { arm: { 1: 'As SECRET3' } } };
    await refused(() => posterior.report('never.html', { treatment: 'arm', labels }), /holds a participant's id/);
  });

  it('is refused where a level, a subgroup or the command would print an id', async () => {
    const trial = trialFrom(rowsWith((k) => ({ carer: `SECRET${1 + (k % 3)}` })));
    const [plain, byCarer] = [await fit(model(trial).recurrent('arm')), await fit(model(trial).recurrent('carer'))];
    await refused(() => reportPage(byCarer, PROVENANCE, {}), /"carer" holds ids/, /set `ids`/);
    assert.match(await reportPage(byCarer, PROVENANCE, { ids: true }), /carer=SECRET2/);
    const question = { treatment: 'arm', subgroup: { carer: 'SECRET2' } };
    await refused(() => reportPage(plain, PROVENANCE, question), /"carer" holds ids/);
    await refused(() => reportPage(plain, PROVENANCE, { title: 'Without SECRET9' }), /holds a participant's id/);
    for (const word of ['without_secret9.csv', 'carer=SECRET2'])
      await refused(
        () => reportPage(plain, { ...PROVENANCE, command: ['bmzdp', word] }, {}),
        /holds a participant's id/,
      );
  });
});
