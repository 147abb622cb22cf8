import assert from 'node:assert/strict';
import { simulateSubjects } from '../../../lib/generators/from-draw.js';
import { replicator } from '../../../lib/generators/replicate.js';
import { Random } from '../../../lib/math/random.js';
import { withSubjects } from '../../../lib/model/compile.js';
import { knownDraw, knownPosterior, MODELS } from '../../support/known-posterior.js';
import { assertNearMean } from '../direct-simulation.js';

const known = knownPosterior(MODELS['BMZ-DP'], { draws: 200 });
const { design } = known;
const draw = knownDraw(design);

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
    const endsOf = ({ died, followUp }) => Array.from(followUp, (end, i) => ({ died: died[i], followUp: end }));
    const replicates = Array.from({ length: 100 }, () => endsOf(replicate(draw, random)));
    assert.ok(replicates.flat().every(({ died, followUp }) => (died ? followUp <= 1.5 : followUp === 1.5)));

    const censoring = design.subjects.map((_, i) => (i % 2 === 0 ? 0.3 : 3));
    const unequal = censoredAt(censoring)(design);
    const late = Array.from({ length: 100 }, () => endsOf(replicator(unequal)(draw, random))).flatMap((histories) =>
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
    const times = replicator(gapped)(draw, new Random('gaps')).events.time;
    assert.ok(times.length > 20 && times.every((time) => (time > 0.1 && time <= 0.5) || time > 1.5));
  });
});
