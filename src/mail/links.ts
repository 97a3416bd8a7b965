import { unescape as unescapePercents } from "node:querystring";
import { asciiHost, MAX_HOST_LENGTH, registeredDomain, withoutInvisible } from "./domains.js";
import { LIMIT_WORDS, MAX_LINKS, MAX_LINKS_EXAMINED, type Remarks } from "./limits.js";
import { remember } from "./remember.js";
import type { Link } from "./types.js";

export type LinkTarget = Pick<Link, "written" | "kind" | "label">;

export interface LinkSource {
  /** Text in which a mail program would make URLs clickable. */
  readonly runningText: string;
  readonly targets?: readonly LinkTarget[];
  readonly base?: string | undefined;
}

const WEB_PROTOCOLS = new Set(["http:", "https:", "ftp:"]);
// Ends at space, at quotes and brackets that are never part of a URL, and at CJK punctuation.
const URL_IN_TEXT = /(?:(?:https?|ftp):\/\/|www\.(?<![\w@./-]....))[^\s<>"`\0-\x1f«»“”、。「」（），！]+/gi;
const BARE_HOST = /^www\.[^./\s]+\.[^./\s]/i;
const AUTHORITY = /^[\0- ]*(?:[a-z]+:)?[/\\]*([^/\\?#]*)/i;
const SENTENCE_PUNCTUATION = ".,;:!?'*’…|";
const OPENING_BRACKETS: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };
/** Every relative link repeats the base, so a longer one counts with its origin alone. */
const MAX_BASE_LENGTH = 2048;

/** The web links of all sources. One is a repeat if its target, kind and label have all occurred together. */
export function collectLinks(sources: readonly LinkSource[], { limitsHit }: Remarks): Link[] {
  const links = new Map<string, Link>();
  const domainsByHost = new Map<string, string>();
  const domains = new Set<string>();
  let examined = 0;
  for (const source of sources) {
    const base = resolveBase(source.base);
    const urls = new Map<string, URL | null>();
    for (const { written, kind, label } of targetsOf(source)) {
      if (!urls.has(written) && ++examined > MAX_LINKS_EXAMINED) {
        limitsHit.add(LIMIT_WORDS.links);
        return [...links.values()];
      }
      const url = remember(urls, written, () => resolve(written, kind === "text" ? undefined : base));
      if (!url) continue;
      const { href, hostname } = url;
      const key = `${kind} ${href} ${label}`;
      if (links.has(key)) continue;
      const host = hostname.startsWith("[") ? hostname.slice(1, -1) : asciiHost(hostname);
      const domain = remember(domainsByHost, host, registeredDomain);
      if (links.size >= MAX_LINKS) {
        limitsHit.add(LIMIT_WORDS.links);
        if (domains.has(domain) || links.size >= 2 * MAX_LINKS) continue;
      }
      domains.add(domain);
      links.set(key, { href, host, domain, written, kind, label });
    }
  }
  return [...links.values()];
}

function* targetsOf({ targets = [], runningText }: LinkSource): Generator<LinkTarget> {
  yield* targets;
  for (const [match] of runningText.matchAll(URL_IN_TEXT)) {
    yield { written: withoutPunctuation(match), kind: "text", label: "" };
  }
}

/** Drops what belongs to the sentence: final punctuation, and everything from a bracket that the URL did not open. */
function withoutPunctuation(url: string): string {
  let end = url.length;
  const open: string[] = [];
  for (const { 0: bracket, index } of /[)\]}]/.test(url) ? url.matchAll(/[()[\]{}]/g) : []) {
    const opening = OPENING_BRACKETS[bracket];
    if (opening === undefined) {
      open.push(bracket);
    } else if (open.pop() !== opening) {
      end = index;
      break;
    }
  }
  while (end > 0 && SENTENCE_PUNCTUATION.includes(url.charAt(end - 1))) end--;
  return url.slice(0, end);
}

function resolveBase(written: string | undefined): string | undefined {
  const url = written === undefined ? null : resolve(written, undefined);
  if (!url) return undefined;
  return url.href.length > MAX_BASE_LENGTH ? url.origin : url.href;
}

function resolve(written: string, base: string | undefined): URL | null {
  if (written.length > MAX_HOST_LENGTH && hasOverlongHost(written)) return null;
  const url = URL.parse(base === undefined ? withScheme(written) : written, base);
  return url && WEB_PROTOCOLS.has(url.protocol) ? url : null;
}

function withScheme(written: string): string {
  if (BARE_HOST.test(written)) return `http://${written}`;
  return written.startsWith("//") ? `https:${written}` : written;
}

/** Such a link leads nowhere, and the URL parser would spend quadratic time on it. */
function hasOverlongHost(written: string): boolean {
  const authority = AUTHORITY.exec(written.replace(/[\t\r\n]+/g, ""))?.[1] ?? "";
  const host = authority.slice(authority.lastIndexOf("@") + 1).replace(/:\d*$/, "");
  // Leading zeros can pad an IPv4 address to any length.
  return withoutInvisible(unescapePercents(host)).trim().replace(/0+/g, "0").length > MAX_HOST_LENGTH;
}
