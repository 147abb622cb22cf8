// Just enough of Jupyter's protocol to talk to the kernel without Python.
import { spawn } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { LAUNCHER } from '../../kernel-setup/kernelspec.js';

const zeromq = createRequire(createRequire(import.meta.url).resolve('tslab'))('zeromq');

const PORTS = { shell_port: 1, iopub_port: 2, control_port: 3, stdin_port: 4, hb_port: 5 };

/** Starts the kernel in `folder`, on sockets that are files in that folder. The second argument starts Node. */
export async function startKernel(folder, [command, args] = [process.execPath, []]) {
  const connection = { ...PORTS, transport: 'ipc', ip: join(folder, 'socket'), key: randomUUID() };
  writeFileSync(join(folder, 'connection.json'), JSON.stringify(connection));
  const child = spawn(command, [...args, LAUNCHER, 'connection.json'], { cwd: folder, stdio: 'inherit' });
  const exited = once(child, 'exit');
  const dealer = () => new zeromq.Dealer({ linger: 0, sendTimeout: 0 });
  const sockets = { shell: dealer(), control: dealer(), stdin: dealer(), iopub: new zeromq.Subscriber() };
  const events = new EventEmitter().setMaxListeners(0);
  /** The channel and type of every message from the kernel. */
  const heard = [];
  /** Each status, with the type of the request that caused it. */
  const statuses = [];
  sockets.iopub.subscribe();
  for (const [channel, socket] of Object.entries(sockets)) {
    socket.connect(`ipc://${connection.ip}-${PORTS[`${channel}_port`]}`);
    (async () => {
      for await (const frames of socket) {
        const [header, parent, , content] = frames.slice(-4).map((frame) => JSON.parse(frame));
        const kind = channel === 'iopub' ? (content.execution_state ?? header.msg_type) : 'reply';
        heard.push(`${channel} ${header.msg_type}`);
        if (header.msg_type === 'status') statuses.push(`${kind} ${parent.msg_type}`);
        events.emit(`${parent.msg_id} ${kind}`, content);
        if (channel === 'iopub' && !/status|input/.test(header.msg_type)) events.emit(parent.msg_id, content);
      }
    })();
  }

  function framesOf(msg_type, content, msg_id = randomUUID()) {
    const parts = [{ msg_id, msg_type }, {}, {}, content].map((part) => JSON.stringify(part));
    return ['<IDS|MSG>', createHmac('sha256', connection.key).update(parts.join('')).digest('hex'), ...parts];
  }

  /** Gives the reply, and the outputs that came before the kernel was idle again. */
  async function request(msg_type, content = {}, { channel = 'shell', buffers = [] } = {}) {
    const msg_id = randomUUID();
    const outputs = [];
    events.on(msg_id, (output) => outputs.push(output));
    const reply = msg_type.endsWith('_request') ? once(events, `${msg_id} reply`) : [];
    const answered = Promise.all([reply, once(events, `${msg_id} idle`)]);
    await sockets[channel].send([...framesOf(msg_type, content, msg_id), ...buffers]);
    const [[answer]] = await Promise.race([
      answered,
      exited.then(() => Promise.reject(new Error('The kernel ended.'))),
    ]);
    return { reply: answer, outputs };
  }

  // A subscription takes effect at an unknown moment, so Jupyter too asks until it hears.
  while (!(await Promise.race([request('kernel_info_request'), setTimeout(500)])));

  /** Gives the reply to the request to shut down. */
  async function close({ restart = false } = {}) {
    const { reply } = await request('shutdown_request', { restart }, { channel: 'control' }).catch(() => ({}));
    await exited;
    for (const socket of Object.values(sockets)) socket.close();
    return reply;
  }
  return { request, close, heard, statuses, framesOf, send: (channel, frames) => sockets[channel].send(frames) };
}
