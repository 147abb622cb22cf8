import assert from 'node:assert/strict';
import { ROOT, run } from '../support/workspace.js';

describe('loading danfo.js', () => {
  // The flag makes every Node warn of `punycode`, as the newer ones do in a notebook.
  it('prints no deprecation, and leaves later ones on', () => {
    const program = `import { toDataFrame } from './dist/lib/display/data-frame.js';
      toDataFrame([{ x: 1 }], ['x']);
      process.emitWarning('Of the user’s own code', 'DeprecationWarning');`;
    const { stderr } = run(process.execPath, ['--pending-deprecation', '--input-type=module', '-e', program], ROOT);
    assert.deepEqual(stderr.match(/(?<=DeprecationWarning: ).*/g), ['Of the user’s own code']);
  });
});
