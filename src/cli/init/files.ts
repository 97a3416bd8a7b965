// What `init` writes. Whatever exists is left as it is.

import { randomBytes } from "node:crypto";
import { existsSync, lchownSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readPrivateKey } from "../../auth/signing/key-file.js";
import { type Account, createKeyFile } from "../../auth/signing/keygen.js";
import { ADVISED_RSA_BITS, loadSigning } from "../../auth/signing/keys.js";
import type { SigningKey } from "../../auth/signing/settings.js";
import { loadConfig } from "../../config/load.js";
import { isMissing } from "../../config/ucl/files.js";
import { isWithin } from "../../mail/domains.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { makeStateDir } from "../../store/owner.js";
import { isRoot, refusePlantedLink } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { SRS_FILE } from "../smtpd-conf/statements.js";

const SELECTOR = "s1";
const SYSTEM_FOLDER = /^(\/usr\/local|\/usr\/pkg)?\/etc\//;

interface InitFiles {
  readonly file: string;
  readonly domains: readonly string[];
  readonly owner: Account;
}

export interface Site {
  readonly config: Config;
  readonly stateDir: string;
  /** For smtpd.conf to include. */
  readonly srsFile: string;
  /** Those that sign for the domains that were named. */
  readonly keys: readonly SigningKey[];
  /** What was written and what was kept, a line each. */
  readonly report: readonly string[];
  /** Lines that a configuration which was there already lacks. */
  readonly additions: readonly string[];
}

export function makeFiles({ file, domains, owner }: InitFiles): Site {
  const report: string[] = [];
  const make = (path: string, what: string, write: () => void): void => {
    const isNew = isMissing(path);
    if (isNew) write();
    report.push(`${isNew ? "Made" : "Kept"} ${path}, ${what}.`);
  };
  const makeKey = (domain: string): SigningKey => {
    const path = join(dirname(file), keyName(domain));
    make(path, `the DKIM key of ${domain}`, () => {
      createKeyFile({ path, type: "rsa", bits: ADVISED_RSA_BITS, owner: isRoot() ? owner : undefined });
    });
    return { ...readPrivateKey(path), domain, selector: SELECTOR };
  };

  const isNew = isMissing(file);
  if (isNew) writing(file, () => mkdirOpen(dirname(file)));
  // The keys come first: a configuration that names a missing key would keep smtpd from starting.
  const fresh = isNew ? domains.map(makeKey) : [];
  make(file, "the configuration", () => writeNewFile(file, template(file, domains)));
  const config = loadConfig(file, configSchema).values;
  const { keys: configured } = loadSigning(config.dkim_signing);
  const unsigned = domains.filter((domain) => !configured.some((key) => isWithin(domain, key.domain)));
  const kept = isNew ? [] : configured.filter((key) => domains.some((domain) => isWithin(domain, key.domain)));
  const keys = [...fresh, ...kept, ...unsigned.map(makeKey)];
  const stateDir = config.state_dir;
  make(stateDir, `the state folder of ${owner.name}`, () => writing(stateDir, () => makeStateDir(stateDir, owner)));
  const srsFile = join(dirname(file), SRS_FILE);
  make(srsFile, "smtpd's key for the senders of forwarded mail", () => writeSrsKey(srsFile));

  const unnamed = domains.filter((domain) => !config.domains.includes(domain));
  const additions = [
    ...(unnamed.length > 0 ? [domainsLine(unnamed)] : []),
    ...unsigned.map((domain) => `dkim_signing { domain { ${keyLine(domain)} } }`),
  ];
  return { config, stateDir, srsFile, keys, report, additions };
}

/** smtpd reads it as root, so nobody else need. */
function writeSrsKey(path: string): void {
  const text = `# Keep this secret: it lets a bounce pass through this host.\nsrs key "${randomBytes(24).toString("hex")}"\n`;
  writing(path, () => writeFileSync(path, text, { flag: "wx", mode: 0o600 }));
}

const keyName = (domain: string): string => `dkim/${domain}.${SELECTOR}.key`;

const keyLine = (domain: string): string => `"${domain}" { selector = "${SELECTOR}"; path = "${keyName(domain)}"; }`;

const domainsLine = (domains: readonly string[]): string =>
  `domains = [${domains.map((name) => `"${name}"`).join(", ")}];`;

function template(file: string, domains: readonly string[]): string {
  return `# Postern's configuration: see postern.conf(5). Paths are relative to this file.
# After a change, run "postern reload". "postern check --print" shows every setting in force.

${domainsLine(domains)}
state_dir = "${SYSTEM_FOLDER.test(file) ? configSchema.parse({}).state_dir : "state"}";

# Mail is marked as junk from 6 points, and refused from 15.
#actions { add_header = 6; reject = 15; }
# To watch before you trust it: what would be refused is only marked.
#observe_only = true;

dkim_signing {
  domain {
${domains.map((domain) => `    ${keyLine(domain)}`).join("\n")}
  }
}
`;
}

/** Never overwrites. With `reader`, only root and that user's group may read the file. */
export function writeNewFile(path: string, text: string, reader?: Account): void {
  writing(path, () => {
    mkdirOpen(dirname(path));
    writeFileSync(path, text, { flag: "wx", mode: reader ? (isRoot() ? 0o640 : 0o600) : 0o644 });
    if (reader && isRoot()) lchownSync(path, 0, reader.gid);
  });
}

function mkdirOpen(folder: string): void {
  if (!existsSync(folder)) mkdirSync(folder, { recursive: true, mode: 0o755 });
}

function writing(path: string, write: () => void): void {
  // Root's umask is often 077, which would shut the filter out.
  const umask = process.umask(0o022);
  try {
    refusePlantedLink(path);
    write();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EEXIST") throw new Error(`${path} exists, and is left as it is. Name another file.`);
    const reason =
      code === "EACCES"
        ? "permission denied. Run this as root, or name a file in a folder of your own with -c."
        : reasonOf(error);
    throw new Error(`cannot write ${path}: ${reason}`);
  } finally {
    process.umask(umask);
  }
}
