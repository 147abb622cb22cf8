import assert from 'node:assert/strict';
import { CASES, recover } from '../../bench/recovery-models.js';

// About 60 slopes are judged, so four standard errors is a family-wise level under 1%.
describe('each model, on a trial simulated under it', () => {
  for (const name of Object.keys(CASES)) {
    it(`${name} recovers the slopes`, async () => {
      for (const slope of await recover(name, 1, 400, { chains: 1, warmup: 100, draws: 120 })) {
        assert.ok(Math.abs(slope.error) < 4 * slope.spread, JSON.stringify(slope));
        assert.ok(slope.spread < 0.35, `the data say too little: ${JSON.stringify(slope)}`);
      }
    });
  }
});
