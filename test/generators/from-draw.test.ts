import { simulateSubjects } from '../../lib/generators/from-draw.js';
import { integrandOf } from '../../lib/likelihood/participant.js';
import { integrate } from '../../lib/likelihood/plain.js';
import { Random } from '../../lib/math/random.js';
import { compileDesign, withSubjects } from '../../lib/model/compile.js';
import { knownDraw, MODELS, smallTrial } from '../support/known-posterior.js';
import { assertMeanNear } from '../support/near.js';

describe('simulating from a draw', () => {
  for (const [name, spec] of Object.entries(MODELS)) {
    it(`survives without events as often as the likelihood says (${name})`, () => {
      const compiled = compileDesign(smallTrial, spec);
      const design = withSubjects(compiled, Array(20000).fill(compiled.subjects[40]));
      const draw = knownDraw(design);
      const simulated = simulateSubjects(design, draw, Array(20000).fill(0.8), new Random(name));
      const quiet = { followUp: 0.8, died: false, eventTimes: [], atRisk: [[0, 0.8]] };
      const { logLikelihood } = integrate(
        design,
        draw,
        integrandOf({ ...design, subjects: [{ ...quiet, cluster: design.subjects[0].cluster }] }, draw, 0),
      );
      assertMeanNear(
        simulated.map(({ died, eventTimes }) => +(!died && eventTimes.length === 0)),
        Math.exp(logLikelihood),
      );
    });
  }
});
