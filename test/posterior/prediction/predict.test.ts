import assert from 'node:assert/strict';
import { Random } from '../../../lib/math/random.js';
import { knownDraw, knownPosterior, MODELS, specWith } from '../../support/known-posterior.js';
import { assertNearMean, errorOf, fittedCluster, rowOf, simulatePerson } from '../direct-simulation.js';

const covariates = { treat: 1, x1: 0.5 };

describe('predict', () => {
  for (const [name, spec] of Object.entries(MODELS)) {
    it(`agrees with simulated people who had the same history: ${name}`, async () => {
      const posterior = knownPosterior(spec, { draws: 1 });
      const { design } = posterior;
      const [draw, random] = [knownDraw(design), new Random(name)];
      const j = Math.min(2, design.clusters - 1);
      const alive = Array.from({ length: 60_000 }, () =>
        simulatePerson(design, draw, covariates, fittedCluster(draw, j), random),
      )
        .filter(({ death }) => death > 0.8)
        .map((person) => ({ ...person, soFar: person.events(0, 0.8) }));
      for (const events of [[], [0.2, 0.7]]) {
        const result = await posterior.predict(
          { covariates, cluster: design.clusterLabels[j], events, aliveAt: 0.8 },
          { times: [2] },
        );
        const alike = alive.filter(({ soFar }) => soFar === events.length);
        assertNearMean(
          'events',
          rowOf(result, 'events', 2).mean,
          alike.map((person) => person.events(0.8, 2)),
        );
        if (design.structure.terminal)
          assertNearMean(
            'survival',
            rowOf(result, 'survival', 2).mean,
            alike.map(({ death }) => +(death > 2)),
          );
      }
    });
  }

  const NEW_EFFECTS = {
    'BMZ-DP': (draw, random) => draw.atoms[random.categorical(draw.atomWeights)],
    'normal clusters and gamma shapes': (_, random) => 0.4 * random.normal() - 0.1,
  };
  for (const [name, newEffect] of Object.entries(NEW_EFFECTS)) {
    it(`gives a new cluster a fresh effect and frailty SD: ${name}`, async () => {
      const posterior = knownPosterior(MODELS[name], { draws: 300 });
      const [draw, random] = [knownDraw(posterior.design), new Random(name)];
      const counts = Array.from({ length: 40_000 }, () => {
        const cluster = {
          effect: newEffect(draw, random),
          onDeath: 0.2 * random.normal(),
          frailtySd: 0.6 * Math.exp(0.3 * random.normal()),
        };
        return simulatePerson(posterior.design, draw, covariates, cluster, random).events(0, 1);
      });
      const row = rowOf(await posterior.predict({ covariates }, { times: [1] }), 'events', 1);
      assertNearMean('events', row.mean, counts, errorOf(row, 600));
      assert.ok(row.upper > 1.5 * row.lower);
    });
  }

  const posterior = knownPosterior(MODELS['BMZ-DP'], { draws: 2 });
  const { subjects, clusterLabels } = posterior.design;

  it('treats a participant as a new person with the same history', async () => {
    const { id, covariates, cluster, eventTimes, followUp } = subjects.find(
      (one) => !one.died && one.eventTimes.length > 0,
    );
    const twin = { covariates, cluster: clusterLabels[cluster], events: eventTimes, aliveAt: followUp };
    const times = [followUp, followUp + 1];
    const { rows } = await posterior.predict({ id }, { times });
    assert.deepEqual(rows, (await posterior.predict(twin, { times })).rows);
    assert.deepEqual(
      rows.slice(0, 2).map((row) => row.mean),
      [1, 0],
    );
  });

  it('holds for someone who has outlived all expectation, and for 200 events', async () => {
    for (const history of [{ aliveAt: 2000 }, { aliveAt: 1, events: 200 }]) {
      const { rows } = await posterior.predict({ covariates, ...history }, { times: [history.aliveAt + 1] });
      assert.ok(rows[0].mean > 0 && rows[0].mean < 1 && rows[1].mean > 0 && rows[1].mean < 1000, JSON.stringify(rows));
    }
  });

  it('names the covariates that the model does not let act', async () => {
    const notes = async (spec, covariates) =>
      (await knownPosterior(spec, { draws: 2 }).predict({ covariates })).notes.join(' ');
    const [person, terms] = [{ treat: 1, x1: 0 }, { terminal: ['x1'] }];
    assert.match(await notes(specWith({}, terms), person), /assumes no effect of treat on survival.*\.terminal\(\)/);
    assert.match(await notes(specWith(), { ...person, x2: 0 }), /of x2 on the event rate.*of x2 on survival/);
    for (const spec of [specWith(), specWith({ terminal: false }), specWith({ survivalBySusceptibility: true }, terms)])
      assert.doesNotMatch(await notes(spec, person), /assumes/);
  });

  it('refuses what it cannot do', async () => {
    for (const [who, message, options] of [
      [{ id: subjects.find(({ died }) => died).id }, /died at/],
      [{ id: 'nobody' }, /no participant 'nobody'/],
      [{ id: '1', aliveAt: 1 }, /\{ id \} alone/],
      [{ covariates: { treat: 1 } }, /needs a value for x1/],
      [{ covariates: { treat: 1, x1: 'high' } }, /'x1' must be a finite number/],
      [{ covariates, cluster: 'elsewhere' }, /leave `cluster` out/],
      [{ covariates, events: [1] }, /give `aliveAt`/],
      [{ covariates, events: [3], aliveAt: 2 }, /between 0 and `aliveAt`/],
      [{ covariates, aliveAt: 2 }, /must lie after 2/, { times: [1, 3] }],
      ['1', /takes an object/],
    ]) {
      await assert.rejects(posterior.predict(who, options), { name: 'InputError', message });
    }
  });
});
