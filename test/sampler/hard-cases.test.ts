import assert from 'node:assert/strict';
import { model, simulateTrial, trialFrom } from '../../lib/index.js';
import { Random } from '../../lib/math/random.js';
import { paperModel } from '../support/sampler-designs.js';

const fit = (builder, options) => builder.fit({ progress: false, ...options });
const simulated = (options) =>
  simulateTrial({ design: 'dgp1', participants: 300, censoring: 'independent', seed: 1, ...options });
const byName = (posterior) => Object.fromEntries(posterior.summary().rows.map((row) => [row.name, row]));

/** Converged, and every true slope within 3.5 posterior SDs: a family-wise 1% over the slopes of this file. */
function assertRecovers(posterior, truth) {
  assert.ok(posterior.diagnostics().converged, posterior.diagnostics().warnings.join('\n'));
  assert.deepEqual(posterior.samples.warnings, []);
  const slopes = posterior.summary().rows.filter(({ name }) => /^(recurrent|terminal)\[[xz]/.test(name));
  assert.equal(slopes.length, 6);
  for (const { name, mean, sd } of slopes)
    assert.ok(Math.abs(mean - truth[name]) < 3.5 * sd, `${name}: ${mean} ± ${sd}`);
}

function assertFiniteWithWarning(posterior, cause) {
  for (const row of posterior.summary().rows)
    assert.ok([row.mean, row.sd, row.lower, row.upper].every(Number.isFinite), row.name);
  assert.match(posterior.diagnostics().warnings.join('\n'), cause);
}

describe('awkward trials', () => {
  const { trial, truth } = simulated();
  /** The trial again, with each participant's record changed. */
  const edited = (change) =>
    trialFrom(
      trial.data.participants.flatMap((participant, i) => {
        const { id, cluster, covariates, eventTimes, followUp, died } = { ...participant, ...change(participant, i) };
        const person = { id, cluster, ...covariates };
        const events = eventTimes.map((time) => ({ ...person, time, event: 1, death: 0 }));
        return [...events, { ...person, time: followUp, event: 0, death: +died }];
      }),
      { time: 'time' },
    );

  it('fits a participant with 200 events, and gives them the largest frailty', async () => {
    const busy = edited(({ followUp }, i) =>
      i ? {} : { eventTimes: Array.from({ length: 200 }, (_, k) => (followUp * (k + 1)) / 201) },
    );
    const posterior = await fit(paperModel(busy));
    assertRecovers(posterior, truth);
    // By medians: in this cluster, a few draws of a large frailty SD decide the mean of someone with no event.
    const [top, next] = (await posterior.frailties({ progress: false })).rows.toSorted((a, b) => b.median - a.median);
    assert.ok(top.lower > next.median);
    assert.equal(top.id, trial.data.participants[0].id);
  });

  it('fits DGP3, whose times span hundreds of orders of magnitude', async () => {
    const dgp3 = simulated({ design: 'dgp3' });
    assertRecovers(await fit(paperModel(dgp3.trial)), dgp3.truth);
  });

  it('fits clusters of one', async () => {
    const alone = edited(({ id }, i) => (i < 150 ? { cluster: `alone ${id}` } : {}));
    assertRecovers(await fit(paperModel(alone)), truth);
  });

  it('fits a cluster with no events', async () => {
    const first = trial.data.participants[0].cluster;
    assertRecovers(
      await fit(paperModel(edited(({ cluster }) => (cluster === first ? { eventTimes: [] } : {})))),
      truth,
    );
  });

  for (const priors of ['default', 'paper']) {
    it(`fits a calendar year as a covariate, under ${priors} priors`, async () => {
      const random = new Random('year');
      const dated = edited(({ covariates }) => ({ covariates: { ...covariates, year: 2015 + random.integer(5) } }));
      const builder = model(dated).recurrent('x1', 'x2', 'x3', 'year').terminal('x1', 'x2', 'z3', 'year');
      const posterior = await fit(builder.priors(priors));
      assertRecovers(posterior, truth);
      const { mean, sd } = byName(posterior)['recurrent[year]'];
      assert.ok(Math.abs(mean) < 3.5 * sd);
    });

    it(`warns of three deaths in all, under ${priors} priors`, async () => {
      let deaths = 0;
      const few = edited(({ died }) => ({ died: died && ++deaths <= 3 }));
      assertFiniteWithWarning(await fit(paperModel(few).priors(priors), { draws: 200, chains: 2 }), /3 deaths/);
    });

    it(`warns of a level with no events, under ${priors} priors`, async () => {
      const sites = edited(({ covariates, eventTimes }, i) => ({
        covariates: { ...covariates, site: i % 10 ? 'large' : 'quiet' },
        eventTimes: i % 10 ? eventTimes : [],
      }));
      const builder = paperModel(sites).recurrent('x1', 'site').priors(priors);
      assertFiniteWithWarning(
        await fit(builder, { draws: 200, chains: 2 }),
        /No events among participants with site=quiet/,
      );
    });
  }

  it('does not depend on units under default priors', async () => {
    const [time, unit] = [365.25, 1000];
    const rescaled = edited(({ covariates, eventTimes, followUp }) => ({
      covariates: { ...covariates, x1: unit * covariates.x1 },
      eventTimes: eventTimes.map((t) => time * t),
      followUp: time * followUp,
    }));
    // With one seed the two chains take the same path, until rounding parts them after some dozens of iterations.
    async function largestGap(priors) {
      const options = { warmup: 0, draws: 6, chains: 1, threads: 0 };
      const before = byName(await fit(paperModel(trial).priors(priors), options));
      const after = byName(await fit(paperModel(rescaled).priors(priors), options));
      const gaps = Object.entries(before).map(([name, { mean }]) => {
        const factor = name.includes('x1]') ? unit : name.startsWith('baseline') ? time : 1;
        return Math.abs(factor * after[name].mean - (name === 'terminal[intercept]' ? Math.log(time) : 0) - mean);
      });
      return Math.max(...gaps);
    }
    // A thousand times the rounding of the likelihood, which is in single precision.
    const rounding = 1e-4;
    assert.ok((await largestGap('default')) < rounding);
    assert.ok((await largestGap('paper')) > rounding, "The paper's priors depend on the units, and this must show it.");
  });
});
