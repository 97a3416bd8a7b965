import type { Redis } from "ioredis";
import {
  BATCH_ITEMS,
  type Backend,
  type Change,
  type Collection,
  checkFormat,
  FORMAT,
  type Indexing,
  type JournalRecord,
  type Row,
  type Span,
  StoreFault,
} from "../backend.js";
import type { Mode } from "../breaker.js";
import type { RedisConfig } from "../schema.js";
import { connect } from "./connect.js";
import { explain } from "./faults.js";
import { type Argument, Link } from "./link.js";
import type { ScriptName } from "./scripts.js";
import { Updates } from "./updates.js";

/** No mail waits for a command. */
const COMMAND_PATIENCE = 5;

export async function openRedis(config: RedisConfig, location: string, mode: Mode): Promise<Backend> {
  const timeoutMs = config.timeout * 1000 * (mode === "filter" ? 1 : COMMAND_PATIENCE);
  let link: Link | undefined;
  try {
    link = new Link(await connect(config, timeoutMs, mode === "filter"), location, timeoutMs);
    const backend = new RedisBackend(link, config, location);
    await backend.checkServers();
    return backend;
  } catch (error) {
    link?.close();
    throw new StoreFault(explain(error, location).message);
  }
}

const idOf = ({ kind, name }: Collection): string => `${kind[0]}:${name}`;

const field = (info: string, name: string): string | undefined => new RegExp(`^${name}:(\\S*)`, "m").exec(info)?.[1];

class RedisBackend implements Backend {
  readonly #link: Link;
  readonly #config: RedisConfig;
  readonly #prefix: string;
  readonly #location: string;
  readonly #listed = new Map<string, Promise<unknown>>();
  readonly #updates = new Updates();
  /** In a Cluster only one node may be full, so the probe goes where a write has failed. */
  #lastRefused: string | undefined;

  constructor(link: Link, config: RedisConfig, location: string) {
    this.#link = link;
    this.#config = config;
    this.#prefix = config.prefix;
    this.#location = location;
  }

