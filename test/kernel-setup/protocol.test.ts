// The messages of Jupyter's specification, "Messaging in Jupyter", version 5.3.
import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { history } from '../../kernel-setup/protocol/history.js';
import { startKernel } from '../support/jupyter-client.js';
import { scratchFolder } from '../support/workspace.js';

describe("Jupyter's protocol", () => {
  const folder = scratchFolder();
  let kernel;
  before(async () => (kernel = await startKernel(folder)));
  after(() => kernel.close());

  const execute = (code, more = {}) => kernel.request('execute_request', { code, ...more });
  const ask = async (type, content = {}) => (await kernel.request(type, content)).reply;

  /** Asks about the place of the bar in the code. */
  const at = (type, marked) => ask(type, { code: marked.replace('|', ''), cursor_pos: [...marked].indexOf('|') });
  const explained = async (marked) => (await at('inspect_request', marked)).data['text/plain'];

  async function hearing(message) {
    while (!kernel.heard.includes(message)) await setTimeout(10);
  }

  it('says what it is', async () => {
    const { status, implementation, language_info } = await ask('kernel_info_request');
    assert.deepEqual([status, implementation, language_info.name], ['ok', 'bmzdp', 'typescript']);
  });

  it('stays busy while a cell runs, whatever else is asked, and stops it on an interrupt_request', async () => {
    await execute('');
    kernel.statuses.length = kernel.heard.length = 0;
    const asked = [execute('await new Promise(() => {})'), execute('1'), at('complete_request', 'Ma|')];
    await hearing('iopub execute_input');
    asked.push(kernel.request('kernel_info_request', {}, { channel: 'control' }));
    await hearing('control kernel_info_reply');
    assert.deepEqual(kernel.statuses, ['busy execute_request']);

    const { reply } = await kernel.request('interrupt_request', {}, { channel: 'control' });
    const [stopped, queued, completed] = await Promise.all(asked);
    assert.deepEqual([reply, stopped.reply.ename, completed.status], [{ status: 'ok' }, 'Interrupted', 'ok']);
    assert.deepEqual(queued, {
      reply: { status: 'aborted', execution_count: stopped.reply.execution_count },
      outputs: [],
    });
    const busy = kernel.statuses.filter((status) => status.startsWith('busy'));
    assert.equal(busy.length, 5);
    assert.deepEqual(
      kernel.statuses,
      busy.flatMap((status) => [status, status.replace('busy', 'idle')]),
    );
  });

  it('skips the cells behind a failure, unless told not to or the failure was silent', async () => {
    for (const [more, status] of [
      [{}, 'aborted'],
      [{ stop_on_error: false }, 'ok'],
      [{ silent: true }, 'ok'],
    ]) {
      const [failed, next] = await Promise.all([execute("throw new Error('no');", more), execute('1')]);
      assert.deepEqual([failed.reply.status, next.reply.status], ['error', status]);
    }
  });

  it('counts and remembers only the cells that store history, and publishes nothing of a silent one', async () => {
    const { execution_count } = (await execute('let runs = 1;')).reply;
    kernel.heard.length = 0;
    const silent = await execute('console.log(runs++); runs', { silent: true, store_history: true });
    assert.deepEqual(kernel.heard.toSorted(), ['iopub status', 'iopub status', 'shell execute_reply']);
    const unstored = await execute('runs', { store_history: false });
    assert.equal(unstored.outputs[0].data['text/plain'], '2');
    assert.deepEqual(
      [silent.reply.execution_count, unstored.reply.execution_count],
      [execution_count, execution_count],
    );
    assert.deepEqual(await ask('history_request', { hist_access_type: 'tail', n: 1 }), {
      status: 'ok',
      history: [[1, execution_count, 'let runs = 1;']],
    });
  });

  it('still shows a stray error after a silent cell', async () => {
    kernel.heard.length = 0;
    await execute("void setTimeout(() => { throw new Error('late'); }, 200)", { silent: true });
    await hearing('iopub error');
  });

  it('evaluates user_expressions after the cell, each with its own status', async () => {
    const user_expressions = {
      number: 'six * 7',
      text: "'a'",
      later: 'Promise.resolve(six)',
      rows: '[{ six }]',
      bad: 'nope',
    };
    const { reply, outputs } = await execute('const six = 6;', { user_expressions });
    const { rows, bad, ...plain } = reply.user_expressions;
    const ok = (text) => ({ status: 'ok', data: { 'text/plain': text }, metadata: {} });
    assert.deepEqual([reply.status, outputs, plain], ['ok', [], { number: ok('42'), text: ok('a'), later: ok('6') }]);
    assert.match(rows.data['text/html'], /<table/);
    assert.deepEqual([bad.status, bad.ename], ['error', 'TypeScriptError']);
  });

  it('closes a comm at once, and is busy and idle for any message', async () => {
    kernel.heard.length = 0;
    const { outputs } = await kernel.request('comm_open', { comm_id: 'a', target_name: 'jupyter.widget', data: {} });
    await kernel.request('news_from_the_future');
    assert.deepEqual(outputs, [{ comm_id: 'a', data: {} }]);
    assert.deepEqual(
      kernel.heard.map((one) => one.slice(6)),
      ['status', 'comm_close', 'status', 'status', 'status'],
    );
  });

  it('answers a request that lacks its content with an error, and carries on', async () => {
    assert.equal((await ask('complete_request')).status, 'error');
    assert.deepEqual(await ask('is_complete_request', { code: 'f({' }), { status: 'incomplete', indent: '  ' });
  });

  it('counts the cursor in code points', async () => {
    await execute("import { Figure } from 'bmzdp'; const figure = new Figure([]);");
    const { matches, cursor_start, cursor_end } = await at('complete_request', "'𝛽𝛽𝛽𝛽𝛽𝛽𝛽𝛽'; figure.toSv|; 1");
    assert.deepEqual([matches, cursor_start, cursor_end], [['toSvg'], 19, 23]);
    assert.match(await explained("'𝛽𝛽𝛽𝛽𝛽𝛽𝛽𝛽'; figure.sa|ve"), /Figure.save/);
  });

  it('explains the call that the cursor is in, finished or not', async () => {
    const calls = [
      '|',
      '(|',
      '(|)',
      "('a|b')",
      "('a', |",
      '(String(1)|',
      '(String(1), |)',
      '({ a: [|] })',
      '(unkno|wn)',
    ];
    for (const call of calls)
      assert.match(await explained(`figure.save${call}`), /^\(method\) Figure.save.*\n\n\w/, call);
    assert.match(await explained('new Figure([], |'), /A figure from Plotly's/);
    assert.doesNotMatch(await explained('figure.save(figure.toS|vg())'), /Figure.save/);
    assert.match(await explained('figure.save(figure.capt|ion)'), /Figure.caption.*Figure.save/s);
    assert.equal((await at('inspect_request', 'figure.save() |')).found, false);
  });

  it('says whether it shuts down to restart', async () => {
    assert.deepEqual(await kernel.close({ restart: true }), { status: 'ok', restart: true });
  });
});

describe('the history of cells', () => {
  const numbers = (request) => history(['a.b', 'axb', 'a.b', 'c'], request).map(([, number]) => number);

  it('is given from its end, by range, or by a pattern', () => {
    assert.deepEqual(numbers({ hist_access_type: 'tail', n: 500 }), [1, 2, 3, 4]);
    assert.deepEqual(numbers({ hist_access_type: 'tail', n: 0 }), []);
    assert.deepEqual(numbers({ hist_access_type: 'range', session: 0, start: 2, stop: 4 }), [2, 3]);
    assert.deepEqual(numbers({ hist_access_type: 'range', session: -1, start: 1 }), []);
    assert.deepEqual(numbers({ hist_access_type: 'search', pattern: 'a.*' }), [1, 3]);
    assert.deepEqual(numbers({ hist_access_type: 'search', pattern: 'a?b', unique: true }), [2, 3]);
  });
});
