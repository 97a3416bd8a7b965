// Changes single values in an operator's files, and no other byte.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { decodeText, editUndecoded } from "../util/decode.js";
import { refusePlantedLink } from "../util/privileges.js";
import { replaceFile } from "../util/replace-file.js";
import type { UclScalar } from "./ucl/tree.js";

export interface ValueEdit {
  readonly scalar: UclScalar;
  /** The whole new value. */
  readonly text: string;
  /** If the value is written with this ending, only that is replaced, so that a variable or a relative path stays. */
  readonly ending?: readonly [old: string, replacement: string];
}

const VISIBLE_ASCII = /[!-~]/g;

/** Makes the edits, and takes them back if `verify` then throws. */
export async function editValues(edits: readonly ValueEdit[], verify: () => void): Promise<void> {
  const fileOf = ({ scalar }: ValueEdit): string => realpathSync(scalar.origin.file);
  for (const { scalar } of edits) refusePlantedLink(scalar.origin.file);
  const changes = [...new Set(edits.map(fileOf))].map((file) => {
    const before = readFileSync(file);
    const own = edits.filter((edit) => fileOf(edit) === file);
    return { file, access: statSync(file), before, after: withEdits(before, own) };
  });
  const done: typeof changes = [];
  try {
    for (const change of changes) {
      await replaceFile(change.file, change.after, change.access);
      done.push(change);
    }
    verify();
  } catch (error) {
    for (const { file, before, access } of done) await replaceFile(file, before, access);
    throw error;
  }
}

function withEdits(bytes: Buffer, edits: readonly ValueEdit[]): Buffer {
  // A file that is included twice gives the same value twice.
  const byStart = new Map(edits.map((edit) => [edit.scalar.span[0], edit]));
  return [...byStart].sort(([a], [b]) => b - a).reduce((edited, [, edit]) => withEdit(edited, edit), bytes);
}

function withEdit(bytes: Buffer, edit: ValueEdit): Buffer {
  const text = decodeText(bytes);
  const [start, end] = edit.scalar.span;
  const [from, replacement] = replacementIn(text.slice(start, end), edit);
  // Decoding moves characters, but neither adds nor drops a visible ASCII one. Their count finds the place.
  const countBefore = (offset: number): number => text.slice(0, offset).match(VISIBLE_ASCII)?.length ?? 0;
  const edited = editUndecoded(bytes, (units, spell) => {
    const places = Array.from(units.matchAll(VISIBLE_ASCII), ({ index }) => index);
    const [first = 0, last = 0] = [places[countBefore(start + from)], places[countBefore(end) - 1]];
    return units.slice(0, first) + spell(replacement) + units.slice(last + 1);
  });
  if (decodeText(edited) === text.slice(0, start + from) + replacement + text.slice(end)) return edited;
  throw new Error(`a value in ${edit.scalar.origin.file} cannot be changed safely`);
}

/** From where on the written value is replaced, and by what. */
function replacementIn(written: string, { text, ending }: ValueEdit): [from: number, replacement: string] {
  const quote = /["']$/.exec(written)?.[0] ?? "";
  if (ending && /^[!-~]/.test(ending[0]) && written.endsWith(ending[0] + quote)) {
    return [written.length - ending[0].length - quote.length, ending[1] + quote];
  }
  return [0, JSON.stringify(text).replaceAll("$", "\\u0024")];
}
