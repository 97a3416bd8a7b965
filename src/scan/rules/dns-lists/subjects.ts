// Picks the addresses and domains of a message that are looked up in a DNS list.
import { getDomain, parse } from "tldts";
import { domainOf } from "../../../mail/addresses.js";
import { asciiHost, isWithin, registeredDomain } from "../../../mail/domains.js";
import { familyOf, isPublicAddress } from "../../../net/networks.js";
import { memoize, once } from "../../../util/memoize.js";
import type { Mail } from "../../engine/rule.js";
import { setOf } from "../facts.js";
import { linkedHosts } from "./linked-hosts.js";
import type { DnsList } from "./lists.js";
import type { Check } from "./schema.js";

const DEFAULT_REQUESTS = 12;
const DEFAULT_REQUESTS_WITH_HOSTS = 18;
/** So that a pile of signatures or addresses cannot crowd out the links. */
const MAX_PER_FIELD = 2;
const RESERVED = /(?:^|\.)(?:example\.(?:com|net|org)|arpa|onion)$/;
/** In much mail and on no block list: asking would only use up the allowance. */
const EVERYDAY_DOMAINS = setOf(`
  amazon.com apple.com facebook.com gmail.com google.com gstatic.com hotmail.com icloud.com instagram.com linkedin.com
  microsoft.com outlook.com twitter.com w3.org wikipedia.org x.com yahoo.com youtube.com`);

/** Addresses and registered domains, the most telling first, and then host names for a list that has them. */
export function subjectsOf(list: DnsList, mail: Mail, excluded: readonly string[]): string[] {
  const subjects: string[] = [];
  if (mail.session.login !== undefined && list.exclude_users !== false) return subjects;

  function add(check: Check, names: readonly Name[], limit: number): void {
    const room = check === "urls" ? limit : Math.min(limit, subjects.length + MAX_PER_FIELD);
    for (let index = 0; index < names.length && subjects.length < room; index++) {
      const name = names[index] as Name;
      if (!subjects.includes(name.text) && isAsked(list, name, check, mail, excluded)) subjects.push(name.text);
    }
  }
  const found = foundIn(mail);
  const { checks } = list;
  for (const check of checks) add(check, found.namesIn(check).domains, list.requests_limit ?? DEFAULT_REQUESTS);
  if (!list.listsHosts) return subjects;
  // Hosts cost a spammer nothing, so they get only the room that domains leave. Most listed ones are web sites.
  const limit = list.requests_limit ?? DEFAULT_REQUESTS_WITH_HOSTS;
  if (checks.includes("urls")) add("urls", found.namesIn("urls").hosts, limit);
  for (const check of checks) if (check !== "urls") add(check, found.namesIn(check).hosts, limit);
  return subjects;
}

/** An address, domain or host. Each list asks about the same ones, so what is known of it is kept. */
interface Name {
  readonly text: string;
  readonly family: number;
  readonly isEveryday: boolean;
  isOurs: boolean | undefined;
  isPublic: boolean | undefined;
}

interface Names {
  readonly domains: readonly Name[];
  /** Those below a registered domain. */
  readonly hosts: readonly Name[];
}

const foundIn = once((mail: Mail) => new Found(mail));

class Found {
  readonly #mail: Mail;
  readonly #byCheck = new Map<Check, Names>();
  readonly #byText = new Map<string, Name>();

  constructor(mail: Mail) {
    this.#mail = mail;
  }

  namesIn(check: Check): Names {
    return this.#byCheck.get(check) ?? this.#read(check);
  }

  #read(check: Check): Names {
    const [domains, hosts] = [new Set<Name>(), new Set<Name>()];
    for (const written of READERS[check](this.#mail)) {
      const name = memoize(this.#byText, asciiHost(written), newName);
      const domain = name.family ? name : memoize(this.#byText, registeredDomain(name.text), newName);
      if (domain.text) domains.add(domain);
      if (name !== domain && !domain.isEveryday) hosts.add(name);
    }
    const names = { domains: [...domains], hosts: [...hosts] };
    this.#byCheck.set(check, names);
    return names;
  }
}

function newName(text: string): Name {
  return {
    text,
    family: familyOf(text),
    isEveryday: EVERYDAY_DOMAINS.has(text),
    isOurs: undefined,
    isPublic: undefined,
  };
}

function isAsked(list: DnsList, name: Name, check: Check, mail: Mail, excluded: readonly string[]): boolean {
  const { text, family } = name;
  if (family && !takesAddress(list, check, family)) return false;
  if (!family) {
    if (check === "from" || (name.isEveryday && !list.is_whitelist)) return false;
    name.isOurs ??= mail.isOurs(text);
    if (name.isOurs || excluded.some((domain) => isWithin(text, domain))) return false;
    if (list.is_whitelist && check === "dkim" && text !== registeredDomain(mail.message.from?.domain ?? ""))
      return false;
  }
  if (list.exclude_local === false) return family !== 0 || getDomain(text) !== null;
  name.isPublic ??= family ? isPublicAddress(text) : isOnTheInternet(text);
  return name.isPublic;
}

function takesAddress(list: DnsList, check: Check, family: number): boolean {
  if (check === "from") return (family === 4 ? list.ipv4 : list.ipv6) !== false;
  return check === "urls" && family === 4 && !list.no_ip;
}

/** Names such as printer.lan or shop.test have no public suffix. */
function isOnTheInternet(name: string): boolean {
  const { isIcann, domain } = parse(name);
  return isIcann === true && (domain !== null || name.includes(".")) && !RESERVED.test(name);
}

const READERS: Readonly<Record<Check, (mail: Mail) => string[]>> = {
  from: ({ session }) => [session.ip ?? ""],
  helo: ({ session }) => [session.helo ?? ""],
  rdns: ({ session }) => (session.fcrdns === "pass" ? [session.rdns ?? ""] : []),
  dkim: ({ auth }) =>
    auth.dkim
      .filter(({ status, unsignedBytes }) => status === "pass" && unsignedBytes === 0)
      .map(({ domain }) => domain),
  emails: ({ session, message }) => [domainOf(session.sender ?? ""), message.from?.domain ?? ""],
  replyto: ({ message }) => message.headers.addresses("reply-to").map(({ domain }) => domain),
  urls: ({ message }) => linkedHosts(message),
  received: () => [],
};
