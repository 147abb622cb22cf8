const MOST_REMEMBERED = 1 << 14;

/** `compute`, with its first results kept. A column repeats its values, and sharing them keeps a large table small. */
export function remembering<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined) return found;
    const value = compute(key);
    if (known.size < MOST_REMEMBERED) known.set(key, value);
    return value;
  };
}
