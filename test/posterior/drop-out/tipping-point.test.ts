import assert from 'node:assert/strict';
import { model, trialFrom } from '../../../lib/index.js';
import { mean, sd, sum } from '../../../lib/math/statistics.js';
import { tippingPoint } from '../../../lib/posterior/drop-out/tipping-point.js';
import { episodic } from '../../support/episodic.js';
import { fixedPosterior } from '../../support/fixed-posterior.js';
import { MODELS, smallTrial } from '../../support/known-posterior.js';
import { errorOf, rowOf } from '../direct-simulation.js';

const QUIET = { progress: false };

describe('the tipping point', () => {
  // Everyone has one event. Half of each arm leave at time 1, and the rest are followed to time 3.
  const trial = trialFrom(
    Array.from({ length: 40 }, (_, id) => {
      const person = { id, treat: id % 2, left: +(id % 4 < 2), odd: id, death: 0, nobody: 0 };
      return [
        { ...person, start: 0, stop: 0.5, event: 1 },
        { ...person, start: 0.5, stop: person.left ? 1 : 3, event: 0 },
      ];
    }).flat(),
  );
  const builder = model(trial).recurrent('treat').withoutTerminal().withoutZeros().baseline({ pieces: 1 });
  /** With one constant rate in each arm, and next to no frailty. */
  const withRatio = (ratio, spread = 0) =>
    fixedPosterior(trial, builder, (draw, random) => {
      draw.recurrent[0] = Math.log(ratio) + spread * random.normal();
      draw.frailtySd.fill(1e-4);
    });
  const near = (found, expected) => assert.ok(Math.abs(found / expected - 1) < 1e-3, `${found}, not ${expected}`);

  it('has a closed form where rates are constant and nobody dies', async () => {
    // By time 2, a quarter of the treated arm's time is unseen, so the ratio is r·(1 + (δ − 1)/4).
    for (const withdrew of [undefined, 'left']) {
      const result = await withRatio(0.5).tippingPoint('treat', { time: 2, factors: [3, 0.5, 1], withdrew, ...QUIET });
      assert.deepEqual(
        result.rows.map(({ factor }) => factor),
        [0.5, 1, 3],
      );
      for (const { factor, median } of result.rows) near(median, 0.5 * (1 + (factor - 1) / 4));
      near(result.tippingPoint, 5);
    }
    near((await withRatio(1.25).tippingPoint('treat', { time: 2, ...QUIET })).tippingPoint, 0.2);
  });

  it('weights the added events as it does the arm, over the population', async () => {
    // By time 5, the unseen share is 0.8 for those who left and 0.4 for the rest. Any weighted mean lies between.
    const answer = await tippingPoint(withRatio(0.5).fitted, 'treat', { time: 5, over: 'population', ...QUIET });
    const shares = answer.unseen.map((events, s) => events / answer.overall.curves.draws('treated', 5)[s]);
    const [{ lower, upper }] = (await withRatio(0.5).tippingPoint('treat', { time: 5, factors: [2], ...QUIET })).rows;
    near(lower, upper);
    assert.ok(shares.every((share) => share > 0.4 && share < 0.8));
    // Dirichlet(0.9) weights on the arm's 20 people give the mean an SD of 0.2 / √19. That of 20 draws has an error of 1 / √38.
    assert.ok(Math.abs(Math.log(sd(shares) / (0.2 / Math.sqrt(19)))) < 4 / Math.sqrt(38));
  });

  it("starts from the counterfactual, and is where the interval's end is 1", async () => {
    const posterior = withRatio(0.6, 0.1);
    const options = { level: 0.9, over: 'population', ...QUIET };
    const { tippingPoint: factor } = await posterior.tippingPoint('treat', options);
    const result = await posterior.tippingPoint('treat', { factors: [1, factor], ...options });
    const rates = await posterior.counterfactual('treat', options);
    for (const key of ['lower', 'median', 'upper'])
      assert.equal(result.rows[0][key], rowOf(rates, 'ratio', rates.headlineTime)[key]);
    assert.ok(Math.abs(result.rows[1].upper - 1) < 1e-9);
    assert.equal(result.plot().layout.annotations[0].x, factor);
  });

  it('is null, with the reason, where the interval holds 1 or never reaches it', async () => {
    const cases = [
      [withRatio(1, 0.3), {}, /holds 1 already/],
      [withRatio(2), {}, /never reaches 1, even if they had no more events/],
      [withRatio(0.5), { withdrew: 'nobody' }, /never reaches 1\.,Of 20 participants in the treated arm, 0 withdrew/],
    ];
    for (const [posterior, options, reason] of cases) {
      const result = await posterior.tippingPoint('treat', { time: 2, ...options, ...QUIET });
      assert.equal(result.tippingPoint, null);
      assert.match(result.notes.join(), reason);
    }
  });

  const worlds = {
    ...Object.fromEntries(
      ['survival by susceptibility', 'common shape and power law', 'latent classes'].map((name) => [
        name,
        () => ({ trial: smallTrial, spec: MODELS[name] }),
      ]),
    ),
    ...Object.fromEntries(
      ['history and periods', 'an offset, strata and a smooth baseline', 'covariates that change', 'counts'].map(
        (name) => [name, () => episodic(name)],
      ),
    ),
  };
  for (const [name, make] of Object.entries(worlds)) {
    // A prediction integrates over the frailty by quadrature, where the tipping point draws it.
    it(`adds the events that are predicted for each who left: ${name}`, async () => {
      const world = make();
      const posterior = fixedPosterior(world.trial, world, undefined, 200);
      const { unseen } = await tippingPoint(posterior.fitted, 'treat', { time: 2.5, ...QUIET });
      const arm = world.trial.data.participants.filter(({ covariates }) => covariates.treat === 1);
      const predicted = [];
      for (const { id } of arm.filter(({ died, followUp }) => !died && followUp < 2.5))
        predicted.push(rowOf(await posterior.predict({ id }, { times: [2.5], draws: 4, ...QUIET }), 'events', 2.5));
      const expected = sum(predicted.map((row) => row.mean)) / arm.length;
      const error = Math.hypot(sd(unseen) / Math.sqrt(200), ...predicted.map((row) => errorOf(row, 4) / arm.length));
      assert.ok(predicted.length >= 5 && error < 0.03 * expected, `${predicted.length} people, ${expected} ± ${error}`);
      assert.ok(Math.abs(mean(unseen) - expected) < 4 * error, `${mean(unseen)}, not ${expected} ± ${error}`);
    });
  }

  it('refuses what has no withdrawals to speak of', async () => {
    const [late, changing] = [episodic('late entry'), episodic('covariates that change')];
    const mistakes = [
      [withRatio(1), 'treat', { withdrew: 'odd' }, /must say yes or no .* 19 participants/],
      [withRatio(1), 'treat', { factors: [1, -2] }, /above 0/],
      [withRatio(1), 'treat', { factors: [] }, /is empty/],
      [withRatio(1), 'treat', { control: 0, treated: 2 }, /Nobody has treat = 2/],
      [fixedPosterior(late.trial, late), 'treat', {}, /cannot take late entry/],
      [fixedPosterior(changing.trial, changing), 'frail', {}, /changes over time/],
    ];
    for (const [posterior, column, options, message] of mistakes)
      await assert.rejects(posterior.tippingPoint(column, options), { name: 'InputError', message });
  });
});
