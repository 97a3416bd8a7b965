// The keys as the configuration names them, and how a rotation replaces one there.

import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { readPrivateKey } from "../../auth/signing/key-file.js";
import { createKeyFile } from "../../auth/signing/keygen.js";
import { ADVISED_RSA_BITS, MAX_RSA_BITS } from "../../auth/signing/keys.js";
import type { PrivateKey } from "../../auth/signing/settings.js";
import { editValues } from "../../config/edit.js";
import { formatOrigin } from "../../config/error.js";
import { type LoadedConfig, loadConfig } from "../../config/load.js";
import type { UclScalar } from "../../config/ucl/tree.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { ownerOf, smtpdUser } from "../../store/owner.js";
import { dayOf } from "../../util/day.js";
import { isRoot, type User } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { firstUnreadable } from "../doctor/host.js";
import type { KeyName, Rotation } from "./rotation-file.js";

type Loaded = LoadedConfig<Config>;

export interface ConfiguredKey extends KeyName {
  readonly domain: string;
  readonly written: { readonly selector: UclScalar; readonly path: UclScalar };
}

export function configuredKeys(config: Loaded): ConfiguredKey[] {
  const values = config.writtenValues().filter(({ key }) => key[0] === "dkim_signing" && key[1] === "domain");
  return values.flatMap(({ key, scalar, fullPath }) => {
    const selectorKey = [...key.slice(0, -1), "selector"];
    const selector = values.find((other) => isDeepStrictEqual(other.key, selectorKey))?.scalar;
    if (!fullPath || !selector) return [];
    return {
      domain: key[2] ?? "",
      selector: selector.text.trim(),
      path: fullPath,
      written: { selector, path: scalar },
    };
  });
}

/** Domains that include the same file share its lines, so they can change only together. */
export function sharingLines(key: ConfiguredKey, all: readonly ConfiguredKey[]): ConfiguredKey[] {
  const placesOf = ({ written }: ConfiguredKey): string[] =>
    Object.values(written).map(({ origin, span }) => `${realpathSync(origin.file)}:${span[0]}`);
  const group = new Set([key]);
  for (const member of group) {
    const places = placesOf(member);
    for (const other of all) if (placesOf(other).some((place) => places.includes(place))) group.add(other);
  }
  return [...group];
}

/** Whom root takes the filter to run as. */
function filterUser({ values }: Loaded): User | undefined {
  if (!isRoot()) return undefined;
  return existsSync(values.state_dir) ? ownerOf(values.state_dir) : smtpdUser();
}

/** Makes a key of the old one's kind, beside it and for the same readers. */
export function createSuccessor(old: ConfiguredKey, config: Loaded, taken: readonly string[]): KeyName {
  const { type, bits = 0 } = kindOf(old.path);
  const stem = `${type === "rsa" ? "s" : "e"}${dayOf(new Date()).replaceAll("-", "")}`;
  const pathOf = (selector: string): string => join(dirname(old.path), `${old.domain}.${selector}.key`);
  let selector = stem;
  for (let count = 2; taken.includes(selector) || existsSync(pathOf(selector)); count++) selector = `${stem}-${count}`;

  const stats = statSync(old.path, { throwIfNoEntry: false });
  const isPrivate = stats !== undefined && (stats.mode & 0o004) === 0;
  createKeyFile({
    path: pathOf(selector),
    type,
    bits: Math.min(Math.max(bits, ADVISED_RSA_BITS), MAX_RSA_BITS),
    owner: isPrivate && isRoot() ? stats : filterUser(config),
    mode: isPrivate ? stats.mode & 0o640 : 0o600,
  });
  return { selector, path: pathOf(selector) };
}

function kindOf(path: string): Pick<PrivateKey, "type" | "bits"> {
  // A key that was lost is replaced too.
  return existsSync(path) ? readPrivateKey(path) : { type: "rsa", bits: ADVISED_RSA_BITS };
}

/** With a key that it cannot read, the filter would hold back the domain's mail. */
export function checkReadable({ old, next }: Rotation, config: Loaded): void {
  const user = filterUser(config);
  if (!user) return;
  const obstacleTo = (path: string): string | undefined => firstUnreadable(path, { ...user, name: "" });
  const obstacle = obstacleTo(next.path);
  const [before, now] = [old, next].map(({ path }) => statSync(path, { throwIfNoEntry: false }));
  // smtpd.conf may give the filter another user or group than we can see here.
  const isLikeOld = before && before.uid === now?.uid && before.gid === now.gid && obstacleTo(old.path);
  if (!obstacle || isLikeOld) return;
  throw new Error(
    `not switched, as the filter's user (id ${user.uid}) cannot read ${obstacle}. Let that user read it.`,
  );
}

/** Writes `next` in the place of each of `keys`, and proves that nothing else has changed. */
export async function replaceKeys(keys: readonly ConfiguredKey[], next: KeyName, config: Loaded): Promise<void> {
  const edits = keys.flatMap(({ selector, path, written }) => [
    { scalar: written.selector, text: next.selector, ending: [selector, next.selector] as const },
    {
      scalar: written.path,
      text: next.path,
      ending: dirname(path) === dirname(next.path) ? ([basename(path), basename(next.path)] as const) : undefined,
    },
  ]);
  const expected = config.writtenValues().map(({ key, scalar, fullPath }) => {
    return [key, edits.find((edit) => edit.scalar === scalar)?.text ?? fullPath ?? scalar.text];
  });
  try {
    await editValues(edits, () => {
      const found = loadConfig(config.file, configSchema).writtenValues();
      const values = found.map(({ key, scalar, fullPath }) => [key, fullPath ?? scalar.text]);
      if (!isDeepStrictEqual(values, expected)) throw new Error("other values would change too");
    });
  } catch (error) {
    const places = new Set(edits.map(({ scalar }) => formatOrigin(scalar.origin)));
    throw new Error(
      `DNS has the new key, but the configuration could not be changed (${reasonOf(error)}). At ${[...places].join(" and ")}, ` +
        `write selector = "${next.selector}"; path = ${JSON.stringify(next.path)}; and run this again.`,
    );
  }
}
