import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { drawCluster, drawPerson } from '../../lib/generators/cluster-trial/person.js';
import { clusterTrialPopulation, PEOPLE } from '../../lib/generators/cluster-trial/population.js';
import { checkSettings } from '../../lib/generators/cluster-trial/settings.js';
import { clusterTrial } from '../../lib/generators/cluster-trial/trial.js';
import { Random } from '../../lib/math/random.js';
import { logistic, logit, power } from '../../lib/math/special.js';
import { mean, sd } from '../../lib/math/statistics.js';
import { assertMeanNear } from '../support/near.js';

/** Everybody alike, and nobody dies. */
const PLAIN = {
  eventRate: 1,
  deathRate: 0,
  zeroShare: 0,
  frailtyVariance: 0,
  riskSlope: 0,
  eventClusterSd: 0,
  deathClusterSd: 0,
};
const TIME = 2;

function lives(changes, arm = 0) {
  const settings = checkSettings({ ...PLAIN, ...changes });
  const random = new Random('lives');
  return Array.from(
    { length: 40_000 },
    () => drawPerson(settings, drawCluster(settings, random), TIME, random).lives[arm],
  );
}
const counts = (changes, arm = 0) => lives(changes, arm).map(({ eventTimes }) => eventTimes.length);
const alive = (changes, arm = 0) => lives(changes, arm).map(({ death }) => +(death > TIME));

const midpoints = (from, to) => Array.from({ length: 2000 }, (_, k) => from + ((k + 0.5) * (to - from)) / 2000);
const integral = (f, from, to) => (to - from) * mean(midpoints(from, to).map(f));
const overNormal = (f) => integral((z) => (f(z) * Math.exp(-(z * z) / 2)) / Math.sqrt(2 * Math.PI), -8, 8);
const gompertz = (time) => (0.2 * Math.expm1(0.3 * time)) / 0.3;

function byCluster({ data }) {
  const labels = [...new Set(data.participants.map(({ cluster }) => cluster))];
  return labels.map((label) => data.participants.filter(({ cluster }) => cluster === label));
}

