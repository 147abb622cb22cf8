import assert from 'node:assert/strict';
import { unsampled } from '../../../lib/fit/unsampled.js';
import { model, trialFrom } from '../../../lib/index.js';
import { compileDesign } from '../../../lib/model/compile.js';
import { imbalances } from '../../../lib/posterior/counterfactual/balance.js';
import { contrastOf } from '../../../lib/posterior/counterfactual/contrast.js';
import { observedArms } from '../../../lib/posterior/counterfactual/observed.js';
import { knownPosterior, MODELS } from '../../support/known-posterior.js';
import { SHORT, simulated, textsOf, waning } from '../../support/misfits.js';

const FEW = { draws: 20, progress: false };
const ask = async (builder, options = {}) => (await builder.fit(SHORT)).counterfactual('treat', { ...FEW, ...options });
const fitOf = (trial, ...terms) => unsampled(trial, compileDesign(trial, model(trial).recurrent(...terms).spec));

describe('a counterfactual beside the data', () => {
  const trial = waning();
  let result;
  before(async () => (result = await ask(model(trial).recurrent('treat').terminal('treat'))));

  it('warns of an effect that wanes, with the crude ratio and a cut to type', () => {
    const [control, treated] = trial.meanEvents({ by: 'treat', times: [1] }).rows.map((row) => row.mean);
    const [text] = textsOf(result, 'disagreesWithData');
    assert.ok(
      text.includes(`By 1 year the ratio of mean events is ${(treated / control).toFixed(2)} in the data`),
      text,
    );
    assert.match(text, /`.recurrent\(…\)`, put `byPeriod\(treat, 1\)`/);
  });

  it("draws the arms' own curves where they disagree, and the numbers at risk", () => {
    const observed = (figure) => figure.data.filter(({ name }) => name?.endsWith('observed'));
    assert.equal(observed(result.plot({ observed: false })).length, 0);
    const rows = trial.survival({ by: 'treat', times: [0, 1, 2, 3] }).rows.filter(({ group }) => group === '1');
    assert.equal(observed(result.survivalPlot())[1].y.at(-1), rows.at(-1).survival);
    for (const figure of [
      result.plot(),
      trial.meanEvents({ by: 'treat' }).plot(),
      trial.survival({ by: 'treat' }).plot(),
    ]) {
      const { x, text } = figure.data.findLast(({ mode }) => mode === 'text');
      assert.deepEqual([x, text], [[0, 1, 2, 3], rows.map(({ atRisk }) => String(atRisk))]);
    }
    assert.throws(() => result.plot({ observed: 'yes' }), /true or false/);
  });

  it('warns of an effect on death that the model lacks', async () => {
    const lethal = simulated('lethal', { hazard: ({ treat }) => (treat ? 0.4 : 0.1) });
    const [text] = textsOf(await ask(model(lethal).recurrent('treat')), 'disagreesWithData');
    assert.match(text, /own deaths.*difference in survival is -0\.\d+ in the data.*Add `treat` to `.terminal/);
  });

  it('takes confounding that the model holds for no disagreement, and drops its causal words', async () => {
    const describe = ({ x }, random) => ({ treat: +(x + random.normal() > 0) });
    const confounded = simulated('confounded', { describe, rate: ({ x }) => Math.exp(0.6 * x) });
    const adjusted = await ask(model(confounded).recurrent('treat', 'x').terminal('treat'));
    const [control, treated] = confounded.meanEvents({ by: 'treat', times: [3] }).rows.map((row) => row.mean);
    assert.ok(treated / control > adjusted.rows.findLast(({ quantity }) => quantity === 'ratio').upper);
    assert.deepEqual(textsOf(adjusted, 'disagreesWithData'), []);
    assert.match(textsOf(adjusted, 'imbalance')[0], /The arms differ in x \(mean 0\.\d+ in the treated against -0/);
    assert.doesNotMatch(adjusted.notes.join(), /prevented|gained/);
    assert.match(result.notes.join(), /Events prevented.*Time alive gained.*only if it was randomised/);
  });

  it('says so where there are no arms to check', async () => {
    const posterior = knownPosterior(MODELS['BMZ-DP'], { draws: 5 });
    const unchecked = await posterior.counterfactual('x1', { control: 0, treated: 1 });
    assert.match(unchecked.notes.join(), /was not checked against the data/);
    assert.throws(() => unchecked.plot({ observed: true }), /no observed curves/);
  });

  it('leads with a time that the data support, unless the times are given', async () => {
    const posterior = knownPosterior(MODELS['BMZ-DP'], { draws: 5 });
    const usual = await posterior.counterfactual('treat');
    const { headlineTime, rows, notes } = usual;
    const last = rows.at(-1).time;
    assert.ok(headlineTime < last && rows.some(({ time }) => time === headlineTime));
    assert.ok(notes[0].startsWith(`Rate ratio at time ${headlineTime}:`));
    assert.ok(
      posterior.trial.survival({ by: 'treat', times: [headlineTime] }).rows.every(({ atRisk }) => atRisk >= 10),
    );
    const late = await posterior.counterfactual('treat', { times: [headlineTime, last] });
    assert.equal(late.headlineTime, last);
    assert.match(late.notes.join(), /leans on the model's form/);
  });
});

describe('imbalance', () => {
  const found = (columns) => {
    // Eight clinics of 50. `urban` belongs to the clinic: three of four treated ones, and one of four controls.
    const rows = Array.from({ length: 400 }, (_, id) => {
      const clinic = id % 8;
      const [treat, urban] = [+(clinic < 4), +[0, 1, 2, 4].includes(clinic)];
      return {
        id,
        ...(columns.cluster && { clinic }),
        treat,
        urban,
        dose: treat * (1 + (id % 3)),
        time: 1 + id / 400,
        event: id % 2,
        death: +(id % 5 === 0),
      };
    });
    const fit = fitOf(trialFrom(rows, { time: 'time', ...columns }), 'treat');
    const contrast = contrastOf(fit, 'treat', {});
    return imbalances(fit, 'treat', observedArms(fit, contrast, contrast.members));
  };

  it('is judged by the unit of randomisation, and passes over a column that tells the arm', () => {
    const [[ofPeople, ...others], [ofClinics]] = [found({}), found({ cluster: 'clinic' })];
    assert.deepEqual([ofPeople.column, ofPeople.means, others], ['urban', [0.25, 0.75], []]);
    assert.ok(Math.abs(ofPeople.standardised - 0.5 / Math.sqrt((0.1875 * 200) / 199)) < 1e-12);
    assert.deepEqual([ofPeople.isBeyondChance, ofClinics.isBeyondChance], [true, false]);
  });
});

describe('the arms of a counterfactual', () => {
  const trial = waning().derive({ two: (p) => (p.treat ? 'new' : 'usual'), three: (p) => 'abc'[Number(p.id) % 3] });
  const fit = fitOf(trial, 'two', 'three');
  const arms = (column, options) => contrastOf(fit, column, options).arms.map(({ sets }) => sets[column]);

  it('are inferred from the levels, with a note', () => {
    assert.deepEqual(arms('two', {}), ['new', 'usual']);
    assert.match(contrastOf(fit, 'two', {}).notes[0], /control arm is two = new, as the first level/);
    assert.deepEqual(arms('two', { control: 'Usual' }), ['usual', 'new']);
    assert.deepEqual(arms('two', { treated: 'NEW' }), ['usual', 'new']);
    assert.deepEqual(arms('three', { treated: 'c' }), ['a', 'c']);
    assert.throws(() => arms('three', { control: 'b' }), /more than two levels/);
  });
});
