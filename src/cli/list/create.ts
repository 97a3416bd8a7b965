// `postern list create`: adds a list to the configuration, and tells the running filter and smtpd.
import { randomUUID } from "node:crypto";
import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { loadConfig } from "../../config/load.js";
import { plainAddress } from "../../lists/addresses.js";
import type { ListsConfig } from "../../lists/schema.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { refusePlantedLink } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { askFilters } from "../ask-filters.js";
import { at, type Finding } from "../doctor/finding.js";
import { checkLists } from "../doctor/lists.js";
import { readSmtpdConf, type SmtpdConf } from "../smtpd-conf/conf.js";
import { isWord } from "../smtpd-conf/statements.js";
import { additionFor, errorsFrom, textOf } from "./config-addition.js";
import { linesFor, refreshTables, type SmtpdOptions, siteConf } from "./smtpd.js";
import type { TableFiles } from "./smtpd-lines.js";
import { tableNames } from "./smtpd-tables.js";

export interface CreateOptions extends SmtpdOptions {
  readonly owner: string;
  readonly description?: string;
}

export async function createList(written: string, options: CreateOptions): Promise<void> {
  const [address, owner] = [written, options.owner].map((each) => plainAddress(each.trim()));
  if (!address) throw new Error("A list needs a whole address, such as dev@lists.example.org.");
  if (!owner) throw new Error("--owner needs an address such as kim@example.org.");
  const { values: before, file, originOf } = loadConfig(options.config, configSchema);
  if (!file) throw new Error('There is no configuration yet. Run "postern init DOMAIN" first.');
  if (Object.hasOwn(before.list, address)) throw new Error(`${originOf(["list", address])} has ${address} already.`);
  const conf = siteConf(options);

  const settings = { owner, description: options.description };
  const addition = additionFor([{ address, settings, members: [] }], before, () => {});
  const errors = errorsFrom(addition, before);
  if (errors.length > 0) throw new Error(`The list was not created: ${errors.join("\n")}.`);
  const config = append(file, textOf(addition));
  console.log(`Added ${address} to ${file}.`);

  // The filter first, or smtpd would take mail that nothing can deliver.
  const replies = await askFilters(config.state_dir, "reload");
  const refusal = replies.find(({ error }) => error)?.error;
  if (refusal) {
    throw new Error(
      `${refusal}\nThe filter keeps its old configuration. Mend that, then run "postern reload" and "postern list smtpd".`,
    );
  }
  const { files, trouble } = refreshTables(file, config, conf);
  const steps = stepsLeft(address, config, conf && readSmtpdConf(conf.file), files) ?? trouble;
  const isLive = replies.some((reply) => reply.file === file);
  const state = isLive
    ? "It takes mail now."
    : "No filter runs on that file. The list takes mail once smtpd has started one.";
  console.log(steps ?? `${state} Add members with "postern list add ${address} ADDRESS".`);
}

/** Tries the text on a copy first, so that the file is valid at every moment. */
function append(file: string, text: string): Config {
  refusePlantedLink(file);
  const old = readFileSync(file);
  const mark = old.toString("hex", 0, 2);
  const wide = Buffer.from(text, "utf16le");
  const bytes = mark === "fffe" ? wide : mark === "feff" ? wide.swap16() : Buffer.from(text);
  const copy = join(dirname(file), `.${randomUUID()}`);
  try {
    writeFileSync(copy, Buffer.concat([old, bytes]), { flag: "wx", mode: 0o600 });
    const { values } = loadConfig(copy, configSchema);
    appendFileSync(file, bytes, { flush: true });
    return values;
  } catch (error) {
    const advice = 'Run this as root, or add these lines yourself and run "postern reload" and "postern list smtpd":';
    throw new Error(`Cannot add to ${file}: ${reasonOf(error).replaceAll(copy, file)}\n${advice}\n${text}`);
  } finally {
    rmSync(copy, { force: true });
  }
}

/** What smtpd.conf still needs, if anything. */
function stepsLeft(address: string, config: Config, conf?: SmtpdConf, files?: TableFiles): string | undefined {
  const lines = linesFor(config, conf, files);
  const step = (what: string, shown: readonly string[]): string =>
    `It takes no mail yet. ${what}, and restart smtpd.${files ? " Later lists need neither." : ""}\n\n${shown.join("\n")}`;
  if (!conf) return step("Add these lines to smtpd.conf unless it has them", lines);
  const alone = {
    lists: { ...config.lists, robot: undefined },
    list: { [address]: config.list[address] },
  } as ListsConfig;
  const [route, ...others] = checkLists(conf, alone, undefined);
  const told = (findings: readonly Finding[]): string[] => findings.map(({ text, fix }) => `But ${text}. ${fix}`);
  if (!route || route.level === "ok") return told(others).join("\n") || undefined;
  if (route.level === "advice" || (files && tableNames(conf, files).length > 1))
    return told([route, ...others]).join("\n");

  const named = (name: string) =>
    conf.statements.find(({ tokens }) => isWord(tokens[0], "table") && tokens[1]?.text === name);
  const [addresses, recipients] = [named("list-addresses"), named("list-recipients")];
  if (files && addresses && recipients) {
    const tables = lines.filter((line) => line.startsWith("table "));
    const what = `Put these lines in place of the tables at ${at(addresses)} and ${at(recipients)}`;
    return [step(what, tables), ...told(others)].join("\n\n");
  }
  const hasOld = conf.actions.some(({ target }) => target?.endsWith(config.lists.lmtp_socket as string));
  return step(
    hasOld ? `Put these lines in place of those for lists in ${conf.file}` : `Add these lines to ${conf.file}`,
    lines,
  );
}
