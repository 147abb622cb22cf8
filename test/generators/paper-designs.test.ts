import assert from 'node:assert/strict';
import { simulateTrial } from '../../lib/index.js';
import { logistic } from '../../lib/math/special.js';
import { mean, quantile } from '../../lib/math/statistics.js';
import { assertMeanNear } from '../support/near.js';

const N = 12000;
const people = (options) => simulateTrial({ participants: N, ...options }).trial.data.participants;
const rateOf = ({ x1, x2, x3 }) => Math.exp(0.4 * x1 + 0.3 * x2 + 0.2 * x3);

describe('simulateTrial', () => {
  it('gives the same trial for the same seed, in clusters of 30', () => {
    const [a, b, c] = [1, 1, 2].map((seed) => simulateTrial({ design: 'dgp1', participants: 600, seed }));
    assert.deepEqual(a.trial.data, b.trial.data);
    assert.notDeepEqual(a.trial.data, c.trial.data);
    for (const label of Object.keys(a.clusterEffects)) {
      assert.equal(a.trial.data.participants.filter(({ cluster }) => cluster === label).length, 30);
    }
    const { participants, clusters } = simulateTrial({ participants: 100, clusters: 7 }).trial.describe();
    assert.deepEqual([participants, clusters], [100, 7]);
  });

  // Observed less expected has mean 0, and is uncorrelated with each covariate, only under the right intensity.
  for (const design of ['dgp1', 'weibull']) {
    it(`draws events with the stated intensity (${design})`, () => {
      const { trial, clusterEffects, unsusceptible } = simulateTrial({
        design,
        participants: N,
        clusters: 4000,
        effects: { xi1: 0 },
      });
      const all = trial.data.participants;
      const edges = [
        0,
        ...[0.2, 0.4, 0.6, 0.8].map((p) =>
          quantile(
            all.map((one) => one.followUp),
            p,
          ),
        ),
        Infinity,
      ];
      const zeros = new Set(unsusceptible);
      assert.ok(all.every(({ id, eventTimes }) => !zeros.has(id) || eventTimes.length === 0));
      const susceptible = all.filter(({ id }) => !zeros.has(id));
      [2, 2.3, 2.1, 2.4, 1.7].forEach((rate, g) => {
        const residuals = susceptible.map(({ followUp, eventTimes, covariates, cluster }) => {
          const [from, to] = [edges[g], edges[g + 1]].map((edge) => Math.min(edge, followUp));
          const exposure = design === 'weibull' ? to ** 1.5 - from ** 1.5 : rate * (to - from);
          const expected = exposure * rateOf(covariates) * Math.exp(clusterEffects[cluster] + 0.3 / 2);
          return eventTimes.filter((time) => time > from && time <= to).length - expected;
        });
        assertMeanNear(residuals, 0, `piece ${g + 1}`);
        for (const x of ['x1', 'x2', 'x3', 'z3']) {
          assertMeanNear(
            residuals.map((residual, i) => residual * susceptible[i].covariates[x]),
            0,
            x,
          );
        }
      });
    });
  }

  it('draws deaths from the stated Weibull mixtures, around the centred truth', () => {
    const survival = {
      dgp1: (e) => mean([0.7, 2.2, 5.2, 8.2].map((shape) => Math.exp(-Math.exp(shape * e)))),
      dgp3: (e) => mean(Array.from({ length: 2000 }, (_, k) => Math.exp(-Math.exp(-Math.log((k + 0.5) / 2000) * e)))),
    };
    for (const design of ['dgp1', 'dgp3']) {
      const { trial, truth, clusterEffects } = simulateTrial({ design, participants: N, effects: { xi1: 0 } });
      const all = trial.data.participants;
      const centre = (x) => mean(all.map((one) => one.covariates[x]));
      const offset = truth['terminal[intercept]'] - 0.2 * centre('x1') - 0.3 * centre('x2') - 0.4 * centre('z3');
      // Half die whatever their survival time, so early deaths are half of those who would die early.
      for (const e of [-1, -0.2, 0.3]) {
        const early = all.map(({ died, followUp, cluster, covariates: { x1, x2, z3 } }) => {
          const logTime = offset + 0.2 * x1 + 0.3 * x2 + 0.4 * z3 - 0.5 * clusterEffects[cluster];
          return +(died && Math.log(followUp) - logTime < e);
        });
        assertMeanNear(early, (1 - survival[design](e)) / 2, `${design} at ${e}`);
      }
      assert.ok(all.every(({ followUp }) => followUp <= 20 && followUp > 0));
    }
  });

  it('has the stated spread of cluster effects and covariates', () => {
    for (const [design, sd] of [
      ['dgp1', 0.3],
      ['dgp2', 0.1],
    ]) {
      const effects = Object.values(simulateTrial({ design, participants: 2000, clusters: 2000 }).clusterEffects);
      assertMeanNear(
        effects.map((effect) => effect ** 2),
        sd ** 2,
      );
    }
    assertMeanNear(
      people({ covariateSd: 0.1 }).map(({ covariates }) => covariates.z3 ** 2),
      0.01,
    );
  });

  it('makes structural zeros with a constant or a logistic chance', () => {
    for (const [zeros, slope] of [
      ['constant', 0],
      ['logistic', 1],
    ]) {
      const { trial, unsusceptible, truth } = simulateTrial({ zeros, participants: N });
      const chosen = new Set(unsusceptible);
      const all = trial.data.participants;
      const totals = all.map(({ covariates: { x1, x2, x3, z3 } }) => x1 + x2 + x3 + z3);
      const residuals = all.map(({ id }, i) => +chosen.has(id) - logistic(slope * totals[i]));
      assertMeanNear(residuals, 0);
      assertMeanNear(
        residuals.map((residual, i) => residual * totals[i]),
        0,
      );
      assert.equal(truth['zero[x3]'], slope || undefined);
      assert.ok(Math.abs(truth['zero[intercept]'] - slope * mean(totals)) < 1e-12);
    }
  });

  it('censors half under independent censoring', () => {
    for (const design of ['dgp1', 'dgp2', 'dgp3']) {
      assertMeanNear(
        people({ design, participants: 3000, clusters: 3000, censoring: 'independent' }).map(({ died }) => +died),
        0.5,
      );
    }
  });

  it('takes true effects, and refuses what it cannot simulate', () => {
    const { truth } = simulateTrial({ effects: { 'recurrent[z3]': -1, frailtySd: 0 } });
    assert.deepEqual([truth['recurrent[z3]'], truth['recurrent[x1]'], truth.frailtySd], [-1, 0.4, 0]);
    const mistakes = [
      [{ design: 'dgp4' }, /one of 'dgp1'/],
      [{ n: 600 }, /no option 'n'/],
      [{ participants: 1e9 }, /from 2 to/],
      [{ participants: 10, clusters: 11 }, /cannot fill/],
      [{ seed: 1.5 }, /whole number/],
      [{ effects: { 'recurrent[x9]': 1 } }, /no option 'recurrent\[x9\]'/],
      [{ effects: { frailtySd: -1 } }, /is an SD/],
      [{ effects: { 'recurrent[x1]': 40 } }, /too many events/],
    ];
    for (const [options, message] of mistakes)
      assert.throws(() => simulateTrial(options), { name: 'InputError', message });
  });
});
