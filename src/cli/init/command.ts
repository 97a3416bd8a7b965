import { resolve } from "node:path";
import type { Command } from "commander";
import type { Account } from "../../auth/signing/keygen.js";
import { readDomain } from "../../auth/signing/names.js";
import { registeredDomain } from "../../mail/domains.js";
import { consoleLog } from "../../util/log.js";
import { isRoot } from "../../util/privileges.js";
import { reasonOf } from "../../util/reason.js";
import { shellWord } from "../../util/shell-word.js";
import {
  accountOf,
  chooseOwner,
  defaultConfigFile,
  filterLine,
  filterPaths,
  findSmtpdConf,
  firstUnreadable,
  ownAccount,
  serverNameOf,
  whyUnreachable,
} from "../doctor/host.js";
import { dkimEntry, dmarcEntry, mailHost, mxEntry, spfEntry, tlsRptEntry } from "../doctor/records.js";
import { type ConfigOptions, configCommand } from "../options.js";
import { mailnameFile, readSmtpdConf, type SmtpdConf } from "../smtpd-conf/conf.js";
import { posternPrograms } from "../smtpd-conf/proc-exec.js";
import { makeFiles, type Site } from "./files.js";
import { trainingStep } from "./maildirs.js";
import { smtpdSteps } from "./smtpd-step.js";

interface InitOptions extends ConfigOptions {
  readonly owner?: string;
  readonly smtpdConf?: string;
}

export function initCommand(): Command {
  return configCommand("init", "init example.org", "init example.org example.net -c ~/postern/postern.conf")
    .description("write the configuration, state folder and keys, and print what smtpd.conf and DNS need")
    .argument("<domain...>", "the domains whose mail lives here")
    .option("--owner <user>", "the user that the filter runs as (default: smtpd's when run as root, else you)")
    .option("--smtpd-conf <file>", "smtpd's configuration, which is only read (default: where this system keeps it)")
    .addHelpText("after", "\nIt overwrites nothing, so it is safe to run again.")
    .action((domains: string[], options: InitOptions) => init([...new Set(domains.map(readMailDomain))], options));
}

function readMailDomain(written: string): string {
  const domain = readDomain(written);
  if (/\.(?!\d+$)[^.]+$/.test(domain)) return domain;
  throw new Error(`${JSON.stringify(written)} is not a domain name such as example.org`);
}

function init(domains: readonly string[], options: InitOptions): void {
  const file = resolve(options.config ?? defaultConfigFile());
  const confFile = options.smtpdConf === undefined ? findSmtpdConf() : resolve(options.smtpdConf);
  const conf = confFile === undefined ? undefined : readConf(confFile, options.smtpdConf !== undefined);
  const owner = ownerOf(options.owner, conf);
  // Before anything is written: it throws for a path that smtpd.conf cannot hold.
  const line = filterLine(file, owner);
  const site = makeFiles({ file, domains, owner });
  const flags = [
    ...(file === defaultConfigFile() ? [] : ["-c", file]),
    ...(options.smtpdConf === undefined ? [] : ["--smtpd-conf", options.smtpdConf]),
  ];
  const steps = [
    ...(site.additions.length > 0 ? [`Add to ${file}:\n\n${site.additions.join("\n")}`] : []),
    ...smtpdSteps(conf, { ...site, filterLine: line, domains }),
    dnsStep(site, domains, conf),
    `Restart smtpd, and check it all:\n\n${restartCommand()}\npostern ${["doctor", "--send", ...flags].map(shellWord).join(" ")}`,
    trainingStep(file === defaultConfigFile() ? [] : ["-c", file]),
  ];
  console.log([site.report.join("\n"), ...steps.map((step, index) => `${index + 1}. ${step}`)].join("\n\n"));
  warnOfObstacles([file, site.stateDir, ...site.keys.map(({ path }) => path)], owner);
}

function readConf(file: string, isAskedFor: boolean): SmtpdConf | undefined {
  try {
    return readSmtpdConf(file);
  } catch (error) {
    if (isAskedFor) throw error;
    consoleLog.warn(reasonOf(error));
    return undefined;
  }
}

function ownerOf(name: string | undefined, conf: SmtpdConf | undefined): Account {
  if (!isRoot()) {
    if (name === undefined || name === ownAccount().name) return ownAccount();
    throw new Error("--owner: only root can give files to another user. Run this as root.");
  }
  const owner = name === undefined ? accountOf(conf && posternPrograms(conf)[0]) : chooseOwner(name);
  if (owner) return owner;
  throw new Error("This host has no user for smtpd. Install OpenSMTPD first, or name the filter's user with --owner.");
}

function dnsStep({ keys, config }: Site, domains: readonly string[], conf: SmtpdConf | undefined): string {
  const serverName = serverNameOf(conf);
  const host = mailHost(serverName, domains[0] as string);
  const subdomains = domains.filter((domain) => registeredDomain(domain) !== domain);
  const entries = domains.flatMap((domain) => [
    mxEntry(domain, host),
    spfEntry(domain),
    // Its own p=none would override a stricter policy above it.
    ...(subdomains.includes(domain) ? [] : [dmarcEntry(domain, config)]),
    tlsRptEntry(domain, config),
  ]);
  return [
    "Publish these DNS records. Keep any MX, SPF and DMARC record that you have and that is right.",
    [...entries, ...keys.map(dkimEntry)].join("\n"),
    ...subdomains.map(
      (domain) =>
        `${domain} follows the DMARC record of ${registeredDomain(domain)}. If there is none, "postern doctor" prints one.`,
    ),
    'Postern reads the reports that "rua" asks for. "postern reports" then says when p=none can be tightened.',
    "In a web form, join the quoted pieces of a value, without the quotes and brackets.\n" +
      `${host} needs this host's address in DNS, and that address needs ${host} as its reverse DNS.` +
      (host === serverName || !conf
        ? ""
        : `\nGive smtpd that name too: echo ${host} >${shellWord(mailnameFile(conf.file))}`),
  ].join("\n\n");
}

function restartCommand(): string {
  if (process.platform === "openbsd") return "rcctl restart smtpd";
  // The package leaves the service off, and "restart" then does nothing.
  if (process.platform === "freebsd") return "sysrc smtpd_enable=YES\nservice smtpd restart";
  const isDebian = accountOf(undefined)?.name === "opensmtpd";
  return isDebian ? "service opensmtpd restart" : "service smtpd restart";
}

function warnOfObstacles(files: readonly string[], owner: Account): void {
  for (const path of filterPaths()) {
    const closed = whyUnreachable(path, owner);
    if (closed) consoleLog.warn(`smtpd would exit at start: ${closed.join(". ")}`);
  }
  for (const obstacle of new Set(files.flatMap((path) => firstUnreadable(path, owner) ?? []))) {
    consoleLog.warn(`${obstacle} is closed to ${owner.name}, who runs the filter. Open it with chown or chmod.`);
  }
}
