// A cache of the fitted model; safe to delete. A version that fits or stores models differently raises FORMAT and fits
// again, while hosts that are not yet upgraded keep theirs.
import { randomUUID } from "node:crypto";
import { type JsonTable, jsonTable } from "../../store/json.js";
import type { Store, Table } from "../../store/store.js";
import type { Counts } from "../lessons/lesson-store.js";
import type { FeatureSettings } from "./features.js";
import type { Model } from "./model.js";

const FORMAT = 2;
const [MODEL_KEY, INFO_KEY, LOCK_KEY] = [`model-${FORMAT}`, `label-${FORMAT}`, `turn-${FORMAT}`];
/** A model of the first format serves until the first fit after an upgrade. */
const [FIRST_MODEL_KEY, FIRST_INFO_KEY] = ["model-1", "label-1"];
const POSITION_BYTES = 8;

/** Describes the cached model. It is stored apart, because busy workers read it every second. */
interface ModelInfo {
  readonly version: string;
  /** The model holds the changes up to this one. */
  readonly position: number;
  readonly counts: Counts;
  readonly settings: FeatureSettings;
  readonly refusalObstacle: string | undefined;
}

export class ModelCache {
  readonly #table: Table;
  readonly #infos: JsonTable<ModelInfo>;

  constructor(store: Store) {
    this.#table = store.table("models");
    this.#infos = jsonTable(this.#table);
  }

  info(): Promise<ModelInfo | undefined> {
    return this.#infos.get(INFO_KEY);
  }

  /** Of the model that `get` returns. */
  async version(): Promise<string | undefined> {
    const [info, first] = await this.#infos.getMany([INFO_KEY, FIRST_INFO_KEY]);
    return (info ?? first)?.version;
  }

  async get(): Promise<{ position: number; encoded: Buffer } | undefined> {
    const bytes = (await this.#table.get(MODEL_KEY)) ?? (await this.#table.get(FIRST_MODEL_KEY));
    return bytes && { position: bytes.readDoubleLE(0), encoded: bytes.subarray(POSITION_BYTES) };
  }

  /** If two fits overlap and the older one is written last, nothing is lost: readers replay the changes after it. */
  async put(model: Model, position: number): Promise<void> {
    const value = Buffer.concat([Buffer.alloc(POSITION_BYTES), model.encode()]);
    value.writeDoubleLE(position);
    await this.#table.put(MODEL_KEY, { value });
    const { lessonIndex, settings, refusalObstacle } = model;
    const info = { version: randomUUID(), position, counts: lessonIndex.counts, settings, refusalObstacle };
    await this.#infos.put(INFO_KEY, info);
  }

  /** Takes the lock that lets only one of all running filters fit a model. False if another holds it. */
  async tryLock(ttlSeconds: number): Promise<boolean> {
    if (await this.#table.get(LOCK_KEY)) return false;
    let isOurs = false;
    await this.#table.update(LOCK_KEY, (old) => {
      isOurs = old === undefined;
      return isOurs ? { value: Buffer.from("taken"), ttlSeconds } : undefined;
    });
    return isOurs;
  }

  /** Keeps the lock for a pause after a fit. */
  unlockAfter(ttlSeconds: number): Promise<void> {
    return this.#table.put(LOCK_KEY, { value: Buffer.from("resting"), ttlSeconds });
  }
}
