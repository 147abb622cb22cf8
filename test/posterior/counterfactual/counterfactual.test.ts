import assert from 'node:assert/strict';
import { integrandOf, subjectPredictors } from '../../../lib/likelihood/participant.js';
import { integrate } from '../../../lib/likelihood/plain.js';
import { Random } from '../../../lib/math/random.js';
import { withSubjects } from '../../../lib/model/compile.js';
import { jitter, knownDraw, knownPosterior, MODELS, specWith } from '../../support/known-posterior.js';
import { assertNearMean, errorOf, fittedCluster, rowOf, simulatePerson } from '../direct-simulation.js';

/** People who have only just entered, so that their frailties are those of the population. */
const atEntry = (design) =>
  withSubjects(
    design,
    design.subjects.map((one) => ({ ...one, followUp: 1e-9, died: false, eventTimes: [], atRisk: [[0, 1e-9]] })),
  );

describe('counterfactual', () => {
  for (const [name, spec] of Object.entries(MODELS)) {
    it(`agrees with direct simulation from known parameters: ${name}`, async () => {
      const posterior = knownPosterior(spec, { draws: 100, redesign: atEntry });
      const { design } = posterior;
      const [draw, random] = [knownDraw(design), new Random(name)];
      const result = await posterior.counterfactual('treat', { times: [0.3, 2] });
      ['Control', 'Treated'].forEach((arm, treat) => {
        const people = Array.from({ length: 24_000 }, (_, k) => {
          const { covariates, cluster } = design.subjects[k % design.subjects.length];
          return simulatePerson(design, draw, { x1: covariates.x1, treat }, fittedCluster(draw, cluster), random);
        });
        for (const time of [0.3, 2]) {
          const near = (quantity, value) => {
            const row = rowOf(result, quantity, time);
            assertNearMean(`${quantity} at ${time}`, row.mean, people.map(value), errorOf(row, 200));
          };
          near(arm.toLowerCase(), ({ events }) => events(0, time));
          if (!design.structure.terminal) continue;
          near(`survival${arm}`, ({ death }) => +(death > time));
          near(`rmst${arm}`, ({ death }) => Math.min(death, time));
        }
      });
    });
  }

  it('has the closed form of exponential survival, at any spacing of times', async () => {
    const spec = specWith(
      { shapes: { kind: 'common' }, clusterEffects: { kind: 'none' } },
      { recurrent: ['treat'], terminal: ['treat'] },
    );
    const vary = (draw) => [draw.frailtySd.fill(1e-6), draw.shapes.fill(1), draw.baseline.fill(2)];
    const posterior = knownPosterior(spec, { draws: 2, vary });
    const result = await posterior.counterfactual('treat', { times: [50, 0.01, 1] });
    const x = 1 - posterior.design.recurrent.columns[0].centre;
    const rate = (2 * Math.exp(-0.5 * x)) / (1 + Math.exp(-0.5 + 0.6 * x));
    const life = Math.exp(0.4 + 0.4 * x);
    for (const time of [0.01, 1, 50]) {
      const rmst = -life * Math.expm1(-time / life);
      for (const [quantity, exact] of Object.entries({
        treated: rate * rmst,
        rmstTreated: rmst,
        whileAliveTreated: rate,
      })) {
        assert.ok(Math.abs(rowOf(result, quantity, time).mean / exact - 1) < 2e-4, `${quantity} at ${time}`);
      }
      const at = (quantity) => rowOf(result, quantity, time).median;
      assert.ok(Math.abs(at('ratio') - at('treated') / at('control')) < 1e-6);
      assert.ok(Math.abs(at('prevented') + 1000 * at('difference')) < 1e-6 && at('difference') < 0 === at('ratio') < 1);
    }
  });

  it("uses each member's own frailty, given their history", async () => {
    const posterior = knownPosterior(MODELS['no death model'], { draws: 500 });
    const { design } = posterior;
    const draw = knownDraw(design);
    const most = Math.max(...design.subjects.map(({ eventTimes }) => eventTimes.length));
    const index = design.subjects.findIndex(({ eventTimes }) => eventTimes.length === most);
    const subject = design.subjects[index];
    const own = subjectPredictors(design, draw, index);
    const frailty = integrate(design, draw, integrandOf(design, draw, index)).nodes.reduce(
      (total, node) => total + node.weight * Math.exp(node.rateShift),
      0,
    );
    const time = design.baseline.cuts[0];
    const result = await posterior.counterfactual('treat', { times: [time], subgroup: (p) => p.id === subject.id });
    const row = rowOf(result, subject.covariates.treat ? 'treated' : 'control', time);
    const exact = (1 / (1 + Math.exp(own.zeroLogOdds))) * Math.exp(own.logRate) * frailty * draw.baseline[0] * time;
    assert.ok(Math.abs(row.mean - exact) < 4 * errorOf(row, 1000), `${row.mean} against ${exact}`);
    assert.match(result.toString(), /a subgroup of 1 participant\b/);
  });

  it('compares any two levels of a categorical treatment', async () => {
    const posterior = knownPosterior(specWith({ terminal: false }, { recurrent: ['arm'], zero: [] }));
    const slope = (level) => posterior.draws(`recurrent[arm=${level}]`)[0][0];
    const [, second, third] = posterior.trial.data.covariates.arm.levels;
    const result = await posterior.counterfactual('arm', { times: [1], control: third, treated: second });
    assert.ok(Math.abs(rowOf(result, 'ratio', 1).mean - Math.exp(slope(second) - slope(third))) < 1e-9);
    await assert.rejects(posterior.counterfactual('arm'), /name the two values.*usual/);
    await assert.rejects(posterior.counterfactual('arm', { control: 'usal', treated: second }), /Did you mean 'usual'/);
  });

  it('makes the whole trial the weighted mean of its subgroups', async () => {
    const posterior = knownPosterior(MODELS['BMZ-DP'], { draws: 10, vary: jitter });
    const rate = async (subgroup) =>
      rowOf(await posterior.counterfactual('treat', { times: [1], subgroup }), 'control', 1).mean;
    const share = posterior.design.recurrent.columns[0].centre;
    const parts = share * (await rate({ treat: true })) + (1 - share) * (await rate((p) => !p.treat));
    assert.ok(Math.abs(parts / (await rate()) - 1) < 2e-4);
  });

  it('warns of late times, of a mean far from the median, and of fewer events with shorter lives', async () => {
    const warnings = async (vary, times = [1]) =>
      (await knownPosterior(MODELS['BMZ-DP'], { draws: 20, vary }).counterfactual('treat', { times })).warnings
        .slice(1)
        .join(' ');
    assert.equal(await warnings(jitter), '');
    assert.match(await warnings(jitter, [1, 500]), /time 500 lie beyond the longest follow-up/);
    assert.match(await warnings((draw, _, __, s) => s === 0 && draw.baseline.fill(100)), /mean is far from the median/);
    assert.match(await warnings((draw) => (draw.terminal[0] = -1)), /fewer events but also shorter survival/);
  });

  it('gives no ratio at time 0, and refuses what it cannot do', async () => {
    const posterior = knownPosterior(MODELS['BMZ-DP'], { draws: 5 });
    const result = await posterior.counterfactual('Treat', { times: [0, 1] });
    assert.equal(rowOf(result, 'control', 0).mean, 0);
    assert.equal(rowOf(result, 'ratio', 0), undefined);
    for (const [column, options, message] of [
      ['x2', {}, /does not use 'x2'/],
      ['traet', {}, /no covariate/],
      ['treat', { time: [1] }, /Did you mean 'times'/],
      ['treat', { times: [-1, 1] }, /must lie after 0/],
      ['treat', { times: [] }, /finite numbers/],
      ['treat', { times: ['1'] }, /not '1'/],
      ['treat', { control: 1, treated: true }, /both 1/],
      ['treat', { level: 95 }, /between 0 and 1/],
      ['treat', { subgroup: 'x1' }, /must be a condition/],
    ]) {
      await assert.rejects(posterior.counterfactual(column, options), { name: 'InputError', message });
    }
  });
});
