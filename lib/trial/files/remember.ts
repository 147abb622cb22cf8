const MOST_REMEMBERED = 1 << 14;

/** `compute`, with its first results kept. A column repeats its values, and sharing them keeps a large table small. */
export function remembering<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  // Finds less failures. Where values do not repeat, looking them up costs more than it saves.
  let gain = 2 * MOST_REMEMBERED;
  return (key) => {
    if (gain < 0) return compute(key);
    const found = known.get(key);
    gain += found === undefined ? -1 : 1;
    if (found !== undefined) return found;
    const value = compute(key);
    if (known.size < MOST_REMEMBERED) known.set(key, value);
    return value;
  };
}
