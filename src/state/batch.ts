/** Gathers counts until `flush`, so that a flood of mail is not a flood of writes. */
export class Batch<Value> {
  readonly #write: (key: string, value: Value) => Promise<unknown>;
  readonly #pending = new Map<string, Value>();

  constructor(write: (key: string, value: Value) => Promise<unknown>) {
    this.#write = write;
  }

  change(key: string, change: (pending: Value | undefined) => Value): void {
    this.#pending.set(key, change(this.#pending.get(key)));
  }

  /** What cannot be written is dropped: the store has logged why, and mail does not depend on counts. */
  flush(): Promise<unknown> {
    const writes = Array.from(this.#pending, ([key, value]) => this.#write(key, value));
    this.#pending.clear();
    return Promise.allSettled(writes);
  }
}

/** Calls `write` at once if it has not run for `intervalMs`, and else when that time is up. No timer runs while idle. */
export function pacedWriter(intervalMs: number, write: () => Promise<unknown>) {
  let wroteAt = -Infinity;
  let timer: NodeJS.Timeout | undefined;

  function flush(): Promise<unknown> {
    clearTimeout(timer);
    timer = undefined;
    wroteAt = performance.now();
    return write();
  }

  return {
    flush,
    /** Returns the write, if it is made now. */
    request(): Promise<unknown> | undefined {
      if (timer) return undefined;
      const waitMs = Math.min(wroteAt + intervalMs - performance.now(), intervalMs);
      if (waitMs <= 0) return flush();
      timer = setTimeout(flush, waitMs).unref();
      return undefined;
    },
  };
}
