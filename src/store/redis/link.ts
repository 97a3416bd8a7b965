import { Cluster, type Redis } from "ioredis";
import { Stale } from "../backend.js";
import type { Client } from "./connect.js";
import { explain } from "./faults.js";
import { SCRIPTS, type ScriptName } from "./scripts.js";

export type Argument = string | number | Buffer;

const TICKS_PER_TIMEOUT = 4;
/** A server is silent while it stores a big value. It does so at no less than this rate. */
const BYTES_PER_MS = 20_000;

/**
 * A connection whose commands fail once a server has been silent for the timeout. ioredis's own timeouts would also
 * end a long transfer, and blame the server for the time that this process was busy.
 */
export class Link {
  readonly #client: Client;
  readonly #location: string;
  readonly #tickMs: number;
  readonly #waiting = new Set<(error: unknown) => void>();
  readonly #silence = new Map<Redis, { progress: string; ticks: number }>();
  #bytesInFlight = 0;
  #watch: NodeJS.Timeout | undefined;

  constructor(client: Client, location: string, timeoutMs: number) {
    this.#client = client;
    this.#location = location;
    this.#tickMs = timeoutMs / TICKS_PER_TIMEOUT;
    for (const [name, lua] of Object.entries(SCRIPTS)) client.defineCommand(`postern_${name}`, { lua });
    // While a command waits, the watch keeps the process alive.
    const release = (node: Redis): void => {
      node.stream?.unref();
      node.on("connect", () => node.stream.unref());
    };
    if (client instanceof Cluster) client.on("+node", release).nodes().forEach(release);
    else release(client);
  }

  masters(): Redis[] {
    return this.#client instanceof Cluster ? this.#client.nodes("master") : [this.#client];
  }

  script<Reply>(name: ScriptName, keys: readonly string[], args: readonly Argument[]): Promise<Reply> {
    type Defined = Record<string, (...args: Argument[]) => Promise<Reply>>;
    const bytes = args.reduce<number>((sum, arg) => sum + (typeof arg === "object" ? arg.length : 0), 0);
    const command = `postern_${name}Buffer`;
    return this.send(
      (client) => (client as unknown as Defined)[command]?.(keys.length, ...keys, ...args) as Promise<Reply>,
      bytes,
    );
  }

  async send<Reply>(command: (client: Client) => Promise<Reply>, bytes = 0): Promise<Reply> {
    if (this.#client.status !== "ready") throw new Stale(explain("connection closed", this.#location).message);
    let giveUp = (_error: unknown): void => {};
    this.#bytesInFlight += bytes;
    this.#watch ??= setInterval(() => this.#look(), this.#tickMs);
    try {
      return await new Promise((resolve, reject) => {
        giveUp = reject;
        this.#waiting.add(reject);
        command(this.#client).then(resolve, reject);
      });
    } catch (error) {
      throw explain(error, this.#location);
    } finally {
      this.#bytesInFlight -= bytes;
      this.#waiting.delete(giveUp);
      if (this.#waiting.size === 0) this.#rest();
    }
  }

  close(reason = "connection closed"): void {
    for (const giveUp of this.#waiting) giveUp(new Error(reason));
    this.#client.disconnect();
  }

  #rest(): void {
    clearInterval(this.#watch);
    this.#watch = undefined;
    this.#silence.clear();
  }

  #look(): void {
    const patience = TICKS_PER_TIMEOUT + Math.floor(this.#bytesInFlight / BYTES_PER_MS / this.#tickMs);
    for (const node of this.masters()) {
      const isAsked = node.status.startsWith("connect") || node.commandQueue.length > 0;
      // The bytes of a write in progress show only in the handle, where Node's own socket timeout reads them too.
      const stream = node.stream as (Redis["stream"] & { _handle?: { writeQueueSize?: number } }) | undefined;
      const progress = `${stream?.bytesRead} ${stream?._handle?.writeQueueSize}`;
      const before = this.#silence.get(node);
      const ticks = !isAsked ? 0 : before?.progress === progress ? before.ticks + 1 : 1;
      this.#silence.set(node, { progress, ticks });
      if (ticks >= patience) this.close("no answer");
    }
  }
}
