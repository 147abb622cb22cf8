import assert from 'node:assert/strict';
import { model, trialFrom } from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';
import { episodicRows, trialOfRows } from '../support/episodic.js';

const designOf = (trial, change) => compileDesign(trial, change(model(trial)).spec);
const warned = (trial, change, kind) =>
  designOf(trial, change)
    .warnings.filter((one) => one.kind === kind)
    .map(({ text }) => text)
    .join();

describe('a design whose rows change', () => {
  const rows = episodicRows();
  const trial = trialOfRows(rows);

  it('gives each participant weight 1, spread evenly over their follow-up', () => {
    const few = [
      { id: 1, start: 0, stop: 1, event: 1, death: 0, dose: 0 },
      { id: 1, start: 1, stop: 4, event: 0, death: 1, dose: 4 },
      { id: 2, start: 0, stop: 10, event: 1, death: 0, dose: 1 },
    ];
    const [{ centre, scale }] = designOf(trialFrom(few, { varying: ['dose'] }), (m) => m.recurrent('dose')).recurrent
      .columns;
    assert.equal(centre, 2);
    assert.ok(Math.abs(scale - Math.sqrt(0.25 * 4 + 0.75 * 4 + 1)) < 1e-12);
  });

  it('sees levels, strata and mistakes that only later rows hold', () => {
    const later = trialOfRows(rows.map((row) => ({ ...row, frail: row.start > 0 ? 1 + row.treat : 0 })));
    const names = (columns) => columns.map(({ name }) => name);
    const { recurrent } = designOf(later, (m) => m.recurrent('factor(frail)'));
    assert.deepEqual(names(recurrent.columns), ['factor(frail)=1', 'factor(frail)=2']);
    assert.equal(designOf(later, (m) => m.recurrent('strata(frail, treat)')).baseline.strata.length, 4);
    assert.throws(() => designOf(later, (m) => m.recurrent('log(2 - frail)')), /has no finite value/);
  });

  it('warns of a level without outcomes by the values at their times', () => {
    const onlyLater = rows.map((row) => ({ ...row, frail: +(row.start > 0), event: row.start > 0 ? row.event : 0 }));
    const empty = (own, change) => warned(own, change, 'emptyLevels');
    assert.match(
      empty(trialOfRows(onlyLater), (m) => m.recurrent('frail')),
      /No events .* frail other than 1/,
    );
    assert.equal(
      empty(trial, (m) => m.recurrent('frail + priorEvents(2)').terminal('frail')),
      '',
    );
    const early = trialOfRows(rows.map((row) => ({ ...row, death: row.stop < 1 ? row.death : 0 })));
    assert.match(
      empty(early, (m) => m.terminal('byPeriod(treat, 1)')),
      /No deaths .* treat:period=1\+\./,
    );
  });

  it("warns of a stratum's piece without events", () => {
    const quiet = trialOfRows(rows.map((row) => (row.site === 'B' && row.stop > 1 ? { ...row, event: 0 } : row)));
    const text = warned(quiet, (m) => m.recurrent('strata(site)').baseline({ cuts: [1] }), 'emptyPieces');
    assert.match(text, /No events fall in baseline\[site=B:2\], so/);
  });

  it('warns where byPeriod() would depend on an origin far from the data', () => {
    const origin = (change) => warned(trial, change, 'periodOrigin');
    assert.match(
      origin((m) => m.recurrent('byPeriod(size, 1)')),
      /where size is 0.*cut the baseline/,
    );
    assert.match(
      origin((m) => m.terminal('byPeriod(size, 1)').baseline({ cuts: [1] })),
      /terminal slopes/,
    );
    assert.equal(
      origin((m) => m.recurrent('byPeriod(size, 1)').baseline({ cuts: [1] })),
      '',
    );
    assert.equal(
      origin((m) => m.recurrent('byPeriod(I(size - 1), 1) + byPeriod(treat, 1)')),
      '',
    );
  });

  it('says what to change where a term in time reaches beyond the data', () => {
    const terms = (text) => (m) => m.recurrent(text);
    assert.throws(() => designOf(trial, terms('byPeriod(treat, 365)')), /'treat:period=365\+'.*Move the cuts/);
    assert.throws(() => designOf(trial, terms('priorEvents(40)')), /Nobody is ever followed.*smaller count/);
    assert.match(warned(trial, terms('recentEvent(90)'), 'endlessLag'), /recentEvent\(90\).*unit/);
    assert.equal(warned(trial, terms('recentEvent(0.25)'), 'endlessLag'), '');
  });

  it('warns that totals say little of the pieces', () => {
    const totals = Array.from({ length: 30 }, (_, id) => ({
      id,
      start: 0,
      stop: 2,
      falls: id % 4,
      death: +(id % 3 === 0),
    }));
    const counted = trialFrom(totals, { count: 'falls' });
    assert.match(
      warned(counted, (m) => m, 'coarseCounts'),
      /pieces: 1/,
    );
    assert.equal(
      warned(counted, (m) => m.baseline({ pieces: 1 }), 'coarseCounts'),
      '',
    );
  });
});
