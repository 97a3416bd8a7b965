// `postern dkim rotate`. Each run takes every key as far as it can go: made, published, in use, and the old one retired.

import { existsSync, realpathSync } from "node:fs";
import { readPrivateKey } from "../../auth/signing/key-file.js";
import { dnsRecord } from "../../auth/signing/keys.js";
import { type LoadedConfig, loadConfig } from "../../config/load.js";
import type { Resolver } from "../../net/dns.js";
import { createResolver } from "../../net/resolver.js";
import { type Config, configSchema } from "../../settings/schema.js";
import { dayOf } from "../../util/day.js";
import { printable } from "../../util/printable.js";
import { reasonOf } from "../../util/reason.js";
import { askFilters } from "../ask-filters.js";
import { dkimEntry } from "../doctor/records.js";
import type { ConfigOptions } from "../options.js";
import {
  type ConfiguredKey,
  checkReadable,
  configuredKeys,
  createSuccessor,
  replaceKeys,
  sharingLines,
} from "./configured-keys.js";
import { faultOf, keyRecordsAt, serversLacking } from "./published.js";
import { type KeyName, type Rotation, readRotations, saveRotations, whileLocked } from "./rotation-file.js";

const DAY_MS = 86_400_000;
/** smtpd tries to deliver for four days, and the next server may pass the message on later still. */
const OLD_RECORD_DAYS = 7;
const KEY_DAYS = 180;

export interface RotateOptions extends ConfigOptions {
  readonly again?: boolean;
  readonly quiet?: boolean;
}

const recordName = ({ selector }: KeyName, domain: string): string => `${selector}._domainkey.${domain}`;
const isSame = (a: KeyName, b: KeyName): boolean => a.selector === b.selector && a.path === b.path;
const daysAfter = (time: string, days: number): Date => new Date(Date.parse(time) + days * DAY_MS);

/** Whether the key is the old one, the new one, or half of each after a crash between two files. */
function concerns({ domains, old, next }: Rotation, { domain, selector, path }: ConfiguredKey): boolean {
  return (
    domains.includes(domain) && [old.selector, next.selector].includes(selector) && [old.path, next.path].includes(path)
  );
}

export async function rotate(domains: readonly string[], options: RotateOptions): Promise<void> {
  const config = loadConfig(options.config, configSchema);
  const known = Object.keys(config.values.dkim_signing.domain);
  const { file } = config;
  if (!file || known.length === 0)
    throw new Error('dkim_signing has no key. Make one with "postern dkim keygen DOMAIN".');
  const unknown = domains.find((domain) => !known.includes(domain));
  if (unknown) throw new Error(`${unknown} has no key of its own in ${file}. These have one: ${known.join(", ")}.`);
  await whileLocked(file, () => new Rotator(file, options).run(domains.length > 0 ? domains : known));
}

class Rotator {
  readonly #file: string;
  readonly #options: RotateOptions;
  readonly #resolver: Resolver;
  #config: LoadedConfig<Config>;
  #rotations: Rotation[];

  constructor(file: string, options: RotateOptions) {
    this.#file = file;
    this.#options = options;
    this.#config = loadConfig(file, configSchema);
    this.#resolver = createResolver(this.#config.values.dns);
    this.#rotations = readRotations(file);
  }

  async run(domains: readonly string[]): Promise<void> {
    this.#rotations = this.#rotations.filter((rotation) => this.#stillHolds(rotation));
    const begun = this.#rotations.filter((rotation) => rotation.domains.some((domain) => domains.includes(domain)));
    const all = configuredKeys(this.#config);
    for (const key of all.filter(({ domain }) => domains.includes(domain))) {
      if (this.#isDue(key)) await this.#attempt(key.domain, () => this.#begin(key, all));
    }
    for (const rotation of begun) await this.#attempt(rotation.domains.join(", "), () => this.#advance(rotation));
    await this.#save();
  }

  /** One domain's trouble does not hold up the others. */
  async #attempt(domains: string, step: () => Promise<void>): Promise<void> {
    await step().catch((error) => {
      console.error(`${domains}: ${reasonOf(error)}`);
      process.exitCode = 1;
    });
  }

  #save(): Promise<void> {
    return saveRotations(this.#file, this.#rotations);
  }

  /** For what asks nothing of the operator. */
  #note(text: string): void {
    if (!this.#options.quiet) console.log(text);
  }

  #keysOf(rotation: Rotation): ConfiguredKey[] {
    return configuredKeys(this.#config).filter((key) => concerns(rotation, key));
  }

  /** The operator may have changed the keys by hand since. */
  #stillHolds(rotation: Rotation): boolean {
    const { domains, old, next, switched, isRetired } = rotation;
    const isOldInUse = configuredKeys(this.#config).some(
      ({ domain, selector }) => domains.includes(domain) && selector === old.selector,
    );
    if (switched && !isRetired && !isOldInUse) return true;
    return this.#keysOf(rotation).length > 0 && existsSync(next.path);
  }

