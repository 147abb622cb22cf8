import assert from 'node:assert/strict';
import { shellWord } from '../../lib/base/shell-word.js';
import { ROOT, succeed } from '../support/workspace.js';

describe('a word for the shell', () => {
  it('reaches a command as it was, and is quoted only where needed', () => {
    const words = ['', "it's", 'a b', '$HOME', '`x`', '*', '~', '#', 'a\nb', '\\', '"', '%a', 'é'];
    const printed = succeed('sh', ['-c', `printf '%s|' ${words.map(shellWord).join(' ')}`], ROOT);
    assert.equal(printed, `${words.join('|')}|`);
    assert.equal(shellWord('--event=status,2+3/a.csv'), '--event=status,2+3/a.csv');
  });
});
