import assert from 'node:assert/strict';
import { compare, model } from '../../lib/index.js';
import { jitter, knownPosterior, smallTrial, specWith } from '../support/known-posterior.js';

describe('a comparison of fits that lack a term', () => {
  it('says that a blank cell is assumed, and not agreement', async () => {
    const fit = (terminal) => knownPosterior(specWith({}, { terminal }), { draws: 10, vary: jitter });
    const [both, one] = [fit(['treat', 'x1']), fit(['x1'])];
    const notes = async (fits) => (await compare(fits, { lpml: false })).notes.join(' ');
    assert.match(
      await notes({ both, one }),
      /not estimated.*: terminal\[treat\] \(one\)\. That fit assumes no such effect/,
    );
    assert.doesNotMatch(await notes({ one, again: one }), /blank/);
  });

  it('says that the rate ratio rests on the assumption under every choice of priors', async () => {
    const tiny = { chains: 1, warmup: 10, draws: 10, threads: 0, progress: false };
    const result = await model(smallTrial)
      .terminal('treat')
      .sensitivity({ ...tiny, treatment: 'treat', times: [1] });
    for (const { warnings } of [result, result.rateRatios])
      assert.match(warnings.join('\n'), /^Every fit: The model assumes that treat has no effect on the event rate/m);
  });
});
