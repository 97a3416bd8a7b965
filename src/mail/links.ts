import { unescape as unescapePercents } from "node:querystring";
import { asciiHost, MAX_HOST_LENGTH, registeredDomain, withoutInvisible } from "./domains.js";
import { LIMIT_WORDS, MAX_LINKS, MAX_LINKS_EXAMINED, type ParseProblems } from "./limits.js";
import type { Link } from "./types.js";

export type LinkTarget = Pick<Link, "written" | "kind" | "label">;

export interface LinkSource {
  /** Text in which a mail program would make URLs clickable. */
  readonly runningText: string;
  readonly targets?: readonly LinkTarget[];
  readonly base?: string | undefined;
}

const WEB_PROTOCOLS = new Set(["http:", "https:", "ftp:"]);
const URL_START = String.raw`(?:https?|ftp)://|www\.(?<![\w@./-]....)`;
/** Not space, quotes, brackets or CJK punctuation. */
const URL_CHARACTER = String.raw`[^\s<>"\x60\0-\x1f()[\]«»“”、。「」（），！]`;
/** A closing bracket belongs to the URL only if the opening one does. */
const URL_PIECE = String.raw`${URL_CHARACTER}+|\(${URL_CHARACTER}*\)?|\[${URL_CHARACTER}*\]?`;
const URL_IN_TEXT = new RegExp(`(?:${URL_START})(?:${URL_PIECE}){1,1000}`, "gi");
const BARE_HOST = /^www\.[^./\s]+\.[^./\s]/i;
const AUTHORITY = /^[\0- ]*(?:[a-z]+:)?[/\\]*([^/\\?#]*)/i;
/**
 * A URL that the URL parser would leave as it is, as most are: a host in lower case that is neither punycode nor a number,
 * no "." or ".." in the path, and no character to escape.
 */
const NORMAL_URL =
  /^https?:\/\/((?:(?!xn--)[a-z\d-]{1,63}\.){1,8}[a-z]{2,24})(?:\/(?!\.|%2[eE])[\w!$%&()*+,.:;=@~-]*){1,30}(?:\?[\w!$%&()*+,./:;=?@~-]*)?(?:#[\w/=-]*)?$/;
const SENTENCE_PUNCTUATION = ".,;:!?'*’…|}";
/** Every relative link repeats the base, so a longer one counts with its origin alone. */
const MAX_BASE_LENGTH = 2048;

/** The web links of all sources. One is a repeat if its target, kind and label have all occurred together. */
export function collectLinks(sources: readonly LinkSource[], { limitsHit }: ParseProblems): Link[] {
  const links: Link[] = [];
  const listed = new Occurrences();
  const domains = new Set<string>();
  let examined = 0;
  for (const source of sources) {
    const base = resolveBase(source.base);
    const spellings = new Occurrences();
    forEachTarget(source, (target) => {
      const { written, kind, label } = target;
      if (spellings.has(written, target)) return true;
      spellings.add(written, target);
      if (++examined > MAX_LINKS_EXAMINED) return false;
      const place = placeOf(written, kind === "text" ? undefined : base);
      if (!place || listed.has(place.href, target)) return true;
      const { href, host } = place;
      const domain = registeredDomain(host);
      if (links.length >= MAX_LINKS) {
        limitsHit.add(LIMIT_WORDS.links);
        if (domains.has(domain) || links.length >= 2 * MAX_LINKS) return true;
      }
      domains.add(domain);
      listed.add(href, target);
      links.push({ href, host, domain, written, kind, label });
      return true;
    });
    if (examined > MAX_LINKS_EXAMINED) {
      limitsHit.add(LIMIT_WORDS.links);
      break;
    }
  }
  return links;
}

/** A set of URLs with their kinds and labels. Most URLs have only one of each, and so need no longer key. */
class Occurrences {
  readonly #first = new Map<string, LinkTarget>();
  readonly #later = new Set<string>();

  has(url: string, { kind, label }: LinkTarget): boolean {
    const first = this.#first.get(url);
    if (!first) return false;
    return (first.kind === kind && first.label === label) || this.#later.has(`${kind} ${url}\0${label}`);
  }

  add(url: string, target: LinkTarget): void {
    if (this.#first.has(url)) this.#later.add(`${target.kind} ${url}\0${target.label}`);
    else this.#first.set(url, target);
  }
}

/** For as long as `visit` returns true. */
function forEachTarget({ targets = [], runningText }: LinkSource, visit: (target: LinkTarget) => boolean): void {
  if (!targets.every(visit)) return;
  URL_IN_TEXT.lastIndex = 0;
  for (let match = URL_IN_TEXT.exec(runningText); match; match = URL_IN_TEXT.exec(runningText)) {
    if (!visit({ written: withoutPunctuation(match[0]), kind: "text", label: "" })) return;
  }
}

function placeOf(written: string, base: string | undefined): Pick<Link, "href" | "host"> | undefined {
  const host = NORMAL_URL.exec(written)?.[1];
  if (host !== undefined && host.length <= MAX_HOST_LENGTH) return { href: written, host };
  const url = resolve(written, base);
  if (!url) return undefined;
  const { href, hostname } = url;
  return { href, host: hostname.startsWith("[") ? hostname.slice(1, -1) : asciiHost(hostname) };
}

function withoutPunctuation(url: string): string {
  let end = url.length;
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
