// What `uri` rules see. Unlike `Message.links` it has mail addresses, bare domains and each link in several spellings.
import { parse } from "tldts";
import { ATTRIBUTE, tokenise } from "../../../mail/html/tokens.js";
import { subjectAndParagraphs, textSources } from "../regexp/body-views.js";
import { fromBytes, sharedView, toBytes } from "../regexp/view.js";

const MAX_URIS = 2000;
/** Repeats included. */
const MAX_TARGETS = 10_000;
const MAX_URI_LENGTH = 8192;
const WORD = /[^\0- <>"`{}[\]|\xa0]+/g;
const WEB_START = /\b(?:(?:https?|ftp):\/\/|(?:www\d{0,2}|ftp)\.)/i;
const MAIL_ADDRESS = /\bmailto:[^,('\x80-\xff]+|(?<![^,(':])\w[^,('@:\x80-\xff]*@[^,('\x80-\xff]+/i;
const BARE_DOMAIN = /(?<![\w.%-])[a-z\d][\w.-]*\.[a-z][a-z\d-]+(?::\d{1,5})?(?:\/.*)?$/i;
const FINAL_PUNCTUATION = "-~!@#^&*()_+=:;'?,.";
const ATTRIBUTES_READ = (["href", "src", "action", "background", "http-equiv", "content"] as const).map(
  (name) => ATTRIBUTE[name],
);

export const uris = sharedView("uris", (mail) => {
  const found = new Set<string>();
  const add = (uri: string | undefined): void => {
    if (uri && found.size < MAX_URIS) found.add(uri.slice(0, MAX_URI_LENGTH));
  };
  for (const { part, source } of textSources(mail.message)) {
    if (part.type === "text/html") for (const target of targetsIn(source)) add(toBytes(target));
  }
  for (const line of subjectAndParagraphs(mail)) {
    for (const word of line.match(WORD) ?? []) if (word.includes(".")) add(uriInWord(word));
  }
  // A link that a redirector carries joins the set, and is reached by this loop in its turn.
  for (const uri of found) add(/^https?:\/\/[^/?#]+[/?#].*?(https?:\/{0,2}[^&#]+)/i.exec(unescaped(uri))?.[1]);
  return [...new Set([...found].flatMap(spellingsOf))];
});

function targetsIn(html: string): string[] {
  const targets: string[] = [];
  let base: string | undefined;
  tokenise(html, {
    open(name, tag) {
      if (targets.length >= MAX_TARGETS) return;
      const [href, src, action, background, purpose, content = ""] = ATTRIBUTES_READ.map((bit) => tag.attribute(bit));
      const refresh = name === "meta" && purpose?.toLowerCase() === "refresh" && /\burl\s*=([^;]*)/i.exec(content)?.[1];
      for (const target of [href, name !== "input" && src, action, background, refresh]) {
        if (target) targets.push(againstBase(target.replace(/[\r\n]/g, "").trim(), base));
      }
      if (name === "base") base ??= href?.slice(0, MAX_URI_LENGTH);
    },
    close() {},
    text() {},
  });
  return targets;
}

function againstBase(target: string, base: string | undefined): string {
  return base && !URL.canParse(target) && URL.canParse(target, base) ? new URL(target, base).href : target;
}

function uriInWord(word: string): string | undefined {
  const web = word.search(WEB_START);
  const mail = word.includes("@") ? MAIL_ADDRESS.exec(word) : null;
  if (mail && (web < 0 || mail.index < web)) {
    const address = withoutPunctuation(mail[0]).replace(/^mailto:/i, "");
    return isRealHost(address.split(/[@?&]/)[1] ?? "") ? `mailto:${address}` : undefined;
  }
  const written = web < 0 ? BARE_DOMAIN.exec(withoutPunctuation(word))?.[0] : withoutPunctuation(word.slice(web));
  const uri = written && withScheme(written);
  return uri && isRealHost(urlOf(uri)?.hostname ?? "") ? uri : undefined;
}

function withoutPunctuation(text: string): string {
  const closer = text.indexOf(")");
  let end = closer >= 0 && !text.slice(0, closer).includes("(") ? closer : text.length;
  while (end > 0 && FINAL_PUNCTUATION.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

function isRealHost(host: string): boolean {
  const { isIp, isIcann, domain } = parse(host);
  return Boolean(isIp || (isIcann && domain));
}

function withScheme(uri: string): string {
  if (/^[a-z][\w-]*:/i.test(uri)) return uri;
  return `${/^ftp\./i.test(uri) ? "ftp" : "http"}://${uri}`;
}

function urlOf(uri: string): URL | undefined {
  try {
    return new URL(fromBytes(uri));
  } catch {
    return undefined;
  }
}

/** Decodes the escapes that hide a printable character. */
function unescaped(uri: string): string {
  return uri.replace(/%(?!20|22|23|25|3[ce]|7f)[2-7][\da-f]/gi, decodeURIComponent);
}

function spellingsOf(uri: string): string[] {
  if (uri.length < 2 || /^(?:[#?&]|\/(?!\/))/.test(uri)) return [uri];
  if (/^mailto:|^[^:]*@/i.test(uri)) return [uri, uri.split(/[?&]/, 1)[0] ?? uri];
  const plain = withScheme(unescaped(uri.replaceAll("\\", "/")))
    .replace(/^(https?:)\/{0,2}/i, "$1//")
    .replace(/^(https?:\/\/[^/?#]+)(?=[?#])/i, "$1/");
  const [, scheme, authority = "", rest] = /^(https?:\/\/)([^/]*)(.*)/is.exec(plain) ?? [];
  // The host that a browser would go to, where it is written as a number, in Unicode or behind a user name.
  const host = scheme && urlOf(plain)?.host;
  const isDisguised = host && host !== authority.toLowerCase();
  return isDisguised ? [uri, plain, `${scheme}${host}${rest}`] : [uri, plain];
}
