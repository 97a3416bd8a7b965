/** The value kept under `key`, computed on first use. */
export function memoize<Key, Value>(cache: Map<Key, Value>, key: Key, compute: (key: Key) => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = compute(key);
    cache.set(key, value);
  }
  return value;
}

/** Memoizes a function of a name, for when one name is asked about many times in a row. */
export function keepingLast<Value>(compute: (name: string) => Value): (name: string) => Value {
  let lastName: string | undefined;
  let lastValue: Value;
  return (name) => {
    if (name !== lastName) {
      lastValue = compute(name);
      lastName = name;
    }
    return lastValue;
  };
}

const FACTS = Symbol("facts");
const NOTHING = Symbol("worked out to be undefined");
let factCount = 0;

/** Memoizes a function of one object. The result is kept on that object, as a WeakMap is collected much later. */
export function once<Subject extends object, Fact>(workOut: (subject: Subject) => Fact): (subject: Subject) => Fact {
  const slot = factCount++;
  return (subject: Subject & { [FACTS]?: unknown[] }) => {
    const known = subject[FACTS]?.[slot];
    if (known !== undefined) return (known === NOTHING ? undefined : known) as Fact;
    const fact = workOut(subject);
    subject[FACTS] ??= new Array(factCount);
    subject[FACTS][slot] = fact === undefined ? NOTHING : fact;
    return fact;
  };
}
