// The wire format of Jupyter's messaging protocol, on the sockets that a connection file names.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Publisher, Router } from 'zeromq';
import { loadZeromq } from '../tslab/bundled.js';
import { checkSigning, seal, unseal, type Envelope } from './signature.js';

export const PROTOCOL_VERSION = '5.3';

/** A signed message from Jupyter, and the ways to answer it. */
export interface Request {
  channel: 'shell' | 'control';
  type: string;
  content: unknown;
  reply(content: object): void;
  /** Tells every client, and names this request as the cause. */
  publish(type: string, content: object): void;
}

/** The header and content of a message, or nothing if they are not JSON. */
function read({ parts }: Envelope): { header: { msg_type?: unknown }; content: unknown } | undefined {
  try {
    return { header: Object(JSON.parse(String(parts[0]))), content: JSON.parse(String(parts[3])) };
  } catch {
    return undefined;
  }
}

/** Hands each request to `receive` as it comes, for as long as the process lives. */
export async function serve(file: string, receive: (request: Request) => void): Promise<void> {
  const connection = JSON.parse(readFileSync(file, 'utf8'));
  checkSigning(connection);
  const { key, transport, ip } = connection;
  const zeromq = loadZeromq();
  // With no limit on the queue and no waiting, every message is handed over at once and none is dropped.
  const eager = { sendHighWaterMark: 0, sendTimeout: 0 };
  const sockets = {
    iopub: new zeromq.Publisher(eager),
    shell: new zeromq.Router(eager),
    control: new zeromq.Router(eager),
    stdin: new zeromq.Router(eager),
    hb: new zeromq.Reply(eager),
  };
  for (const [channel, socket] of Object.entries(sockets))
    await socket.bind(`${transport}://${ip}${transport === 'tcp' ? ':' : '-'}${connection[`${channel}_port`]}`);

  // Clients tell by the session that a kernel has restarted, so it is this process's own.
  const sender = { session: randomUUID(), username: 'kernel', version: PROTOCOL_VERSION };
  function send(socket: Publisher | Router, route: Buffer[], type: string, parent: object, content: object): void {
    const header = { ...sender, msg_id: randomUUID(), msg_type: type, date: new Date().toISOString() };
    const parts = [header, parent, {}, content].map((part) => Buffer.from(JSON.stringify(part)));
    void socket.send(seal({ route, parts }, key));
  }
  const publish = (parent: object, type: string, content: object): void =>
    send(sockets.iopub, [Buffer.from(type)], type, parent, content);

  async function listen(channel: Request['channel']): Promise<void> {
    for await (const frames of sockets[channel]) {
      const envelope = unseal(frames, key);
      const message = envelope && read(envelope);
      if (!message) continue;
      const { header, content } = message;
      const type = String(header.msg_type);
      receive({
        channel,
        type,
        content,
        reply: (answer) => send(sockets[channel], envelope.route, type.replace(/request$/, 'reply'), header, answer),
        publish: (kind, news) => publish(header, kind, news),
      });
    }
  }
  async function echoHeartbeats(): Promise<void> {
    for await (const frames of sockets.hb) await sockets.hb.send(frames);
  }

  publish({}, 'status', { execution_state: 'starting' });
  // Nothing is read from stdin.
  await Promise.all([listen('shell'), listen('control'), echoHeartbeats()]);
}
