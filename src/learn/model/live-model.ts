import { type Store, StoreUnavailable } from "../../store/store.js";
import type { Log } from "../../util/log.js";
import { reasonOf, reasonWithStack } from "../../util/reason.js";
import { MAX_FOLLOWED } from "../lessons/backlog.js";
import { type Change, LessonStore } from "../lessons/lesson-store.js";
import type { FeatureSettings } from "./features.js";
import { Model } from "./model.js";
import { ModelCache } from "./model-cache.js";

const REFRESH_MS = 1000;
/** After this many changes, yield to the event loop so that mail is not held up. */
const BATCH = 50;

/** This process's model: the last fit plus the changes since. It stays in use while the store is down. */
export class LiveModel {
  /** Undefined while nothing is learned. */
  model: Model | undefined;
  /** Why loading has failed, until it first succeeds. */
  loadError: string | undefined;
  readonly #settings: FeatureSettings;
  readonly #lessonStore: LessonStore;
  readonly #cache: ModelCache;
  readonly #log: Log;
  #refreshing: Promise<void> | undefined;
  #refreshedAt: number | undefined;
  #version: string | undefined;
  #position = 0;

  constructor(settings: FeatureSettings, { store, log }: { store: Store; log: Log }) {
    this.#settings = settings;
    this.#lessonStore = new LessonStore(store);
    this.#cache = new ModelCache(store);
    this.#log = log;
  }

  /** Call it when mail comes, and wait if it says so. It looks at the store at most once a second. Never rejects. */
  refresh(): Promise<void> | undefined {
    if (performance.now() - (this.#refreshedAt ?? -Infinity) >= REFRESH_MS) this.#refreshing ??= this.#tryToRefresh();
    return this.#refreshing;
  }

  async #tryToRefresh(): Promise<void> {
    try {
      await this.#catchUp();
      this.loadError = undefined;
    } catch (error) {
      if (this.#refreshedAt === undefined || this.loadError) this.loadError = reasonOf(error);
      // The store logs its own outages.
      if (!(error instanceof StoreUnavailable))
        this.#log.warn(`learning: cannot read the model: ${reasonWithStack(error)}`);
    }
    [this.#refreshing, this.#refreshedAt] = [undefined, performance.now()];
  }

  async #catchUp(): Promise<void> {
    const version = await this.#cache.version();
    const last = await this.#lessonStore.position();
    // A position that goes back means that the store was emptied or restored.
    if (version !== this.#version || (version === undefined && last < this.#position)) await this.#load(version);
    if (last <= this.#position || last - this.#position > MAX_FOLLOWED) return;

    let batch: Change[] = [];
    for await (const change of this.#lessonStore.changesAfter(this.#position)) {
      if (change.number > last) break;
      if (batch.push(change) < BATCH) continue;
      await this.#follow(batch);
      await new Promise(setImmediate);
      batch = [];
    }
    await this.#follow(batch);
    this.#position = last;
  }

  async #load(version: string | undefined): Promise<void> {
    const stored = version === undefined ? undefined : await this.#cache.get();
    const model = stored && (this.model ?? new Model(this.#settings));
    this.#version = version;
    this.#position = stored?.position ?? 0;
    // Unset it while loading: a load that throws leaves it half overwritten.
    this.model = undefined;
    if (stored) model?.load(stored.encoded);
    this.model = model;
  }

  async #follow(changes: readonly Change[]): Promise<void> {
    if (changes.length === 0) return;
    const entries = await this.#lessonStore.getMany(changes.map(({ key }) => key));
    this.model ??= new Model(this.#settings);
    for (const [index, change] of changes.entries()) this.model.follow(change, entries[index]);
  }
}