  async checkServers(): Promise<void> {
    const { cluster } = this.#config;
    const infos = await this.#askMasters((master) => (cluster ? master.cluster("INFO") : master.info("cluster")));
    // These are the errors that the first write to the wrong slot would meet.
    if (infos.some((info) => field(info, "cluster_enabled") === "1")) throw explain("MOVED", this.#location);
    if (infos.some((info) => field(info, "cluster_state") === "fail")) throw explain("CLUSTERDOWN", this.#location);
    const format = await this.#link.send((client) => client.get(`${this.#prefix}format`));
    if (format !== null) checkFormat(format, `Redis at ${this.#location}, under "${this.#prefix}",`);
  }

  async get(table: Collection, keys: readonly string[]) {
    const batches: Promise<(Buffer | null)[]>[] = [];
    for (let start = 0; start < keys.length; start += BATCH_ITEMS) {
      batches.push(this.#read("get", table, keys.slice(start, start + BATCH_ITEMS)));
    }
    return (await Promise.all(batches)).flat().map((value) => value ?? undefined);
  }

  async rows(table: Collection, after: string | undefined) {
    type Reply = [[Buffer, Buffer, number?][], Buffer?];
    const [rows, reached] = await this.#read<Reply>("rows", table, [after === undefined ? "-" : `(${after}`]);
    return {
      items: rows.map(([key, value, expires]) => ({ key: String(key), value, expires })),
      reached: reached?.toString(),
    };
  }

  count(table: Collection) {
    return this.#read<number>("count", table, []);
  }

  async records(journal: Collection, { from, to, newestFirst }: Span) {
    const range = newestFirst ? ["ZREVRANGEBYSCORE", to, from] : ["ZRANGEBYSCORE", from, to];
    const [records, reached] = await this.#read<[[number, number, Buffer][], number?]>("records", journal, range);
    return { items: records.map(([number, added, value]) => ({ number, added, value })), reached };
  }

  async last(journal: Collection) {
    return Number(await this.#link.send((client) => client.hget(this.#keyOf(journal), "last")));
  }

  async collections() {
    const ids = await this.#link.send((client) => client.smembers(`${this.#prefix}catalog`));
    return Promise.all(
      ids.map(async (id): Promise<Collection> => {
        const found = { kind: id.startsWith("t") ? "table" : "journal", name: id.slice(2) } as const;
        const limits = await this.#link.send((client) => client.hget(this.#keyOf(found), "limits"));
        return { ...found, limits: JSON.parse(limits ?? "{}") };
      }),
    );
  }

  async put(table: Collection, rows: readonly Row[]) {
    await this.#write(
      "put",
      table,
      rows.flatMap(({ key, value, ttl, expires }) => [key, value, ttl ?? "", expires ?? ""]),
    );
  }

  async delete(table: Collection, key: string) {
    return (await this.#write("delete", table, [key])) === 1;
  }

  update(table: Collection, key: string, change: Change) {
    const turn = `${this.#keyOf(table)}:turn:${key}`;
    const read = async (): Promise<Buffer | undefined> => (await this.get(table, [key]))[0];
    return this.#updates.run(turn, { read, swap: (args) => this.#write("swap", table, [key, ...args], turn) }, change);
  }

  async append(journal: Collection, values: readonly Buffer[], indexing?: Indexing) {
    const number = await this.#write<number>("append", journal, values);
    if (indexing) await this.put(indexing.table, [indexing.rowFor(number)]);
    return number;
  }

  async restore(journal: Collection, records: readonly JournalRecord[]) {
    await this.#write(
      "restore",
      journal,
      records.flatMap(({ number, added, value }) => [number, added, value]),
    );
  }

  async reset(collection: Collection, last: number) {
    await this.#write("reset", collection, [last]);
  }

  async trim(collection: Collection) {
    return (await this.#write(collection.kind === "table" ? "trimTable" : "trimJournal", collection, [])) === 1;
  }

  async probe() {
    await this.checkServers();
    try {
      const key = `${this.#lastRefused ?? this.#prefix}:probe`;
      await this.#link.send((client) => Promise.all([client.set(key, "", "EX", 1), client.del(key)]));
    } catch (error) {
      throw this.#afterFailover(error);
    }
  }

  async inspect() {
    const infos = await this.#askMasters((master) => master.info("memory"));
    const total = (name: string): number => infos.reduce((sum, info) => sum + Number(field(info, name) ?? 0), 0);
    const evicts = infos.some(
      (info) => field(info, "maxmemory") !== "0" && field(info, "maxmemory_policy") !== "noeviction",
    );
    return {
      bytes: total("used_memory"),
      maxBytes: total("maxmemory") || undefined,
      trouble: (await this.probe().then(undefined, (error: Error) => error.message)) ?? undefined,
      warning: evicts ? "Redis drops keys when it is full. Set its maxmemory-policy to noeviction" : undefined,
    };
  }

  async close() {
    this.#link.close();
  }

  #askMasters(question: (master: Redis) => Promise<string>): Promise<string[]> {
    return this.#link.send(() => Promise.all(this.#link.masters().map(question)));
  }

  /** A master that has become a replica stays one. A new connection finds its successor. */
  #afterFailover(error: unknown): unknown {
    const isDemoted = error instanceof StoreFault && error.message.includes("read-only replica");
    if (!isDemoted || this.#config.sentinels.length === 0) return error;
    return new StoreFault(`Redis at ${this.#location} is changing its master. Wait for the Sentinels`);
  }

  /** The braces put a collection's keys in one slot of a Cluster. */
  #keyOf(collection: Collection): string {
    return `${this.#prefix}{${idOf(collection).replace(/[%{}]/g, encodeURIComponent)}}`;
  }

  #read<Reply>(script: ScriptName, collection: Collection, args: readonly Argument[], ...more: string[]) {
    const key = this.#keyOf(collection);
    return this.#link.script<Reply>(script, [key, `${key}:v`, `${key}:i`, `${key}:x`, ...more], args);
  }

  async #write<Reply>(script: ScriptName, collection: Collection, args: readonly Argument[], ...more: string[]) {
    const id = idOf(collection);
    const limits = JSON.stringify(collection.limits) ?? "";
    try {
      await (this.#listed.get(id) ?? this.#list(id));
      const [isNew, reply] = await this.#read<[number, Reply]>(script, collection, [limits, ...args], ...more);
      // The server may have been emptied since the collection was listed.
      if (isNew) await this.#list(id);
      return reply;
    } catch (error) {
      this.#lastRefused = this.#keyOf(collection);
      throw this.#afterFailover(error);
    }
  }

  /** Sweeps and backups find a collection by the catalog, so it is listed before it is written. */
  #list(id: string): Promise<unknown> {
    const listed = this.#link.send(async (client) => {
      // A full server refuses SADD even of a member that it has, and removals must go on.
      if (await client.sismember(`${this.#prefix}catalog`, id)) return;
      await client.set(`${this.#prefix}format`, FORMAT, "NX");
      await client.sadd(`${this.#prefix}catalog`, id);
    });
    this.#listed.set(id, listed);
    listed.catch(() => this.#listed.delete(id));
    return listed;
  }
}
