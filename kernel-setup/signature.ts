// Jupyter signs each message with the key in the connection file. That alone keeps a machine's other users out.
import { createHmac, timingSafeEqual } from 'node:crypto';

const DELIMITER = Buffer.from('<IDS|MSG>');

/**
 * A message up to the end of its four signed parts, which are its header, parent, metadata and content. Buffers after
 * them are not signed, and are left off. Nothing if the message is cut short or its signature is wrong.
 */
export function signedFrames(frames: Buffer[], key: string): Buffer[] | undefined {
  const start = frames.findIndex((frame) => frame.equals(DELIMITER));
  const [signature, ...parts] = frames.slice(start + 1, start + 6);
  if (start < 0 || parts.length < 4) return undefined;
  const expected = Buffer.from(createHmac('sha256', key).update(Buffer.concat(parts)).digest('hex'));
  const isRight = signature.length === expected.length && timingSafeEqual(signature, expected);
  return isRight ? frames.slice(0, start + 6) : undefined;
}

/** With other settings every message would be dropped, and the kernel would seem to hang. */
export function checkSigning({ key, signature_scheme = 'hmac-sha256' }: Record<string, unknown>): void {
  if (key && signature_scheme === 'hmac-sha256') return;
  throw new Error(
    "Jupyter's messages must be signed with a key and hmac-sha256, as they are unless its settings say otherwise. " +
      'Remove `Session.key` and `Session.signature_scheme` from those settings.',
  );
}