describe('a cluster trial from outside the model', () => {
  it("imports nothing of the model or of the model's generators", () => {
    const folder = 'lib/generators/cluster-trial';
    const source = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
    const outside = [...source.join('').matchAll(/from '\.\.\/(?:\.\.\/)?([\w-]+)/g)].map(([, name]) => name);
    assert.deepEqual([...new Set(outside)].sort(), ['arm-means', 'base', 'math', 'trial']);
  });

  it('has frailties with mean 1 and the variance asked for', () => {
    for (const frailty of ['gamma', 'twoPoint']) {
      const events = counts({ frailty, frailtyVariance: 0.8 });
      assertMeanNear(events, TIME, frailty);
      assertMeanNear(
        events.map((n) => n * (n - 1)),
        TIME ** 2 * 1.8,
        frailty,
      );
    }
  });

  it('has Gompertz survival, tied to the frailty, the risk and the cluster', () => {
    const [deathRate, total] = [0.2, gompertz(TIME)];
    assertMeanNear(alive({ deathRate, deathGrowth: 0 }), Math.exp(-0.2 * TIME));
    assertMeanNear(alive({ deathRate, hazardRatio: 0.5 }, 1), Math.exp(-0.5 * total));
    assertMeanNear(alive({ deathRate, frailtyVariance: 2 }), power(1 + 2 * total, -1 / 2));
    assertMeanNear(
      alive({ deathRate, frailty: 'twoPoint', frailtyVariance: 1, frailtyOnDeath: 2 }),
      0.2 * Math.exp(-9 * total) + 0.8 * Math.exp(-0.25 * total),
    );
    assertMeanNear(
      alive({ deathRate, riskSlope: 0.6, deathClusterSd: 0.8 }),
      overNormal((z) => Math.exp(-total * Math.exp(z))),
    );
  });

  it('has the mean of a Hawkes process in each arm', () => {
    const settling = 0.1 / (1 - 0.6);
    const expected = (TIME + 0.6 * settling * Math.expm1(-TIME / settling)) / (1 - 0.6);
    assertMeanNear(counts({ bunching: 0.6, rateRatio: 1.5 }), expected);
    assertMeanNear(counts({ bunching: 0.6, rateRatio: 1.5 }, 1), 1.5 * expected);
    assertMeanNear(counts({ bunching: 0.6, rateRatio: 0.7 }, 1), 0.7 * expected);
  });

  it('has separate cluster effects on events and on the zeros', () => {
    const atRisk = overNormal((z) => 1 - logistic(logit(0.7) + 1.2 * z));
    const events = counts({ zeroShare: 0.7, zeroClusterSd: 1.2, eventClusterSd: 0.6, riskSlope: 0.8 });
    assertMeanNear(events, TIME * atRisk * Math.exp(0.5));
  });

  it('randomises whole clusters of unequal size, whose members share an effect', () => {
    const settings = checkSettings({ ...PLAIN, eventClusterSd: 0.4, clusters: 400, recruitment: 0, dropOutRate: 0 });
    const trial = clusterTrial(settings, 1);
    const clusters = byCluster(trial);
    const arms = clusters.map((people) => mean(people.map(({ covariates }) => covariates.treat)));
    assert.deepEqual(
      [trial.data.participants.length, arms.length, mean(arms), new Set(arms).size],
      [8000, 400, 0.5, 2],
    );
    assertMeanNear(
      clusters.map(({ length }) => ((length - 20) / 19) ** 2),
      0.5 ** 2,
      'the squared variation in size',
    );
    const pairs = clusters
      .filter(({ length }) => length > 1)
      .map((people) => {
        const events = people.map(({ eventTimes }) => eventTimes.length);
        return mean(events) ** 2 - sd(events) ** 2 / events.length;
      });
    assertMeanNear(pairs, 9 * Math.exp(2 * 0.4 ** 2), "the product of two members' counts");
    assert.deepEqual(clusterTrial(settings, 1).data, trial.data);
    assert.notDeepEqual(clusterTrial(settings, 2).data, trial.data);
  });

  it('censors by staggered entry and drop-out, and has no event after follow-up', () => {
    const { participants } = clusterTrial(
      checkSettings({ ...PLAIN, bunching: 0.3, clusters: 400, dropOutRate: 0.2 }),
      1,
    ).data;
    assertMeanNear(
      participants.map(({ followUp }) => followUp),
      integral((close) => -Math.expm1(-0.2 * close) / 0.2, 2, 3),
    );
    const dying = clusterTrial(checkSettings({ bunching: 0.5, deathRate: 0.5, hazardRatio: 0.5 }), 1).data.participants;
    for (const { eventTimes, followUp } of [...participants, ...dying]) {
      assert.ok([...eventTimes, followUp].every((time, k, all) => time > (all[k - 1] ?? 0)));
    }
  });

  it('finds the true values that a gamma frailty has in closed form', () => {
    const changes = { deathRate: 0.2, frailtyVariance: 0.5, zeroShare: 0.3, rateRatio: 0.7, hazardRatio: 0.6 };
    clusterTrialPopulation(checkSettings({ ...PLAIN, ...changes }), TIME).forEach(({ events, timeAlive }, arm) => {
      const [rate, hazard] = arm === 0 ? [1, 1] : [0.7, 0.6];
      const area = (exponent) => integral((time) => power(1 + 0.5 * hazard * gompertz(time), exponent), 0, TIME);
      const allowed = (values) => (4 * sd(values)) / Math.sqrt(PEOPLE);
      assert.ok(Math.abs(events - 0.7 * rate * area(-3)) < allowed(counts(changes, arm)), `${events} events`);
      const times = lives(changes, arm).map(({ death }) => Math.min(death, TIME));
      assert.ok(Math.abs(timeAlive - area(-2)) < allowed(times), `${timeAlive} years`);
    });
  });

  it('gives both arms the same lives where the treatment does nothing', () => {
    const busy = { deathRate: 0.2, frailtyVariance: 1, bunching: 0.3 };
    assert.deepEqual(counts(busy, 1), counts(busy, 0));
    const deaths = (arm) => lives({ ...busy, rateRatio: 0.5 }, arm).map(({ death }) => death);
    assert.deepEqual(deaths(1), deaths(0));
  });
});
