import assert from 'node:assert/strict';
import { jitter, knownPosterior, smallTrial, specWith } from '../../support/known-posterior.js';

/** A fit that has `treat` in the named parts only. */
function fitWith(parts, structure = {}) {
  const terms = (part) => (parts.includes(part) ? ['treat'] : ['x1']);
  const spec = specWith(structure, { recurrent: terms('recurrent'), terminal: terms('terminal'), zero: terms('zero') });
  return knownPosterior(spec, { draws: 20, vary: jitter });
}

const ask = (posterior, options = {}) => posterior.counterfactual('treat', { times: [1], ...options });
const assumed = ({ warnings }) => warnings.filter((warning) => warning.startsWith('The model assumes'));
const marked = (result) =>
  [...String(result).matchAll(/((?:\S+ )*\S+) \(no effect assumed\)/g)].map(([, name]) => name);
const markedPanels = ({ layout }) => layout.annotations.map(({ text }) => text).filter((text) => /assumed/.test(text));
const rowOf = ({ rows }, name) => rows.find(({ quantity }) => quantity === name);

describe('a counterfactual whose treatment is missing from a part of the model', () => {
  it('says that equal survival is assumed, in its sentences, table, warnings and figures', async () => {
    const result = await ask(fitWith(['recurrent']));
    assert.match(result.notes.join(), /Time alive gained is not estimated: the model assumes that it is 0/);
    assert.doesNotMatch(String(result), /0 to 0\)/);
    assert.deepEqual(marked(result), ['Difference in share alive', 'Difference in mean time units alive']);
    assert.equal(assumed(result).length, 1);
    assert.match(assumed(result)[0], /no effect on survival.*add 'treat' to the terms of \.terminal\(\)/);
    for (const figure of [result.plot(), result.survivalPlot()]) {
      assert.match(figure.caption, /assumes that treat has no effect on survival/);
      assert.deepEqual(assumed(figure), assumed(result));
    }
    assert.match(markedPanels(result.survivalPlot()).join(), /^[^,]*Time alive gained[^,]*$/);
    assert.deepEqual(rowOf(result, 'rmstDifference'), {
      time: 1,
      quantity: 'rmstDifference',
      mean: 0,
      median: 0,
      lower: 0,
      upper: 0,
    });
  });

  it('says that events differ only through survival, when only the death model has it', async () => {
    const result = await ask(fitWith(['terminal']));
    assert.match(result.notes[0], /^Rate ratio at.*assumes that the arms differ only in who survives/);
    assert.match(assumed(result).join(), /no effect on the event rate.*add 'treat' to the terms of \.recurrent\(\)/);
    assert.deepEqual(marked(result), ['While-alive rate ratio']);
    assert.match(result.warnings.join(), /also longer survival.*Report survival beside it/);
    assert.doesNotMatch(result.notes.join(), /Ratio of event rates while alive: \d/);
  });

  it('shows no rounding error as an effect', async () => {
    const spec = specWith({}, { recurrent: ['treat', 'priorEvents(1)'], terminal: ['x1', 'byPeriod(x2, 0.5)'] });
    const result = await ask(knownPosterior(spec, { draws: 20, vary: jitter }));
    const { lower, upper } = rowOf(result, 'rmstDifference');
    assert.ok(
      upper > lower && upper - lower < 1e-12,
      `The case is meant to leave rounding error: ${lower} to ${upper}.`,
    );
    assert.doesNotMatch(String(result), /\de-\d/);
    assert.deepEqual(result.survivalPlot().layout.yaxis2.range, [-1, 1]);
  });

  it('owns up to both when only the zeros have it', async () => {
    const result = await ask(fitWith(['zero']));
    assert.match(assumed(result)[0], /event rate of a susceptible person.*only through who is susceptible\./);
    assert.match(assumed(result)[1], /no effect on survival/);
    assert.ok(Math.abs(rowOf(result, 'rmstDifference').upper) < 1e-12);
    assert.doesNotMatch(String(result), /but also/);
  });

  it('gives the gain in survival that comes through susceptibility, and says that it is all', async () => {
    const result = await ask(fitWith(['recurrent', 'zero'], { survivalBySusceptibility: true }));
    assert.ok(rowOf(result, 'rmstDifference').lower > 0.001);
    assert.match(result.notes.join(), /Time alive gained by then.*assumes to come only from who is susceptible/);
    assert.match(assumed(result).join(), /changes survival only by changing who is susceptible/);
    assert.deepEqual(marked(result), []);
    const without = await ask(fitWith(['recurrent'], { survivalBySusceptibility: true }));
    assert.deepEqual(marked(without), ['Difference in share alive', 'Difference in mean time units alive']);
  });

  it('finds a subgroup in which an interaction leaves the arms alike', async () => {
    const terms = { recurrent: ['treat:arm'], terminal: ['treat:arm'], zero: [] };
    const posterior = knownPosterior(specWith({}, terms), { draws: 5, vary: jitter });
    const [reference, other] = smallTrial.data.covariates.arm.levels;
    const result = await ask(posterior, { subgroup: { arm: reference } });
    assert.equal(rowOf(result, 'ratio').lower, 1);
    assert.equal(result.notes[0], 'The rate ratio is not estimated: the model assumes that it is 1.');
    assert.match(assumed(result).join(), /event rate in this subgroup.*survival in this subgroup/);
    assert.equal(markedPanels(result.plot()).length, 2);
    assert.deepEqual(assumed(await ask(posterior, { subgroup: { arm: other } })), []);
  });

  it('claims no assumption where the effects are estimated, or where death is not modelled', async () => {
    for (const posterior of [fitWith(['recurrent', 'terminal']), fitWith(['recurrent'], { terminal: false })]) {
      const result = await ask(posterior);
      assert.doesNotMatch(`${result} ${result.plot().caption}`, /assume/);
    }
  });
});
