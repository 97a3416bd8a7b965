import type { Table } from "./store.js";

/** A table whose values are JSON. */
export interface JsonTable<Value> {
  get(key: string): Promise<Value | undefined>;
  getMany(keys: readonly string[]): Promise<(Value | undefined)[]>;
  put(key: string, value: Value, ttlSeconds?: number): Promise<void>;
  delete(key: string): Promise<boolean>;
  /** As `Table.update`. Resolves with whether it wrote or deleted. */
  update(
    key: string,
    change: (old: Value | undefined) => { value: Value; ttlSeconds?: number } | null | undefined,
  ): Promise<boolean>;
  entries(range?: { readonly after?: string }): AsyncIterable<readonly [key: string, value: Value]>;
  count(): Promise<number>;
}

export const toJson = (value: unknown): Buffer => Buffer.from(JSON.stringify(value));

export const fromJson = <Value>(bytes: Buffer): Value => JSON.parse(bytes.toString());

export function jsonTable<Value>(table: Table): JsonTable<Value> {
  const read = (bytes: Buffer | undefined): Value | undefined => bytes && fromJson<Value>(bytes);
  return {
    get: (key) => table.getMany([key]).then((values) => read(values[0])),
    getMany: async (keys) => (await table.getMany(keys)).map(read),
    put: (key, value, ttlSeconds) => table.put(key, { value: toJson(value), ttlSeconds }),
    delete: (key) => table.delete(key),
    async update(key, change) {
      let isChanged = false;
      await table.update(key, (old) => {
        const next = change(read(old));
        isChanged = next !== undefined;
        return next && { value: toJson(next.value), ttlSeconds: next.ttlSeconds };
      });
      return isChanged;
    },
    async *entries(range) {
      for await (const [key, bytes] of table.entries(range)) yield [key, fromJson<Value>(bytes)];
    },
    count: () => table.count(),
  };
}
