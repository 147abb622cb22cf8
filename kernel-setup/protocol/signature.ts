// Jupyter signs each message with the key in the connection file. That alone keeps a machine's other users out.
import { createHmac, timingSafeEqual } from 'node:crypto';

const DELIMITER = Buffer.from('<IDS|MSG>');

const signatureOf = (parts: Buffer[], key: string): Buffer =>
  Buffer.from(createHmac('sha256', key).update(Buffer.concat(parts)).digest('hex'));

/** A message has four signed parts: its header, parent, metadata and content. `route` says whom it is from, or for. */
export interface Envelope {
  route: Buffer[];
  parts: Buffer[];
}

export const seal = ({ route, parts }: Envelope, key: string): Buffer[] => [
  ...route,
  DELIMITER,
  signatureOf(parts, key),
  ...parts,
];

/** Nothing if the message is cut short or its signature is wrong. Buffers after the parts are not signed, and are left off. */
export function unseal(frames: Buffer[], key: string): Envelope | undefined {
  const start = frames.findIndex((frame) => frame.equals(DELIMITER));
  const [signature, ...parts] = frames.slice(start + 1, start + 6);
  if (start < 0 || parts.length < 4) return undefined;
  const expected = signatureOf(parts, key);
  const isRight = signature.length === expected.length && timingSafeEqual(signature, expected);
  return isRight ? { route: frames.slice(0, start), parts } : undefined;
}

/** With other settings every message would be dropped, and the kernel would seem to hang. */
export function checkSigning({ key, signature_scheme = 'hmac-sha256' }: Record<string, unknown>): void {
  if (key && signature_scheme === 'hmac-sha256') return;
  throw new Error(
    "Jupyter's messages must be signed with a key and hmac-sha256, as they are unless its settings say otherwise. " +
      'Remove `Session.key` and `Session.signature_scheme` from those settings.',
  );
}