  #isDue(key: ConfiguredKey): boolean {
    return this.#rotations.every((rotation) => {
      const { old, switched } = rotation;
      if (!concerns(rotation, key)) return true;
      if (!switched || key.selector === old.selector) return false;
      return this.#options.again || !existsSync(key.path) || daysAfter(switched, KEY_DAYS) <= new Date();
    });
  }

  /** It does not ask DNS yet: a resolver would remember for hours that there is no such record. */
  async #begin(key: ConfiguredKey, all: readonly ConfiguredKey[]): Promise<void> {
    const domains = [...new Set(sharingLines(key, all).map(({ domain }) => domain))];
    const taken = [
      ...all.filter(({ domain }) => domains.includes(domain)),
      ...this.#rotations
        .filter((other) => other.domains.some((domain) => domains.includes(domain)))
        .flatMap(({ old, next }) => [old, next]),
    ].map(({ selector }) => selector.toLowerCase());
    const next = createSuccessor(key, this.#config, taken);
    const rotation = { domains, old: { selector: key.selector, path: key.path }, next };
    this.#rotations.push(rotation);
    await this.#save();
    for (const domain of domains) {
      console.log(`${domain}: made the key ${next.path}. Mail is still signed with ${key.selector}.`);
      console.log(howToPublish(next, domain));
    }
  }

  async #advance(rotation: Rotation): Promise<void> {
    const { old, next } = rotation;
    const keys = this.#keysOf(rotation);
    const isWritten = keys.every((key) => isSame(key, next));
    // The old key is back if an earlier copy of the configuration was put in place.
    if (rotation.switched && !keys.some((key) => key.selector === old.selector))
      return this.#retire(rotation, rotation.switched);
    if (!(await this.#isPublished(rotation))) return;
    if (!isWritten) {
      checkReadable(rotation, this.#config);
      await replaceKeys(keys, next, this.#config);
      this.#config = loadConfig(this.#file, configSchema);
    }
    Object.assign(rotation, { switched: undefined, isRetired: undefined });
    await this.#save();
    const outcome = await this.#reload();
    rotation.switched = new Date().toISOString();
    await this.#save();
    for (const domain of rotation.domains) {
      console.log(`${domain}: DNS has the new key, and the configuration now names ${next.selector}. ${outcome}`);
      console.log(keepUntil(old, domain, rotation.switched));
    }
  }

  async #isPublished({ domains, old, next }: Rotation): Promise<boolean> {
    const { pem } = readPrivateKey(next.path);
    let isEverywhere = true;
    for (const domain of domains) {
      const name = recordName(next, domain);
      const records = await keyRecordsAt(name, this.#resolver);
      const fault = records.length > 0 ? await faultOf(records, pem) : undefined;
      if (fault)
        throw new Error(
          `not switched from ${old.selector}. At ${name}, ${printable(fault, 200)}.\n${howToPublish(next, domain)}`,
        );
      if (records.length === 0) {
        console.log(`${domain}: not switched from ${old.selector}, as DNS does not have ${name} yet.`);
        console.log(howToPublish(next, domain));
        isEverywhere = false;
        continue;
      }
      const lacking = await serversLacking(name, this.#config.values.dns);
      if (lacking.length === 0) continue;
      console.log(
        `${domain}: not switched, as ${name} has not reached ${printable(lacking.join(", "), 200)}. Run this again later.`,
      );
      isEverywhere = false;
    }
    return isEverywhere;
  }

  async #reload(): Promise<string> {
    const replies = await askFilters(this.#config.values.state_dir, "reload");
    const refusal = replies.find(({ error }) => error)?.error;
    if (refusal) {
      throw new Error(
        `the filter could not reload, and still signs with the old key. Mend this, and run the command again:\n${refusal}`,
      );
    }
    const isOurs = (file = ""): boolean => existsSync(file) && realpathSync(file) === realpathSync(this.#file);
    if (replies.length > 0 && !replies.some(({ file }) => isOurs(file))) {
      const other = printable(replies[0]?.file ?? "the defaults", 200);
      throw new Error(
        `${this.#file} names the new key, but the filter runs on ${other}. Correct its line in smtpd.conf.`,
      );
    }
    return replies.length > 0
      ? "The running filter signs with it."
      : "No filter answers. If smtpd is running, restart it.";
  }

  async #retire(rotation: Rotation, switched: string): Promise<void> {
    const { domains, old, next } = rotation;
    const subject = domains.join(", ");
    if (rotation.isRetired) {
      if (this.#isSuperseded(rotation)) return;
      const due = dayOf(daysAfter(switched, KEY_DAYS));
      return this.#note(
        `${subject}: signing with ${next.selector}. The next rotation is due on ${due}; --again starts it now.`,
      );
    }
    if (daysAfter(switched, OLD_RECORD_DAYS) > new Date()) {
      for (const domain of domains)
        this.#note(`${domain}: switched to ${next.selector}. ${keepUntil(old, domain, switched)}`);
      return;
    }
    const names = domains.map((domain) => recordName(old, domain));
    const records = await Promise.all(names.map((name) => keyRecordsAt(name, this.#resolver)));
    const published = names.filter((_, index) => records[index]?.length);
    if (published.length > 0) {
      return console.log(
        `${subject}: retire the old key now. Remove ${published.join(" and ")} from DNS, and run this again.`,
      );
    }
    rotation.isRetired = true;
    const isNeeded = configuredKeys(this.#config).some(({ path }) => path === old.path);
    const rest = isNeeded || !existsSync(old.path) ? "" : ` Delete ${old.path}, unless another program signs with it.`;
    console.log(`${subject}: ${old.selector} is gone from DNS, so the rotation is complete.${rest}`);
  }

  #isSuperseded({ domains, next }: Rotation): boolean {
    return this.#rotations.some((other) => isSame(other.old, next) && other.domains[0] === domains[0]);
  }
}

function howToPublish(key: KeyName, domain: string): string {
  const { pem } = readPrivateKey(key.path);
  return [
    "Publish this DNS record beside the old one, and then run this command again:",
    dkimEntry({ domain, selector: key.selector, pem }),
    `If your DNS host has a form, the name is ${key.selector}._domainkey and the value is:`,
    `${dnsRecord(pem)}\n`,
  ].join("\n\n");
}

function keepUntil(old: KeyName, domain: string, switched: string): string {
  const day = dayOf(daysAfter(switched, OLD_RECORD_DAYS));
  return `Keep ${recordName(old, domain)} in DNS until ${day}, for mail that is still on its way. Then retire it.`;
}
