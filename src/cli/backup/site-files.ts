// Finds the files that a configuration needs.
import { readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { LoadedConfig } from "../../config/load.js";
import { isMissing } from "../../config/ucl/files.js";
import { filesAt } from "../../scan/rules/spamassassin/files.js";
import { mapFilesOf } from "../../settings/check.js";
import type { Config } from "../../settings/schema.js";
import { decodeText } from "../../util/decode.js";
import { asRoot } from "../../util/privileges.js";
import { readRotations, rotationFileOf } from "../dkim/rotation-file.js";
import { SRS_FILE } from "../smtpd-conf/statements.js";

type Loaded = LoadedConfig<Config>;

const RELATIVE_IMPORT = /\b(?:from|import|require|URL)\s*\(?\s*["'](\.\.?\/[^"'\n]+)["']/g;
const RULES_INCLUDE = /^[ \t]*include[ \t]+([^#\n]*[^#\s])/gim;

export interface SiteFiles {
  /** The configuration, with its includes. */
  readonly configs: readonly string[];
  readonly others: readonly string[];
  /** Why some file may be lacking. */
  readonly problems: readonly string[];
}

const isFile = (path: string): boolean => !isMissing(path) && statSync(path).isFile();

export async function siteFilesOf(config: Loaded): Promise<SiteFiles> {
  const { files: maps, errors } = await mapFilesOf(config);
  // Building the rules may have made us the store's owner.
  return asRoot(() => {
    const { plugins, spamassassin, dkim_signing } = config.values;
    const rotations = config.file ? readRotations(config.file) : [];
    const keys = Object.values(dkim_signing.domain).flatMap(({ path, selectors = [] }) =>
      [path ?? [], selectors.map((key) => key.path)].flat(),
    );
    const modules = Object.values(plugins).map(({ path }) => path);
    const named = config.writtenValues().flatMap(({ key, scalar, fullPath }) => {
      // A plugin's option may name a file of its own.
      if (key[0] === "plugins" && /^\.{0,2}\/\P{Cc}+$/u.test(scalar.text))
        return resolve(dirname(scalar.origin.file), scalar.text);
      return key[0] === "logging" ? [] : (fullPath ?? []);
    });
    const others = [
      ...named,
      ...maps,
      // `init` writes it for smtpd. Without it, bounces of forwarded mail are refused.
      ...(config.file ? [join(dirname(config.file), SRS_FILE)] : []),
      ...rotations.filter(({ isRetired }) => !isRetired).flatMap(({ old, next }) => [old.path, next.path]),
      ...following(modules, RELATIVE_IMPORT, (path) => [path, `${path}.js`]),
      // It says whether a .js file is a module.
      ...modules.map((path) => join(dirname(path), "package.json")),
      ...following(spamassassin.ruleset.flatMap(ruleFilesAt), RULES_INCLUDE, ruleFilesAt),
    ];
    const configs = [...config.files, ...(config.file ? [rotationFileOf(config.file)] : [])].filter(isFile);
    return {
      configs,
      others: [...new Set(others)].filter((path) => isFile(path) && !configs.includes(path)),
      problems: [...keys.filter(isMissing).map((path) => `the DKIM key ${path} does not exist.`), ...errors],
    };
  });
}

function ruleFilesAt(path: string): string[] {
  return /[*?[]/.test(path) || !isMissing(path) ? filesAt(path) : [];
}

/** The files, and all that they refer to. */
function following(files: readonly string[], reference: RegExp, expand: (path: string) => string[]): string[] {
  const found = new Set(files.filter(isFile));
  for (const file of found) {
    for (const [, name = ""] of decodeText(readFileSync(file)).matchAll(reference)) {
      for (const path of expand(resolve(dirname(file), name)).filter(isFile)) found.add(path);
    }
  }
  return [...found];
}
