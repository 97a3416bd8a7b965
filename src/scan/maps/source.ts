// What file and HTTP maps share: checking a new version before it replaces the old.
import type { Log } from "../../util/log.js";
import { reasonOf } from "../../util/reason.js";
import type { MapFormat } from "./line.js";
import { type Reading, readMap } from "./read.js";
import type { Table } from "./table.js";

/** Big public lists always have some faulty lines. In a list of under a hundred, one is too many. */
const MAX_FAULTY_SHARE = 0.01;

export interface SourceOptions extends MapFormat {
  readonly maxBytes: number;
  readonly log: Log;
}

/** The current table of one file or URL. */
export class Source {
  table: Table | undefined;
  /** Of a file: takes up a new version, if there is one. Never rejects. */
  takeChange: (() => Promise<void>) | undefined;
  readonly #name: string;
  readonly #options: SourceOptions;
  #lastWarning = "";

  /** `name` goes into the log. */
  constructor(name: string, options: SourceOptions) {
    this.#name = name;
    this.#options = options;
  }

  read(bytes: Buffer): Promise<Reading> {
    return readMap(this.#options, this.#name, bytes, this.#options.maxBytes);
  }

  /** Puts a new version in force, or throws why not. */
  async update(bytes: Buffer): Promise<void> {
    const { table, faults, faultyShare } = await this.read(bytes);
    if (faultyShare > MAX_FAULTY_SHARE) throw new Error(faults);
    if (table.size() === 0 && this.table?.size() && !bytes.includes("#")) {
      throw new Error("it is empty. To empty a map on purpose, leave a # comment in it");
    }
    this.table = table;
    this.#lastWarning = "";
    this.#options.log.info(`map ${this.#name}: ${table.size()} entries`);
    if (faults) this.#options.log.warn(`lines left out: ${faults}`);
  }

  /** Logs a warning, but not the same one twice in a row. */
  fail(error: unknown): void {
    const outcome = this.table ? "keeps its last good copy" : "is empty for now";
    const warning = `map ${this.#name} ${outcome}: ${reasonOf(error)}`;
    if (warning !== this.#lastWarning) this.#options.log.warn(warning);
    this.#lastWarning = warning;
  }
}
