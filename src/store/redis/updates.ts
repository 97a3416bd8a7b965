import { createHash, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Change, Stored } from "../backend.js";
import { StoreUnavailable } from "../store.js";
import type { Argument } from "./link.js";

const MAX_ATTEMPTS = 1000;
const MAX_PAUSE_MS = 5;

/** One key at the server. */
export interface Cell {
  read(): Promise<Buffer | undefined>;
  /** Runs the script "swap". */
  swap(args: readonly Argument[]): Promise<[outcome: Buffer, current?: Buffer | null]>;
}

interface Round {
  readonly changes: Change[];
  readonly done: Promise<void>;
}

/** Compare-and-swap. Changes to a key that is being changed go together in the next swap, and do not race each other. */
export class Updates {
  readonly #caller = randomUUID();
  readonly #gathering = new Map<string, Round>();
  readonly #latest = new Map<string, Promise<void>>();

  run(id: string, cell: Cell, change: Change): Promise<void> {
    const round = this.#gathering.get(id) ?? this.#startRound(id, cell);
    round.changes.push(change);
    return round.done;
  }

  #startRound(id: string, cell: Cell): Round {
    const changes: Change[] = [];
    const done = Promise.resolve(this.#latest.get(id))
      .finally(() => this.#gathering.delete(id))
      .then(() => this.#apply(cell, changes))
      .finally(() => this.#latest.get(id) === done && this.#latest.delete(id)) as Promise<void>;
    this.#latest.set(id, done);
    this.#gathering.set(id, { changes, done });
    return { changes, done };
  }

  async #apply(cell: Cell, changes: readonly Change[]): Promise<void> {
    let old = await cell.read();
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const expected = old ? createHash("sha1").update(old).digest("hex") : "";
      const next = fold(old, changes);
      if (next === undefined && attempt === 0) return;
      const action = next ? ["set", next.value, next.ttl ?? ""] : [next === null ? "remove" : "keep"];
      const [outcome, current] = await cell.swap([this.#caller, expected, ...action]);
      if (String(outcome) === "done") return;
      if (String(outcome) === "changed") old = current ?? undefined;
      else await sleep(Math.random() * MAX_PAUSE_MS);
    }
    throw new StoreUnavailable("other hosts keep changing the same entry in Redis");
  }
}

function fold(old: Buffer | undefined, changes: readonly Change[]): Stored | null | undefined {
  let result: Stored | null | undefined;
  for (const change of changes) {
    const current = result === undefined ? old : result?.ttl === 0 ? undefined : result?.value;
    // A copy, since a change may write into what it is given and this may run again.
    const next = change(current && Buffer.from(current));
    if (next !== undefined) result = next;
  }
  return result;
}
