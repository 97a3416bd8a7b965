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
/** Called through this list, they are not compiled anew into each of their many callers. */
const computations: ((subject: never) => unknown)[] = [];

/** Anything but null. */
export type Known = NonNullable<unknown> | undefined;
type WithFacts = { [FACTS]?: unknown[] };

/** Memoizes a function of one object. The result is kept on that object, as a WeakMap is collected much later. */
export function once<Subject extends object, Fact extends Known>(
  workOut: (subject: Subject) => Fact,
): (subject: Subject) => Fact {
  const slot = computations.push(workOut) - 1;
  return (subject: Subject & WithFacts) => {
    const fact = subject[FACTS]?.[slot] ?? learn(subject, slot);
    return (fact === NOTHING ? undefined : fact) as Fact;
  };
}

function learn(subject: WithFacts, slot: number): unknown {
  const fact = computations[slot]?.(subject as never) ?? NOTHING;
  subject[FACTS] ??= new Array(computations.length);
  subject[FACTS][slot] = fact;
  return fact;
}
