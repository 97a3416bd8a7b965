// The order of the checks. One that cannot be made does not keep the others from running.

import { resolve } from "node:path";
import type { Account } from "../../auth/signing/keygen.js";
import { loadSigning } from "../../auth/signing/keys.js";
import type { SigningKey } from "../../auth/signing/settings.js";
import { loadConfig } from "../../config/load.js";
import { isWithin } from "../../mail/domains.js";
import { createResolver } from "../../net/resolver.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { isRoot } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import type { ConfigOptions } from "../options.js";
import { type Program, readSmtpdConf, type SmtpdConf } from "../smtpd-conf/conf.js";
import { configFileOf, posternPrograms } from "../smtpd-conf/proc-exec.js";
import { relaysToPort } from "../smtpd-conf/routing.js";
import { DnsChecks } from "./dns.js";
import { checkDnsLists } from "./dns-lists.js";
import { readDovecot } from "./dovecot.js";
import { checkFiles } from "./files.js";
import { checkStart } from "./filter-start.js";
import { at, causeAndFix, type Finding, findingsOf } from "./finding.js";
import { checkForwarding } from "./forwarding.js";
import { accountOf, defaultConfigFile, filterLine, findSmtpdConf, ownAccount, serverNameOf } from "./host.js";
import { checkLessons } from "./lessons.js";
import { checkListAliases } from "./list-aliases.js";
import { checkDelivery, checkListeners, checkRelaying } from "./listeners.js";
import { checkLists } from "./lists.js";
import { checkPostmaster } from "./postmaster.js";
import { checkRunning } from "./running.js";
import { checkSmtpd } from "./smtpd.js";

export interface DoctorOptions extends ConfigOptions {
  readonly smtpdConf?: string;
  readonly offline?: boolean;
  readonly send?: boolean;
}

export async function* examine(options: DoctorOptions): AsyncIterable<Finding> {
  const { offline = false, send = false } = options;
  if (send && !isRoot()) throw new Error("--send reads smtpd's queue, which only root may do. Run it as root.");
  const confFile = options.smtpdConf === undefined ? findSmtpdConf() : resolve(options.smtpdConf);
  yield* checkSmtpd(confFile);
  const conf = yield* readConf(confFile);
  const [program] = conf ? posternPrograms(conf) : [];
  const file = options.config === undefined ? program && configFileOf(program) : resolve(options.config);
  const account = yield* filterAccount(program);
  if (conf) yield* checkPrograms(conf, file ?? defaultConfigFile());

  const user = (isRoot() && account ? account : ownAccount()).name;
  yield* checkFiles({ file, user, offline }, account);
  const loaded = quietly(() => loadConfig(file, configSchema));
  const config = loaded?.values;
  const isTrial = offline && !send && confFile !== findSmtpdConf();
  const site = { stateDir: config?.state_dir, file: loaded?.file, conf, isTrial, offline };
  const { findings, isWorking, isCurrent } = await checkRunning(site);
  yield* findings;
  const dovecot = isTrial ? undefined : readDovecot();
  if (config && !isTrial)
    yield* await checkLessons({ dovecot, socket: config.classifier.learn_socket, isCurrent, send });
  const signing = config && quietly(() => loadSigning(config.dkim_signing));
  if (config && signing) yield* checkKeys(config, signing.keys);

  if (conf) yield* [...checkListeners(conf), ...checkRelaying(conf, config)];
  if (conf && config) yield* [...checkDelivery(conf, config), ...checkLists(conf, config, signing)];
  if (conf && config) yield* [...checkPostmaster(conf, config.domains), ...checkForwarding(conf, config)];
  if (conf && config) yield* checkListAliases(conf, config);
  if (config && !offline) yield* await checkDns(config, signing?.keys ?? [], conf);
  if (!send) return;
  if (conf && config && isWorking && isCurrent) {
    const { sendProbes } = await import("./send/send.js");
    return yield* sendProbes({ conf, config, dovecot, keys: signing?.keys ?? [], offline });
  }
  const text = "nothing was sent: that needs a working smtpd, with a filter of this build on a sound configuration";
  yield findingsOf("send").fault(text, "Mend what is named above, and run this again.");
}

