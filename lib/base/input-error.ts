/** A mistake in what the user gave. Its message names the thing, the cause and the way out. */
export class InputError extends Error {
  override name = 'InputError';
}
