import type { Origin } from "../../config/error.js";
import { type Repeats, type UclValue, valuesInForce } from "../../config/ucl/tree.js";

/** A key in rspamd's files, with all the values in force for it. */
export class Setting {
  readonly path: readonly string[];
  readonly #values: Repeats;

  constructor(path: readonly string[], values: Repeats) {
    this.path = path;
    this.#values = values;
  }

  /** As it is written. */
  get name(): string {
    return this.path.at(-1) ?? "";
  }

  /** In our spelling: rspamd takes "add header" for add_header. */
  get key(): string {
    return this.name.toLowerCase().replace(/[ -]/g, "_");
  }

  get origin(): Origin {
    return this.#last.origin;
  }

  get isSection(): boolean {
    return this.#last.kind === "section";
  }

  get children(): Setting[] {
    const entries = this.#values.flatMap((value) => (value.kind === "section" ? value.entries : []));
    return Array.from(
      valuesInForce(entries, ({ key }) => key),
      ([key, values]) => new Setting([...this.path, key], values),
    );
  }

  /** The members of a list, the values of a repeated key, or the one value. */
  get items(): Setting[] {
    const values = this.#values.flatMap((value) => (value.kind === "array" ? value.items : [value]));
    return values.map((value) => new Setting(this.path, [value]));
  }

  /** Empty unless the value is a single one. */
  get text(): string {
    return this.#last.kind === "scalar" ? this.#last.text.trim() : "";
  }

  get isOn(): boolean {
    return /^(true|yes|on)$/i.test(this.text);
  }

  /** As data for our configuration. A number keeps its unit. */
  get value(): unknown {
    const last = this.#last;
    if (last.kind === "section") return Object.fromEntries(this.children.map(({ name, value }) => [name, value]));
    if (last.kind === "array" || this.#values.length > 1) return this.items.map(({ value }) => value);
    return typeof last.value === "number" && String(last.value) !== last.text.replace(/\.0+$/, "")
      ? last.text
      : last.value;
  }

  child(key: string): Setting | undefined {
    return this.children.findLast((child) => child.key === key);
  }

  get #last(): UclValue {
    return this.#values.at(-1) as UclValue;
  }
}
