// Finds the mail addresses to which a text asks its reader to write.
import { asciiHost } from "./domains.js";
import type { LinkSource } from "./links.js";
import type { Message } from "./types.js";

/** Threads and signatures are full of addresses, and each costs queries. */
const MAX_HOSTS = 10;
const HOST = String.raw`((?:[\p{L}\d-]{1,63}\.){1,8}(?:[a-z]{2,24}(?![a-z\d-])|xn--[a-z\d]{1,59}|[\p{sc=Cyrillic}]{2,24}))`;
const IN_TEXT = new RegExp(String.raw`@(?<=[\w+-]@)${HOST}`, "giu");
const IN_ANCHOR = new RegExp(String.raw`mailto:[\w.+-]{1,64}(?:@|%40)${HOST}`, "giu");

/** The hosts of the addresses in the shown text and in mailto: links. */
export function hostsOfAddresses({ texts }: Message): string[] {
  const hosts = new Set<string>();
  for (const { text, source, html } of texts) {
    if (html?.tags.has("a") && /mailto:/i.test(source)) addHosts(hosts, source, IN_ANCHOR);
    if (text.includes("@")) addHosts(hosts, text, IN_TEXT);
  }
  return [...hosts].map(asciiHost);
}

/** The same for what was read from a file. */
export function hostsOfAddressesIn({ runningText, targets = [] }: LinkSource): string[] {
  const hosts = new Set<string>();
  for (const { written } of targets) if (/^mailto:/i.test(written)) addHosts(hosts, written, IN_ANCHOR);
  addHosts(hosts, runningText, IN_TEXT);
  return [...hosts].map(asciiHost);
}

function addHosts(hosts: Set<string>, text: string, pattern: RegExp): void {
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match && hosts.size < MAX_HOSTS; match = pattern.exec(text)) {
    hosts.add(match[1] as string);
  }
}