/** Ignores an error that `checkFiles` has reported already. */
function quietly<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function* readConf(file: string | undefined): Generator<Finding, SmtpdConf | undefined> {
  const { advice, fault } = findingsOf("smtpd");
  try {
    if (file) return readSmtpdConf(file);
    yield fault("smtpd.conf was not found", "Name it with --smtpd-conf.");
  } catch (error) {
    // smtpd reads its files as root.
    const isClosed = !isRoot() && /EACCES|permission|may not read/i.test(reasonOf(error));
    yield isClosed
      ? advice(
          `${file} was not checked, as ${ownAccount().name} cannot read all of it`,
          'Run "postern doctor" as root.',
        )
      : fault(...causeAndFix(reasonOf(error), "Correct smtpd.conf."));
  }
  return undefined;
}

function* filterAccount(program: Program | undefined): Generator<Finding, Account | undefined> {
  const { advice, fault } = findingsOf("filter");
  // checkPrograms reports a user that does not exist.
  const account = quietly(() => accountOf(program)) ?? accountOf(undefined);
  if (!account) yield fault("this host has no user for smtpd", "Install OpenSMTPD, whose package adds that user.");
  else if (account.uid === 0)
    yield advice("it runs as root", 'Take "user" off its line, and give its files to the user of smtpd.');
  else if (!isRoot() && account.uid !== ownAccount().uid) {
    yield advice(`it runs as ${account.name}, but these checks run as ${ownAccount().name}`, "Run this as root.");
  }
  return account;
}

async function* checkPrograms(conf: SmtpdConf, file: string): AsyncIterable<Finding> {
  const { advice, fault } = findingsOf("filter");
  const programs = posternPrograms(conf);
  if (programs.length === 0) {
    yield fault(`${conf.file} does not run Postern`, 'Run "postern init DOMAIN", and paste the lines that it prints.');
  }
  for (const program of programs) {
    const place = at(program.statement);
    const itsFile = configFileOf(program) ?? defaultConfigFile();
    if (itsFile !== file) {
      yield advice(`${place} reads ${itsFile}, but ${file} is checked here`, `To check that one, add: -c ${itsFile}`);
    } else if (program !== programs.find((each) => configFileOf(each) === configFileOf(program))) {
      yield advice(
        `${place} starts Postern a second time`,
        "Name one filter on all listeners: it tells them apart itself.",
      );
    }
    let account: Account | undefined;
    try {
      account = accountOf(program);
    } catch (error) {
      yield fault(...causeAndFix(reasonOf(error), "Correct that line."));
      continue;
    }
    yield await checkStart(program, account, filterLine(itsFile, account));
  }
}

function* checkKeys({ domains }: Config, keys: readonly SigningKey[]): Iterable<Finding> {
  const { ok, advice } = findingsOf("keys");
  if (domains.length === 0) {
    yield findingsOf("configuration").advice(
      "it names no domains, so forgeries of ours go unnoticed",
      'Add: domains = ["example.org"];',
    );
  }
  for (const domain of domains) {
    yield keys.some((key) => isWithin(domain, key.domain))
      ? ok(`${domain} has a DKIM key`)
      : advice(`${domain} has no DKIM key, so its mail leaves unsigned`, `Run "postern dkim keygen ${domain}".`);
  }
}

async function checkDns(config: Config, keys: readonly SigningKey[], conf: SmtpdConf | undefined): Promise<Finding[]> {
  const relays =
    conf?.actions.filter((each) => each.method === "relay" && !relaysToPort(each, config.outbound.forward_port)) ?? [];
  const site = {
    domains: config.domains,
    reports: config.reports,
    keys,
    serverName: serverNameOf(conf),
    hasRelayHost: relays.length > 0 && relays.every(({ target }) => target !== undefined),
  };
  const resolver = createResolver(config.dns);
  return (await Promise.all([new DnsChecks(site, resolver).all(), checkDnsLists(config, resolver)])).flat();
}
