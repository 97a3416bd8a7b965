/** The value kept under `key`, computed on first use. */
export function remember<Key, Value>(cache: Map<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = compute(key);
    cache.set(key, value);
  }
  return value;
}
