import type { Message, Send } from './messages.js';

/** Jupyter drops output beyond 1,000 messages a second, so a flood of text is sent in batches. */
const BURST = { messages: 20, milliseconds: 100 };

/** Sends a cell's messages in the order they were asked for, although a figure takes a while to draw. */
export class Outbox {
  readonly #send: Send;
  #queue: Promise<void> = Promise.resolve();
  #waiting = 0;
  #held = new Map<'stdout' | 'stderr', string>();
  #burst = { started: 0, messages: 0 };

  constructor(send: Send) {
    this.#send = send;
  }

  write(name: 'stdout' | 'stderr', text: string): void {
    const now = performance.now();
    if (now - this.#burst.started > BURST.milliseconds) this.#burst = { started: now, messages: 0 };
    const wasEmpty = this.#held.size === 0;
    this.#held.set(name, (this.#held.get(name) ?? '') + text);
    if (this.#burst.messages++ < BURST.messages) this.#release();
    else if (wasEmpty) setTimeout(() => this.#release(), BURST.milliseconds);
  }

  /** A promise given here must not reject. */
  post(messages: Message[] | Promise<Message[]>): void {
    this.#release();
    this.#enqueue(messages);
  }

  /** Resolves when all that has been posted is sent. */
  async drain(): Promise<void> {
    do {
      this.#release();
      await this.#queue;
    } while (this.#waiting > 0 || this.#held.size > 0);
  }

  #release(): void {
    for (const [name, text] of this.#held) this.#enqueue([{ type: 'stream', content: { name, text } }]);
    this.#held.clear();
  }

  /** With nothing ahead of it a message goes at once, so that it is seen even while the cell computes. */
  #enqueue(messages: Message[] | Promise<Message[]>): void {
    if (this.#waiting === 0 && Array.isArray(messages)) return messages.forEach((message) => this.#send(message));
    this.#waiting++;
    this.#queue = this.#queue.then(async () => {
      for (const message of await messages) this.#send(message);
      this.#waiting--;
    });
  }
}
