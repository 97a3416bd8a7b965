// Reads where a redirector leads from its own URL. Nothing is fetched.
import { unescape as unescapePercents } from "node:querystring";
import { memoize } from "../util/memoize.js";
import type { LinkTarget } from "./links.js";
import type { Link } from "./types.js";

const MAX_URL_READ = 4096;
const MAX_HOPS = 4;
const MAX_REDIRECTS = 200;

/** Most links have nothing of the kind, and are done with after this. */
const MAY_REDIRECT =
  /.https?(?::|%|-3A)|aHR0c|=(?:www\.|\/\/|%2F%2F|%[46]8)|[?&](?:u|url|to|goto|redirect|target|dest|link)=|\/amp\/|\.ampproject\.org\/|\.translate\.goog\//i;
/** These say where the reader comes from. */
const ORIGIN_KEY = /^(?:utm_\w+|ref|referr?er|origin)$/i;
const TARGET_KEY = /^(?:u|url|to|goto|redirect|target|dest|link)$/i;
const URL_START = /^(?:https?:[/\\]|\/\/\w|www\.)/i;
const BARE_SITE = /^(?:[a-z\d-]{1,63}\.){1,8}(?!(?:html?|php|aspx?|jsp|pdf|png|jpg)\b)[a-z]{2,24}(?:\/|$)/i;
const ENCODED_URL = /aHR0c[\w+-]{8,}/;

/** The targets that links carry, by the host of the redirector. */
export function redirectTargets(links: readonly Link[]): Map<string, LinkTarget[]> {
  const byHost = new Map<string, LinkTarget[]>();
  let count = 0;
  for (const { href, host, kind } of links) {
    if (kind === "image" || count >= MAX_REDIRECTS) continue;
    const read = href.slice(0, MAX_URL_READ);
    if (!MAY_REDIRECT.test(read)) continue;
    let urls = [read];
    for (let hop = 0; hop < MAX_HOPS && urls.length > 0 && count < MAX_REDIRECTS; hop++) {
      urls = urls.flatMap(carriedBy).slice(0, MAX_HOPS);
      count += urls.length;
      for (const written of urls) memoize(byHost, host, () => []).push({ written, kind, label: "" });
    }
  }
  return byHost;
}

function carriedBy(written: string): string[] {
  const url = MAY_REDIRECT.test(written) ? URL.parse(written) : null;
  if (!url) return [];
  const inQuery = [...new URLSearchParams(`${url.search}&${url.hash.slice(1)}`)].map(([key, value]) => {
    if (ORIGIN_KEY.test(key)) return undefined;
    if (TARGET_KEY.test(key) && BARE_SITE.test(value)) return `https://${value}`;
    return urlIn(value || key);
  });
  return [inHostOrPath(url), ...inQuery].filter((target) => target !== undefined);
}

function urlIn(value: string): string | undefined {
  // Proofpoint writes "-" for "%" and "_" for "/".
  const escaped = /^https?-3A__/.test(value) ? value.replaceAll("-", "%").replaceAll("_", "/") : value;
  const plain = (/^https?%/i.test(escaped) ? unescapePercents(escaped) : escaped).trim();
  if (!URL_START.test(plain)) return encodedUrlIn(plain);
  return /^http/i.test(plain) ? plain : `https://${plain.replace(/^\/\//, "")}`;
}

function encodedUrlIn(text: string): string | undefined {
  const encoded = ENCODED_URL.exec(text)?.[0];
  return encoded && Buffer.from(encoded, "base64").toString();
}

function inHostOrPath({ hostname, pathname }: URL): string | undefined {
  // Google's translator writes "-" for a dot and "--" for a hyphen.
  const translated = /^([\w-]+)\.translate\.goog$/.exec(hostname)?.[1];
  if (translated) return `https://${translated.replace(/--?/g, (dashes) => (dashes === "-" ? "." : "-"))}${pathname}`;
  const path = unescapePercents(pathname);
  const amp = hostname.endsWith(".ampproject.org") ? /^\/[cv]\/(?:s\/)?(.*)/ : /^\/amp\/(?:s\/)?(.*)/;
  const cached = amp.exec(path)?.[1];
  if (cached && BARE_SITE.test(cached)) return `https://${cached}`;
  const start = path.search(/https?:\//i);
  // Proofpoint's newer form ends the target with "__;".
  return start < 0 ? encodedUrlIn(path) : path.slice(start).split("__;", 1)[0];
}
