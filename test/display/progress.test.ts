import assert from 'node:assert/strict';
import { interruptible } from '../../lib/display/interrupt.js';
import { setNotebook } from '../../lib/display/notebook.js';
import { startProgress } from '../../lib/display/progress.js';

describe('progress and interrupts', () => {
  let bars, clock, interrupt;
  beforeEach(() => {
    [bars, clock, interrupt] = [[], 0, new AbortController()];
    performance.now = () => clock;
    const progress = (id, output) => bars.push({ id, text: output['text/plain'], output });
    setNotebook({ show() {}, progress, interrupt: interrupt.signal });
  });
  afterEach(() => {
    delete performance.now;
    setNotebook(undefined);
  });

  it('updates one bar, estimates the time left from the pace since it resumed, and leaves nothing', () => {
    const bar = startProgress('Fitting');
    bar.update(0.5, 'sampling');
    clock = 10_000;
    bar.update(0.6, 'sampling');
    bar.update(0.61, 'sampling');
    bar.done();
    assert.deepEqual(
      bars.map(({ text }) => text),
      ['Fitting: 60%, sampling, about 40 s left', ''],
    );
    assert.equal(bars[0].id, bars[1].id);
    // Quarto shows Markdown in every format, and complains of an output with no form at all.
    assert.deepEqual(bars[1].output, { 'text/plain': '', 'text/markdown': '' });
  });

  it('draws nothing when told not to, or when given a function', () => {
    const seen = [];
    for (const option of [false, (...report) => seen.push(report)]) {
      const bar = startProgress('Fitting', option);
      clock += 10_000;
      bar.update(0.5, 'warmup');
      bar.done();
    }
    assert.deepEqual([bars, seen], [[], [[0.5, 'warmup']]]);
  });

  it("aborts on the user's own signal, or on an interrupt", () => {
    const own = new AbortController();
    const signals = [interruptible(own.signal), interruptible(new AbortController().signal), interruptible()];
    own.abort();
    assert.deepEqual(
      signals.map((signal) => signal.aborted),
      [true, false, false],
    );
    interrupt.abort();
    assert.ok(signals.every((signal) => signal.aborted));
  });
});
