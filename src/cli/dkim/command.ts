import { dirname, join, resolve } from "node:path";
import { Command, Option } from "commander";
import { MIN_RSA_BITS } from "../../auth/signing/key-file.js";
import { createKeyFile } from "../../auth/signing/keygen.js";
import { ADVISED_RSA_BITS, dnsRecord, loadSigning, MAX_RSA_BITS, signingWarnings } from "../../auth/signing/keys.js";
import { isDnsName, readDomain, readSelector } from "../../auth/signing/names.js";
import type { PrivateKey } from "../../auth/signing/settings.js";
import { loadConfig } from "../../config/load.js";
import { configSchema } from "../../settings/schema.js";
import { consoleLog } from "../../util/log.js";
import { isRoot } from "../../util/privileges.js";
import { chooseOwner, defaultConfigFile, firstUnreadable } from "../doctor/host.js";
import { dkimEntry } from "../doctor/records.js";
import { type ConfigOptions, configOption, examples } from "../options.js";
import { type RotateOptions, rotate } from "./rotate.js";

interface KeygenOptions extends ConfigOptions {
  selector?: string;
  type: PrivateKey["type"];
  bits?: string;
  key?: string;
  owner?: string;
}

const DEFAULT_SELECTORS = { rsa: "s1", ed25519: "e1" };

export function dkimCommand(): Command {
  const dkim = new Command("dkim")
    .description("make and rotate DKIM keys, and show their DNS records")
    .addHelpText("after", examples("dkim keygen example.org", "dkim record", "dkim rotate"));
  dkim
    .command("keygen")
    .description("write a new private key, and print its DNS record and its configuration")
    .argument("<domain>", "the domain to sign for")
    .option("-s, --selector <name>", "the name of the DNS record (default: s1, or e1 for ed25519)")
    .addOption(new Option("-t, --type <type>", "the kind of key").choices(["rsa", "ed25519"]).default("rsa"))
    .option("-b, --bits <bits>", `the length of an RSA key (default: ${ADVISED_RSA_BITS})`)
    .option("-k, --key <file>", "where to write it (default: dkim/DOMAIN.SELECTOR.key beside the configuration)")
    .option("--owner <user>", "the user that the filter runs as (default: smtpd's, when run as root)")
    .addOption(configOption())
    .addHelpText(
      "after",
      examples("dkim keygen example.org", "dkim keygen example.org -s s2", "dkim keygen example.org -t ed25519"),
    )
    .action((domain: string, options: KeygenOptions) => keygen(readDomain(domain), options));
  dkim
    .command("record")
    .description("print the DNS records of the configured keys")
    .addOption(configOption())
    .addHelpText("after", examples("dkim record", "dkim record -c new.conf"))
    .action(({ config }: ConfigOptions) => printRecords(config));
  dkim
    .command("rotate")
    .description(
      "make a new key, switch to it once DNS has it, and say when to retire the old one; run it at each step",
    )
    .argument("[domains...]", "the domains whose keys to replace (default: all)")
    .option("--again", "start a new rotation, though the last was less than 180 days ago")
    .option("-q, --quiet", "print only changes and what you have to do, for cron")
    .addOption(configOption())
    .addHelpText("after", examples("dkim rotate example.org", "dkim rotate --quiet"))
    .action((domains: string[], options: RotateOptions) => rotate(domains.map(readDomain), options));
  return dkim;
}

function keygen(domain: string, options: KeygenOptions): void {
  const { type, config = defaultConfigFile() } = options;
  const selector = readSelector(options.selector ?? DEFAULT_SELECTORS[type]);
  if (!isDnsName(`${selector}._domainkey.${domain}`)) throw new Error("the selector and domain are too long for DNS");
  const bits = readBits(options);
  const path = resolve(options.key ?? join(dirname(config), "dkim", `${domain}.${selector}.key`));
  const owner = chooseOwner(options.owner);
  const pem = createKeyFile({ path, type, bits, owner });

  const entry = `selector = "${selector}"; path = ${JSON.stringify(path)};`;
  console.log(
    [
      `Wrote ${path}, readable only by ${owner?.name ?? "you"}.`,
      `Publish this DNS record:\n\n${dkimEntry({ domain, selector, pem })}`,
      `If your DNS host has a form, the name is ${selector}._domainkey and the value is:\n\n${dnsRecord(pem)}`,
      `Then add this to ${config}:\n\ndkim_signing { domain { ${domain} { selectors = [{ ${entry} }]; } } }`,
    ].join("\n\n"),
  );
  if (type === "ed25519") consoleLog.warn("many receivers cannot verify Ed25519. Sign with an RSA key as well.");
  if (bits < ADVISED_RSA_BITS) consoleLog.warn(`${bits} bits is weak. Use ${ADVISED_RSA_BITS}.`);
  if (isRoot() && !owner) consoleLog.warn("found no smtpd user. Give the key to the filter's user with chown.");
  if (isRoot() && owner && firstUnreadable(path, owner)) {
    consoleLog.warn(
      `${owner.name} may not enter ${dirname(path)}. Move the key, or run chmod o+x on the folders above it.`,
    );
  }
}

function readBits({ type, bits }: KeygenOptions): number {
  if (bits === undefined) return ADVISED_RSA_BITS;
  if (type !== "rsa") throw new Error("-b is only for RSA keys");
  const count = Number(bits);
  if (count >= MIN_RSA_BITS && count <= MAX_RSA_BITS && count % 8 === 0) return count;
  throw new Error(`-b takes a multiple of 8 from ${MIN_RSA_BITS} to ${MAX_RSA_BITS}, which receivers can verify`);
}

function printRecords(file: string | undefined): void {
  const settings = loadSigning(loadConfig(file, configSchema).values.dkim_signing);
  if (settings.keys.length === 0)
    throw new Error('dkim_signing has no key. Make one with "postern dkim keygen DOMAIN".');
  console.log(settings.keys.map(dkimEntry).join("\n"));
  for (const warning of signingWarnings(settings)) consoleLog.warn(warning);
}
