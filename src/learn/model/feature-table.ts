import { SLOTS } from "./features.js";

/** What a new lesson adds to a count. An older one adds less, by `half_life`. */
export const FULL_STRENGTH = 4;
export const RAREST = 255;

type Totals = Readonly<Record<"spam" | "ham", number>>;

/** Both learners' numbers for each feature slot, side by side, so that a feature costs one cache miss. */
export class FeatureTable {
  readonly #buffer = new ArrayBuffer(8 * SLOTS);
  /** The linear learner's weight is at 2 × slot. */
  readonly weights = new Float32Array(this.#buffer);
  /** The spam count is at 4 × slot + 2, and the ham count follows it. */
  readonly counts = new Uint16Array(this.#buffer);
  /** The summed strength of all lessons of each kind. */
  readonly totals = { spam: 0, ham: 0 };
  /** From 0 to `RAREST`. It stays as it was at the fit, so that a lesson can be subtracted exactly. */
  readonly rarities = new Uint8Array(SLOTS).fill(RAREST);

  setRarities(): void {
    const { counts, rarities } = this;
    const byCount = raritiesByCount(this.totals);
    for (let slot = 0; slot < SLOTS; slot++) {
      rarities[slot] = byCount[(counts[4 * slot + 2] as number) + (counts[4 * slot + 3] as number)] ?? 0;
    }
  }

  /** Each slot gets what `sources[slot]` held. */
  rearrange(sources: Int32Array): void {
    const halves = new Int32Array(this.#buffer);
    const [oldHalves, oldRarities] = [halves.slice(), this.rarities.slice()];
    for (let slot = 0; slot < SLOTS; slot++) {
      const source = sources[slot] as number;
      halves[2 * slot] = oldHalves[2 * source] as number;
      halves[2 * slot + 1] = oldHalves[2 * source + 1] as number;
      this.rarities[slot] = oldRarities[source] as number;
    }
  }

  /** A bit for each slot, then the slots that are in use. */
  encode(): Buffer {
    const { weights, counts } = this;
    const bytes = Buffer.alloc(SLOTS / 8 + 8 * SLOTS);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    let offset = SLOTS / 8;
    for (let slot = 0; slot < SLOTS; slot++) {
      if (!(weights[2 * slot] || counts[4 * slot + 2] || counts[4 * slot + 3])) continue;
      bytes[slot >> 3] = (bytes[slot >> 3] as number) | (1 << (slot & 7));
      view.setFloat32(offset, weights[2 * slot] as number, true);
      view.setUint16(offset + 4, counts[4 * slot + 2] as number, true);
      view.setUint16(offset + 6, counts[4 * slot + 3] as number, true);
      offset += 8;
    }
    return bytes.subarray(0, offset);
  }

  /** Overwrites in place, so that a worker never holds two models. The first format had no rarities. */
  decode(bytes: Buffer, totals: Totals, hasRarities: boolean): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.counts.fill(0);
    this.rarities.fill(RAREST);
    Object.assign(this.totals, totals);
    const byCount = hasRarities ? raritiesByCount(totals) : undefined;
    let offset = SLOTS / 8;
    for (let first = 0; first < SLOTS; first += 32) offset = this.#decodeSlots(view, first, offset, byCount);
  }

  /** Those in use among 32 slots. Returns where the next are. */
  #decodeSlots(view: DataView, first: number, start: number, byCount: Uint8Array | undefined): number {
    const { weights, counts, rarities } = this;
    let offset = start;
    for (let bits = view.getInt32(first / 8, true); bits !== 0; bits &= bits - 1, offset += 8) {
      const slot = first + 31 - Math.clz32(bits & -bits);
      const spam = view.getUint16(offset + 4, true);
      const ham = view.getUint16(offset + 6, true);
      weights[2 * slot] = view.getFloat32(offset, true);
      counts[4 * slot + 2] = spam;
      counts[4 * slot + 3] = ham;
      if (byCount) rarities[slot] = byCount[spam + ham] ?? 0;
    }
    return offset;
  }
}

/** The square of the inverse document frequency: what most mail has, such as HTML or English, says little of its kind. */
function raritiesByCount({ spam, ham }: Totals): Uint8Array {
  const all = spam + ham;
  const surprise = (count: number): number => Math.log((all + 2 * FULL_STRENGTH) / (count + FULL_STRENGTH));
  const greatest = surprise(0);
  return new Uint8Array(all + 1).map((_, count) => Math.round(RAREST * (surprise(count) / greatest) ** 2));
}
