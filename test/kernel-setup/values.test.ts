import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describeFailure, valueOutputs } from '../../kernel-setup/values.js';
import { InputError } from '../../lib/base/input-error.js';

describe("a cell's values and errors", () => {
  const text = async (value) => (await valueOutputs(value))[0]['text/plain'];

  it('shows a DataFrame and a Series as tables, with their labels', async () => {
    const { DataFrame } = createRequire(import.meta.url)('danfojs-node');
    const frame = new DataFrame({ arm: ['a', 'b', 'b'], age: [70, 80, 90] });
    assert.equal(await text(frame), 'arm  age\na     70\nb     80\nb     90');
    assert.match(await text(frame.column('arm').valueCounts()), /\na +1\nb +2$/);
  });

  it("gives a user's mistake without a stack, and any other error with one", () => {
    assert.deepEqual(describeFailure(new InputError('Mend it.')).traceback, ['InputError: Mend it.']);
    const fault = Object.assign(new Error('Oh.'), { stack: 'Error: Oh.\n    at f (a.js:1)\n    at g (node:vm:2)' });
    assert.deepEqual(describeFailure(fault).traceback, ['Error: Oh.', '    at f (a.js:1)']);
  });
});
