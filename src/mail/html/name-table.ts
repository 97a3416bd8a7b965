const ASCII = 128;

/** Finds ASCII names where they stand in a text, in any letter case, without making a string of each. */
export class NameTable<Value> {
  readonly #byName: ReadonlyMap<string, Value>;
  /** A trie: for each node and character the next node, or 0. */
  readonly #next: Uint16Array;
  readonly #values: (Value | undefined)[] = [undefined];

  constructor(byName: ReadonlyMap<string, Value>) {
    this.#byName = byName;
    this.#next = new Uint16Array(ASCII * ([...byName.keys()].join("").length + 1));
    for (const [name, value] of byName) {
      const capitals = name.toUpperCase();
      let node = 0;
      for (let index = 0; index < name.length; index++) {
        const row = node * ASCII;
        node = this.#next[row + name.charCodeAt(index)] || this.#values.push(undefined) - 1;
        this.#next[row + name.charCodeAt(index)] = this.#next[row + capitals.charCodeAt(index)] = node;
      }
      this.#values[node] = value;
    }
  }

  find(text: string, start: number, end: number): Value | undefined {
    let node = 0;
    for (let position = start; position < end; position++) {
      const code = text.charCodeAt(position);
      // The Kelvin sign is a capital "k".
      if (code >= ASCII) return this.#byName.get(text.slice(start, end).toLowerCase());
      node = this.#next[node * ASCII + code] as number;
      if (node === 0) return undefined;
    }
    return this.#values[node];
  }
}
