// smtpd reads its configuration only at start, but a table's file again when told to. So the lists' addresses are in files.
// They lie beside our configuration and not in state_dir: whoever can write a virtual table can deliver as any user.
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tableAddresses } from "../../lists/addresses.js";
import { createLists, served } from "../../lists/list.js";
import type { ListsConfig } from "../../lists/schema.js";
import { refusePlantedLink } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { findSmtpd, firstUnreadable, smtpdAccount } from "../doctor/host.js";
import type { SmtpdConf } from "../smtpd-conf/conf.js";
import { isWord } from "../smtpd-conf/statements.js";
import type { TableFiles } from "./smtpd-lines.js";

const TIMEOUT_MS = 30_000;
const HEADING = '# Written by "postern list create" and "postern list smtpd". Changes here are lost.';

/** Named after the configuration, so that a draft beside it has its own. */
export function tableFilesOf(configFile: string): TableFiles {
  const stem = configFile.replace(/\.conf$/, "");
  return { addresses: `${stem}-list-addresses`, recipients: `${stem}-list-recipients` };
}

/** Throws unless smtpd can then read them. */
export function writeTables(files: TableFiles, config: ListsConfig, user: string): void {
  const addresses = served(createLists(config)).flatMap(tableAddresses);
  const closed = firstUnreadable(dirname(files.addresses), smtpdAccount());
  if (closed) throw new Error(`${closed} is closed to smtpd's user`);
  writeTable(
    files.addresses,
    addresses.map((address) => `${address} ${user}`),
  );
  writeTable(files.recipients, addresses);
}

function writeTable(path: string, lines: readonly string[]): void {
  const draft = join(dirname(path), `.${randomUUID()}`);
  refusePlantedLink(dirname(path));
  const umask = process.umask(0o022);
  try {
    writeFileSync(draft, `${[HEADING, ...lines].join("\n")}\n`, { flag: "wx", mode: 0o644, flush: true });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new Error(`cannot write ${path}: ${reasonOf(error)}`);
  } finally {
    process.umask(umask);
  }
}

/** What smtpd.conf calls the tables in these files. The one that lets mail in comes last. */
export function tableNames(conf: SmtpdConf, { addresses, recipients }: TableFiles): string[] {
  const tables = conf.statements.filter(({ tokens }) => isWord(tokens[0], "table"));
  return [addresses, recipients].flatMap((path) =>
    tables.flatMap(({ tokens: [, name, place] }) =>
      name && place?.text.replace(/^file:/, "") === path ? name.text : [],
    ),
  );
}

/** Gives what the user must still do, if smtpd could not be told. */
export function updateTables(names: readonly string[]): string | undefined {
  const smtpd = findSmtpd();
  const smtpctl = smtpd ? join(dirname(smtpd), "smtpctl") : "smtpctl";
  for (const name of names) {
    const { status, stdout, stderr, error } = spawnSync(smtpctl, ["update", "table", name], {
      encoding: "utf8",
      timeout: TIMEOUT_MS,
    });
    if (status === 0) continue;
    const reason = error ? reasonOf(error) : `${stderr}${stdout}`.trim();
    const commands = names.map((each) => `  smtpctl update table ${each}`).join("\n");
    return `smtpd could not be told (${reason}). If it is running, run as root:\n${commands}`;
  }
  return undefined;
}
