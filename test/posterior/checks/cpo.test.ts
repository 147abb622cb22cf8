import assert from 'node:assert/strict';
import { model, simulateTrial } from '../../../lib/index.js';
import { integrandOf } from '../../../lib/likelihood/participant.js';
import { integrate } from '../../../lib/likelihood/plain.js';
import { mcseOfMean, pooled } from '../../../lib/math/convergence.js';
import { mean, sd, sum } from '../../../lib/math/statistics.js';
import { withSubjects } from '../../../lib/model/compile.js';
import { drawSize, viewDraw } from '../../../lib/model/draw.js';
import { sample } from '../../../lib/sampler/sample.js';
import { jitter, knownPosterior, MODELS } from '../../support/known-posterior.js';

/** One participant's likelihood at each draw, raised to a power, by the plain version. */
function likelihoods(design, chains, index, power) {
  const size = drawSize(design);
  return chains.map(({ values }) =>
    Float64Array.from({ length: values.length / size }, (_, s) => {
      const draw = viewDraw(design, values.subarray(s * size, (s + 1) * size));
      return Math.exp(power * integrate(design, draw, integrandOf(design, draw, index)).logLikelihood);
    }),
  );
}
const errorOfLogMean = (chains) => mcseOfMean(chains) / mean(pooled(chains));

describe('cpo', () => {
  it("agrees with real leave-one-out refits that keep the full data's cuts, centres and priors", async () => {
    const { trial } = simulateTrial({ design: 'dgp1', participants: 60, seed: 1 });
    const options = { seed: 1, chains: 2, warmup: 300, draws: 1000, threads: 0 };
    const posterior = await model(trial)
      .recurrent('x1')
      .terminal('x1')
      .baseline({ pieces: 2 })
      .shapes('dirichlet', { atoms: 3 })
      .fit(options);
    const { design, samples } = posterior;
    const { rows } = await posterior.cpo();

    // Those who sway the fit most, among the reliable: for them a CPO differs most from the density within the sample.
    const reliable = rows.flatMap(({ paretoK }, i) => (paretoK <= 0.5 ? [i] : []));
    const inSample = (i) => Math.log(mean(pooled(likelihoods(design, samples.chains, i, 1))));
    const chosen = reliable.sort((a, b) => rows[b].paretoK - rows[a].paretoK).slice(0, 5);
    const found = [];
    for (const i of chosen) {
      const others = withSubjects(
        design,
        design.subjects.filter((_, k) => k !== i),
      );
      const refit = likelihoods(
        design,
        (await sample(others, { ...options, seed: 2 + i, shortfall: () => 0 })).chains,
        i,
        1,
      );
      const exact = Math.log(mean(pooled(refit)));
      const error = Math.hypot(errorOfLogMean(refit), errorOfLogMean(likelihoods(design, samples.chains, i, -1)));
      assert.ok(Math.abs(rows[i].logCpo - exact) < 4 * error, `${rows[i].logCpo} against ${exact} ± ${error}`);
      found.push({ optimism: inSample(i) - exact, variance: error ** 2 });
    }
    const [optimism, variance] = ['optimism', 'variance'].map((key) => sum(found.map((one) => one[key])));
    assert.ok(optimism > 4 * Math.sqrt(variance), 'These refits could not tell leaving out from leaving in.');
  });

  it('sums to LPML, shows the most surprising by id, and warns of a large Pareto k', async () => {
    const vary = (draw, random) => [jitter(draw, random), (draw.recurrent[1] = 2 * random.normal())];
    const result = await knownPosterior(MODELS['BMZ-DP'], { vary }).cpo();
    const logs = result.rows.map(({ logCpo }) => logCpo);
    assert.deepEqual([result.lpml, result.se], [sum(logs), Math.sqrt(120) * sd(logs)]);
    assert.equal(result.mostSurprising[0].logCpo, Math.min(...logs));
    assert.match(result.toString(), new RegExp(`^id .*\\n${result.mostSurprising[0].id} `, 'm'));
    assert.match(result.warnings.join(), /Pareto k is above 0.7 for \d+ participants/);
  });
});
