// Likelihoods that can be checked with a pencil. Four people, in one clinic:
//
//   id  x  events at  at risk            end
//   a   0  none       (0, 2]             censored at 2
//   b   0  0.5, 1.5   (0, 2]             censored at 2
//   c   1  0.5        (0, 1]             died at 1
//   d   1  none       (0, 1], (1.5, 2]   died at 2
//
// λ₀ is 1 up to time 1 and 2 after it, x doubles the rate, and p = ½. So Λ = 3, 3, 1, 2 and M = 3, 3, 2, 4.
// Survival is Weibull with shape 2 and scale 2, and x halves the time: H(t) = (t/2)² for a and b, and t² for c and d.
import assert from 'node:assert/strict';
import { model, trialFrom } from '../../lib/index.js';
import { integrandOf } from '../../lib/likelihood/participant.js';
import { integrate } from '../../lib/likelihood/plain.js';
import { Pointwise } from '../../lib/likelihood/pointwise.js';
import { compileDesign } from '../../lib/model/compile.js';
import { viewDraw } from '../../lib/model/draw.js';

const { exp, log, SQRT2, LN2 } = Math;

const trial = trialFrom(
  [
    ['a', 0, 0, 2, 0, 0],
    ['b', 0, 0, 0.5, 1, 0],
    ['b', 0, 0.5, 1.5, 1, 0],
    ['b', 0, 1.5, 2, 0, 0],
    ['c', 1, 0, 0.5, 1, 0],
    ['c', 1, 0.5, 1, 0, 1],
    ['d', 1, 0, 1, 0, 0],
    ['d', 1, 1.5, 2, 0, 1],
  ].map(([id, x, start, stop, event, death]) => ({ id, x, start, stop, event, death })),
);
const builder = model(trial)
  .recurrent('x')
  .terminal('x')
  .baseline({ cuts: [1] })
  .shapes('common')
  .fixedZeros(0.5);

/** The fit centres x at ½, so its baseline is √2 times ours, and its time scale is ours over √2. */
function check({ spec }, expected, change = () => {}) {
  const design = compileDesign(trial, spec);
  const draw = viewDraw(design);
  draw.baseline.set([SQRT2, 2 * SQRT2]);
  draw.recurrent.fill(LN2);
  draw.terminal.fill(-LN2);
  draw.terminalIntercept.fill(log(SQRT2));
  draw.shapes.fill(2);
  draw.shapeWeights.fill(1);
  draw.frailtySd.fill(1e-5);
  change(draw);
  const fast = new Pointwise(design).evaluate(draw).logLikelihood;
  expected.forEach((likelihood, i) => {
    const plain = integrate(design, draw, integrandOf(design, draw, i)).logLikelihood;
    assert.ok(Math.abs(plain - log(likelihood)) < 1e-7, `plain, ${i}: ${exp(plain)} is not ${likelihood}`);
    assert.ok(Math.abs(fast[i] - log(likelihood)) < 1e-3, `kernel, ${i}: ${exp(fast[i])} is not ${likelihood}`);
  });
}

describe('the likelihood of four people, by hand', () => {
  // No event: p + (1 − p)·e^−M. Otherwise (1 − p) × the rate at each event × e^−M.
  const events = [0.5 + 0.5 * exp(-3), 0.5 * 1 * 2 * exp(-3), 0.5 * 2 * exp(-2), 0.5 + 0.5 * exp(-4)];
  // Censored: e^−H. Died: the hazard 2t, times e^−H.
  const survival = [exp(-1), exp(-1), 2 * exp(-1), 4 * exp(-4)];

  it('of the events alone, with no frailty', () => check(builder.withoutTerminal(), events));

  it('of events and death, with no frailty', () =>
    check(
      builder,
      events.map((value, i) => value * survival[i]),
    ));

  it('where the unsusceptible live twice as long', () => {
    // As structural zeros, a has H = (t/4)², and d has H = (t/2)² with hazard t/2.
    const a = 0.5 * exp(-1 / 4) + 0.5 * exp(-3) * exp(-1);
    const d = 0.5 * 1 * exp(-1) + 0.5 * exp(-4) * 4 * exp(-4);
    const expected = [a, events[1] * survival[1], events[2] * survival[2], d];
    check(builder.survivalBySusceptibility(), expected, (draw) => draw.unsusceptible.fill(LN2));
  });

  it('with a frailty, where events are so rare that e^−M is 1', () => {
    // Then n events have the product of their rates times E e^(nw) = e^(n²τ²/2). With τ = 1 that is e² for b, and √e for c.
    const tiny = 1e-10;
    const expected = [1, 0.5 * tiny * (2 * tiny) * exp(2), 0.5 * (2 * tiny) * exp(0.5), 1];
    check(builder.withoutTerminal(), expected, (draw) => {
      draw.baseline.set(draw.baseline.map((rate) => tiny * rate));
      draw.frailtySd.fill(1);
    });
  });
});
