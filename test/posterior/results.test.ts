import assert from 'node:assert/strict';
import { simulateSubjects } from '../../lib/generators/from-draw.js';
import { replicator } from '../../lib/generators/replicate.js';
import { integrandOf } from '../../lib/likelihood/participant.js';
import { integrate } from '../../lib/likelihood/plain.js';
import { Random } from '../../lib/math/random.js';
import { withSubjects } from '../../lib/model/compile.js';
import { jitter, knownDraw, knownPosterior, MODELS } from '../support/known-posterior.js';
import { assertNearMean, errorOf } from './direct-simulation.js';

const known = knownPosterior(MODELS['BMZ-DP'], { draws: 200 });
const { design } = known;
const draw = knownDraw(design);
const nodesOf = (i) => integrate(design, draw, integrandOf(design, draw, i)).nodes;

describe('structuralZeros', () => {
  it("gives each participant's probability, and exactly 0 after an event", async () => {
    (await known.structuralZeros({ draws: 2 })).rows.forEach(({ id, probability }, i) => {
      const exact = nodesOf(i).reduce((total, node) => total + (node.susceptible ? 0 : node.weight), 0);
      assert.equal(id, design.subjects[i].id);
      assert.ok(Math.abs(probability - exact) <= (exact === 0 ? 0 : 1e-4));
    });
  });

  it('says so when the data hardly identify the share, and only then', async () => {
    const zerosWith = (sd) => {
      const vary = (one, random) => [jitter(one, random), (one.zeroIntercept[0] = sd * random.normal())];
      return knownPosterior(MODELS['BMZ-DP'], { draws: 100, vary }).structuralZeros();
    };
    const vague = await zerosWith(1.5);
    assert.match(vague.warnings.join(), /hardly identify the unsusceptible share/);
    // The posterior is the prior, and an SD from 200 draws has an error of 5%.
    assert.ok(Math.abs(vague.priorAndPosterior().rows[0].sdRatio - 1) < 0.2);
    assert.doesNotMatch((await zerosWith(0.1)).warnings.join(), /hardly/);
  });
});

describe('clusters and frailties', () => {
  it('gives each cluster its own effect and SD, and counts shared atoms', () => {
    const vary = (one, _, chain, s) => s % 4 === 0 && one.clusterEffect.set([-0.6, 0.2, 0.2, 0.2]);
    const effects = knownPosterior(MODELS['BMZ-DP'], { draws: 8, vary }).clusterEffects();
    assert.deepEqual(
      effects.rows.map(({ median }) => median),
      [-0.4, -0.4, 0.4, 0.4],
    );
    assert.deepEqual(
      effects.sharing().rows.map(({ probability }) => probability),
      [0.75, 0, 0, 0.25, 0.25, 1],
    );
    assert.deepEqual(
      known.frailtySds().rows.map(({ median }) => median),
      [0.5, 0.7, 0.9, 0.6],
    );
  });

  it("gives each participant's frailty given their history", async () => {
    (await known.frailties()).rows.slice(0, 10).forEach((row, i) => {
      const exact = nodesOf(i).reduce((total, node) => total + node.weight * Math.exp(node.rateShift), 0);
      assert.ok(Math.abs(row.mean - exact) < 4 * errorOf(row, 400), `${row.mean} against ${exact}`);
    });
  });
});

describe('baseline, hazard and shapes', () => {
  const assertClose = (found, exact) =>
    found.forEach((value, k) => assert.ok(Math.abs(value - exact[k]) < 1e-9, `${found}`));

  it('reads off a piecewise baseline and a mixture', () => {
    assertClose(
      known.baseline().rows.map(({ mean }) => mean),
      draw.baseline,
    );
    assertClose(
      known.shapes().rows.map(({ mean }) => mean),
      [0, 0.2, 0.5, 0, 0.3],
    );
  });

  it('has the closed form of gamma shapes', () => {
    const below = (shape) => 1 - Math.exp(-1.5 * shape) * (1 + 1.5 * shape + (1.5 * shape) ** 2 / 2);
    const { rows } = knownPosterior(MODELS['normal clusters and gamma shapes']).shapes();
    // The grid's step in log shape is 0.17, and the error is of the order of its square over 12.
    assert.ok(Math.abs(rows[2].mean - (below(2) - below(1))) < 0.005);
  });

  it('has the closed forms of a power law and a Weibull', () => {
    const posterior = knownPosterior(MODELS['common shape and power law']);
    const [{ to, mean }] = posterior.baseline().rows;
    const hazards = posterior.deathHazard({ times: [0.5, 2] }).rows.map((row) => row.mean);
    const weibull = (time) => (1.4 / time) * (time / Math.exp(0.4)) ** 1.4;
    assertClose([mean, ...hazards], [1.5 * to ** -0.4, weibull(0.5), weibull(2)]);
  });
});

describe('check', () => {
  const censoredAt = (times) => (original) =>
    withSubjects(original, simulateSubjects(original, knownDraw(original), times, new Random('observed')));
  const staggered = design.subjects.map((_, i) => 0.5 + (2 * i) / 120);

  it('passes the true model, and names what a wrong one misses', async () => {
    const warningsWith = async (vary) =>
      (await knownPosterior(MODELS['BMZ-DP'], { draws: 100, redesign: censoredAt(staggered), vary }).check()).warnings
        .slice(1)
        .join();
    assert.equal(await warningsWith(), '');
    assert.match(await warningsWith((one) => one.zeroIntercept.fill(-9)), /does not reproduce.*share with no event/);
    assert.match(await warningsWith((one) => one.terminalIntercept.fill(2)), /does not reproduce.*survival at/);
  });

  it('censors the censored when they were, and follows the dead as long as others were', () => {
    const observed = censoredAt(design.subjects.map(() => 1.5))(design);
    const [replicate, random] = [replicator(observed), new Random('replicates')];
    const replicates = Array.from({ length: 100 }, () => replicate(draw, random));
    assert.ok(replicates.flat().every(({ died, followUp }) => (died ? followUp <= 1.5 : followUp === 1.5)));

    const censoring = design.subjects.map((_, i) => (i % 2 === 0 ? 0.3 : 3));
    const unequal = censoredAt(censoring)(design);
    const late = Array.from({ length: 100 }, () => replicator(unequal)(draw, random)).flatMap((histories) =>
      histories.flatMap(({ died, followUp }, i) => {
        const was = unequal.subjects[i];
        if (!was.died) assert.ok(died ? followUp <= was.followUp : followUp === was.followUp);
        else if (!died) assert.ok(followUp > was.followUp);
        return was.died && was.followUp < 0.3 && !(died && followUp < 0.3) ? [+(followUp > 0.3)] : [];
      }),
    );
    const reached = unequal.subjects.filter(({ followUp }) => followUp >= 0.3);
    assertNearMean('followed past 0.3', reached.filter(({ followUp }) => followUp > 0.3).length / reached.length, late);
  });

  it('sees no event in a gap between at-risk intervals', () => {
    const gap = {
      followUp: 2,
      died: false,
      eventTimes: [],
      atRisk: [
        [0.1, 0.5],
        [1.5, 2],
      ],
    };
    const gapped = withSubjects(
      design,
      design.subjects.map((one) => ({ ...one, ...gap })),
    );
    const times = replicator(gapped)(draw, new Random('gaps')).flatMap(({ eventTimes }) => eventTimes);
    assert.ok(times.length > 20 && times.every((time) => (time > 0.1 && time <= 0.5) || time > 1.5));
  });
});
