import assert from 'node:assert/strict';
import { calibrationDesign, judge, rankTruth, uniformityP } from '../../bench/calibration-ranks.js';
import { Random } from '../../lib/math/random.js';

function calibrate(broken) {
  const settings = { participants: 60, clusters: 6, draws: 15, thin: 5, broken };
  const design = calibrationDesign(settings);
  return judge(Array.from({ length: 80 }, (_, index) => rankTruth(design, settings, index)));
}

describe('simulation-based calibration', () => {
  it('judges uniform ranks at the stated level', () => {
    const random = new Random(1);
    const tests = Array.from({ length: 4000 }, () => uniformityP(Array.from({ length: 80 }, () => random.uniform())));
    const rejected = tests.filter((p) => p < 0.05).length;
    assert.ok(Math.abs(rejected - 200) < 3.5 * Math.sqrt(4000 * 0.05 * 0.95), `${rejected}`);
  });

  it('passes for the full model', () => {
    assert.deepEqual(calibrate(false).failed, []);
  });

  it('fails without a Jacobian', () => {
    assert.notDeepEqual(calibrate(true).failed, []);
  });
});
