// `postern list smtpd`: the lines for smtpd.conf, fitted to the one that is there.
import { resolve } from "node:path";
import { loadConfig } from "../../config/load.js";
import { needsListService } from "../../lists/service.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { smtpdUser } from "../../store/owner.js";
import { reasonOf } from "../../util/reason.js";
import { findSmtpdConf } from "../doctor/host.js";
import type { ConfigOptions } from "../options.js";
import { readSmtpdConf, type SmtpdConf } from "../smtpd-conf/conf.js";
import { posternFilterName, posternPrograms } from "../smtpd-conf/proc-exec.js";
import { outboundAction, relayClause } from "../smtpd-conf/routing.js";
import { smtpdLines, type TableFiles } from "./smtpd-lines.js";
import { tableFilesOf, tableNames, updateTables, writeTables } from "./smtpd-tables.js";

export interface SmtpdOptions extends ConfigOptions {
  readonly smtpdConf?: string;
}

export function printSmtpdLines(options: SmtpdOptions): void {
  const { values: config, file } = loadConfig(options.config, configSchema);
  if (!file || !needsListService(config)) throw new Error('No list is managed. Add one with "postern list create".');
  const conf = siteConf(options);
  const { files, trouble } = refreshTables(file, config, conf);
  if (trouble) console.error(trouble);
  console.log(linesFor(config, conf, files).join("\n"));
}

/** Without `files` if they cannot be written and smtpd.conf does not need them. `trouble` is why smtpd was not told. */
export function refreshTables(file: string, config: Config, conf: SmtpdConf | undefined) {
  const files = tableFilesOf(file);
  const names = conf ? tableNames(conf, files) : [];
  try {
    writeTables(files, config, filterUser(conf));
  } catch (error) {
    if (names.length > 0) throw new Error(`${reasonOf(error)}. Mend that, and run "postern list smtpd" as root.`);
    console.error(`Each new list will need new lines in smtpd.conf and a restart: ${reasonOf(error)}.`);
    return {};
  }
  return { files, trouble: updateTables(names) };
}

/** Undefined, with a warning, if there is none that can be read. */
export function siteConf({ smtpdConf }: SmtpdOptions): SmtpdConf | undefined {
  if (smtpdConf !== undefined) return readSmtpdConf(resolve(smtpdConf));
  const file = findSmtpdConf();
  try {
    if (file) return readSmtpdConf(file);
  } catch (error) {
    console.error(reasonOf(error));
  }
  console.error("smtpd.conf was not read, so a relay host in it is not known here. Name it with --smtpd-conf.");
  return undefined;
}

/** Only that user can write to the LMTP socket. */
function filterUser(conf: SmtpdConf | undefined): string {
  return (conf && posternPrograms(conf)[0]?.user) ?? smtpdUser()?.name ?? "_smtpd";
}

export function linesFor(config: Config, conf: SmtpdConf | undefined, files: TableFiles | undefined): string[] {
  const outbound = conf && outboundAction(conf, config.lists.smtp_server);
  const relay = outbound && relayClause(outbound);
  return smtpdLines(config, { user: filterUser(conf), filter: posternFilterName(conf), files, relay });
}
