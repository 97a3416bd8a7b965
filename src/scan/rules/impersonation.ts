import { domainToUnicode } from "node:url";
import { registeredDomain } from "../../mail/domains.js";
import type { Mail, Rule } from "../engine/rule.js";
import { claimsThread } from "./conversation.js";
import { senders } from "./examples.js";
import {
  type Address,
  addressOf,
  authorOf,
  claimsOurDomain,
  hasDisplayName,
  hasReplyTo,
  isConversation,
  isDiscussionList,
  isOwnBounce,
  nameOfSite,
  perMail,
  recipientsOf,
  shownText,
} from "./facts.js";
import {
  type Brand,
  brandBaitedIn,
  brandClaimedBy,
  brandLookingLike,
  brandNamedIn,
  isBrandSite,
  isOwnedBy,
  isServiceWord,
  mayBelongTo,
  plainWordsOf,
} from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { isSocialSite } from "./known/sites.js";
import { hostsOf, isCounted, isThrowawayHost, type Target, targetsOf } from "./link-facts.js";
import { isFromOwnDomain, isIdentified } from "./sender-facts.js";
import { plainLetters, skeletonOf } from "./text-shape.js";

const group = "sender";
/** Shorter names are a letter apart by chance. */
const SHORTEST_MISSPELT = 7;
const SHORTEST_IMITATED = 5;
const VIA = /\bvia\b/i;
const ON_BEHALF = /\bon behalf of\b/i;
const MAIL_ADMIN =
  /\b(?:web ?mail|e?-?mail ?(?:box|admin|server|support|service|security)|it[ -](?:help|desk|support|service|dep)|help ?desk|system admin|server admin)/i;
const CLOSING_LENGTH = 1000;
const SIGNED_AS_DOMAIN =
  /(?:©|copyright)[ ©\d,-]{1,16}([a-z][\w.-]{2,80}\.[a-z]{2,12})|^ {0,9}([a-z][\w.-]{2,80}\.[a-z]{2,12}) (?:e?-?mail |web ?mail |it )?(?:support|admin|security|server|help ?desk|team)/gm;
const LURES_OF_OUR_NAME = ["LURE_ACCOUNT", "LURE_MAILBOX", "LURE_DOCUMENT"];

/**
 * Whether a list or service sends on someone's behalf, as the display name says. Anyone can type "via", so beside a
 * lure's wording the service must be the one whose address the mail is proved to come from.
 */
function isSentForOther(mail: Mail): boolean {
  const { name, localPart, site } = authorOf(mail.message);
  const service = VIA.test(name) ? name.split(VIA).at(-1) : ON_BEHALF.test(name) && name.split(ON_BEHALF)[0];
  if (typeof service !== "string") return false;
  if (isDiscussionList(mail.message) || !LURES_OF_OUR_NAME.some((lure) => mail.hasHit(lure))) return true;
  const isItsName = (word: string): boolean =>
    word.length > 2 && !isServiceWord(word) && `${localPart}@${nameOfSite(site)}`.includes(word);
  return isFromOwnDomain(mail) && (isBrandSite(site) || plainWordsOf(service).some(isItsName));
}

const claimedName = (mail: Mail): string => (isSentForOther(mail) ? "" : authorOf(mail.message).name);

/** The recipients' registered domains, without free mail providers. Empty if From is one of ours. */
const recipientSites = perMail((mail): string[] => {
  const { site: authorSite } = authorOf(mail.message);
  if (claimsOurDomain(mail)) return [];
  return recipientsOf(mail)
    .map(({ site }) => site)
    .filter((site) => site !== authorSite && site.includes(".") && !isFreemail(site));
});

/** One letter added, dropped or changed, or two swapped. */
function isOneEditApart(one: string, other: string): boolean {
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const [a, b] = [one.slice(same), other.slice(same)];
  const isSwap = a[0] === b[1] && a[1] === b[0] && a.slice(2) === b.slice(2);
  return a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1) || isSwap;
}

const shownName = (site: string): string => nameOfSite(site.startsWith("xn--") ? domainToUnicode(site) : site);

/** The brand whose domain this one is made to be mistaken for. */
export function brandImitatedBy(site: string): string | undefined {
  const name = shownName(site);
  const brand = name.length >= SHORTEST_IMITATED ? brandLookingLike(name) : undefined;
  return brand && !brand.owns.has(name) ? brand.name : undefined;
}

function imitates(site: string, original: string): boolean {
  const [name, originalName] = [shownName(site), shownName(original)];
  if (name === originalName || originalName.length < SHORTEST_IMITATED) return false;
  if (skeletonOf(name) === skeletonOf(originalName)) return true;
  return originalName.length >= SHORTEST_MISSPELT && isOneEditApart(name, originalName);
}

/** A hosted help desk, forum or shop writes under its customer's name, leads only to itself and threatens nothing. */
function mayBeRented(mail: Mail): boolean {
  const leadsHome = (target: Target): boolean =>
    !target.isForeign || isCounted(mail, target) || mail.isOurs(target.domain);
  return (
    isFromOwnDomain(mail) &&
    targetsOf(mail.message).every(leadsHome) &&
    !MAIL_ADMIN.test(claimedName(mail).replace(/help ?desk/i, "")) &&
    !LURES_OF_OUR_NAME.some((lure) => mail.hasHit(lure))
  );
}

/** An agency that writes for a brand has no page of its own to lead to. */
function leadsOnlyTo(brand: Brand, mail: Mail): boolean {
  const hosts = hostsOf(mail.message).filter(({ host }) => !isSocialSite(host));
  return hosts.length > 0 && hosts.every((target) => isOwnedBy(brand, target.domain) && !isThrowawayHost(target));
}

function signedAsRecipient(mail: Mail): string | undefined {
  const { message } = mail;
  const sites = recipientSites(mail);
  if (sites.length === 0 || claimsThread(message) || isConversation(message)) return undefined;
  const closing = shownText(message).slice(-CLOSING_LENGTH).toLowerCase();
  if (!sites.some((site) => closing.includes(site)) || isIdentified(mail)) return undefined;
  return [...closing.matchAll(SIGNED_AS_DOMAIN)].find(([, holder, employer]) =>
    sites.includes(registeredDomain(holder ?? employer ?? "")),
  )?.[0];
}

export const impersonationRules: Rule[] = [
  {
    name: "FROM_NAME_RCPT_DOMAIN",
    group,
    score: 3.2,
    description:
      "The sender's name uses your domain or the recipient's, but the sender's address is at another domain.",
    after: LURES_OF_OUR_NAME,
    onlyIf: hasDisplayName,
    check(mail) {
      const name = plainLetters(claimedName(mail));
      if (!name || claimsOurDomain(mail)) return false;
      const words = plainWordsOf(name);
      const ownWords = words.filter((word) => !isServiceWord(word)).join("");
      const posesAs = (site: string): boolean =>
        name.includes(site) || (words.length > 1 && ownWords === nameOfSite(site));
      // Phishing kits take the first label of the recipient's domain for the firm's name.
      const isLabel = ({ address, site }: Address): boolean =>
        words.length > 1 && address.includes(`@${ownWords}.`) && recipientSites(mail).includes(site);
      const namesOurs =
        name.includes(".") && name.split(/[^a-z\d.-]+/).some((word) => word.includes(".") && mail.isOurs(word));
      if (!namesOurs && !recipientSites(mail).some(posesAs) && !recipientsOf(mail).some(isLabel)) return false;
      return { evidence: `"${name}" from ${authorOf(mail.message).site}`, weight: mayBeRented(mail) ? 0.4 : 1 };
    },
    examples: senders(
      ['"example.org Mail" <it@host.example>', "Example IT Support <it@host.example>"],
      ['"example.org Mail" <it@example.org>', '"kim@example.org via Tracker" <bugs@host.example>'],
    ),
  },
  {
    name: "TEXT_SIGNED_AS_RCPT_DOMAIN",
    group,
    score: 2.2,
    description: 'An outsider signs off in the name of the recipient\'s own domain, as in "example.org Mail Support".',
    after: ["FROM_NAME_RCPT_DOMAIN"],
    check: (mail) => !mail.hasHit("FROM_NAME_RCPT_DOMAIN") && signedAsRecipient(mail),
    examples: {
      hits: ["example.org Mail Support", "© 2025 example.org"].map((text) => ({ text: `Act now.\n${text}` })),
      misses: [{ text: "Your domain example.org renews in May." }, { text: "Ask kim@example.org support questions." }],
    },
  },
  {
    name: "SPOOF_DISPLAY_NAME",
    group,
    score: 2.5,
    description: "The sender's name shows one mail address, but the real address is at another domain.",
    after: ["FROM_NAME_RCPT_DOMAIN"],
    onlyIf: ({ message }) => authorOf(message).name.includes("@"),
    check(mail) {
      if (mail.hasHit("FROM_NAME_RCPT_DOMAIN") && !isFreemail(authorOf(mail.message).site)) return false;
      const shown = /@[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}/i.exec(claimedName(mail))?.[0];
      const { site, name } = authorOf(mail.message);
      return shown && nameOfSite(addressOf(shown).site) !== nameOfSite(site) && `"${name}" from ${site}`;
    },
    examples: senders(['"ceo@bank.example" <x@host.example>'], ['"sam@example.net" <sam@mail.example.net>']),
  },
  {
    name: "FROM_NAME_BRAND",
    group,
    score: 3.6,
    description: "The sender's name is that of a well-known company, but the address does not belong to that company.",
    after: LURES_OF_OUR_NAME,
    onlyIf: hasDisplayName,
    check(mail) {
      const { site, name } = authorOf(mail.message);
      // "Jo via Dropbox" claims to be from Dropbox.
      const claim =
        brandClaimedBy(name.split(VIA).at(-1) ?? "") ??
        (VIA.test(name) ? brandClaimedBy(claimedName(mail).split(VIA)[0] ?? "") : undefined);
      // In a discussion, people add their employer to their name.
      if (!claim || (!claim.isOutright && isConversation(mail.message))) return false;
      const { brand, isOutright } = claim;
      // At a provider that is itself the brand, only the provider has an address of this kind.
      const isUser = isFreemail(site) && !/reply|^(?:postmaster|mailer-daemon)$/.test(authorOf(mail.message).localPart);
      if (isOwnedBy(brand, site) && !(isUser && isOutright)) return false;
      const mayBeItsOwn = mayBelongTo(brand, site) || (isFromOwnDomain(mail) && leadsOnlyTo(brand, mail));
      return { evidence: `"${name}" from ${site}`, weight: (isOutright ? 1 : 0.65) * (mayBeItsOwn ? 0.3 : 1) };
    },
    examples: senders(
      [
        "PayPal Support <a@host.example>",
        "Wells Fargo <a@host.example>",
        "Jo via DocuSign <a@host.example>",
        "Amaz0n <a@host.example>",
        "Gmail Team <a@gmail.com>",
      ],
      [
        "PayPal <service@paypal.de>",
        "Chase Miller <chase@example.net>",
        "Ana <ana@example.net>",
        "Jo Schwab <jo@example.net>",
        '"Jo Berg (Google)" <jo@example.net>',
      ],
    ),
  },
  {
    name: "FROM_ADDRESS_BRAND",
    group,
    score: 2,
    description: "The sender's address contains the name of a well-known company, but does not belong to that company.",
    after: ["FROM_NAME_BRAND"],
    check(mail) {
      const { message } = mail;
      const { address, localPart, site } = authorOf(message);
      if (mail.hasHit("FROM_NAME_BRAND")) return false;
      // Mailing services fold their customer's address into their own.
      if (isBrandSite(site) || isDiscussionList(message) || /[=+]|[-_.](?:gmail|hotmail|icloud)\.com$/.test(localPart))
        return false;
      const brand = brandNamedIn(address) ?? brandBaitedIn(site);
      return brand && !isOwnedBy(brand, site) && { evidence: address, weight: mayBelongTo(brand, site) ? 0.4 : 1 };
    },
    examples: senders(
      ["a@paypal-secure.example", "netflix.billing@host.example", "a@mypaypalsupport.example"],
      ["a@mail.netflix.com", "apple@farm.example", "shop-gmail.com@mailer.example"],
    ),
  },
  {
    name: "FROM_LOOKALIKE_DOMAIN",
    group,
    score: 3.5,
    description: "The sender's domain imitates the recipient's or a well-known one, as paypa1 imitates paypal.",
    check(mail) {
      const { site } = authorOf(mail.message);
      const original = brandImitatedBy(site) ?? recipientSites(mail).find((home) => imitates(site, home));
      return original && `${site} for ${original}`;
    },
    examples: senders(
      ["a@paypa1.example", "a@exarnple.org", "a@exmaple.org", "a@еxample.org"],
      ["a@example.com", "a@sample.example"],
    ),
  },
  {
    name: "REPLYTO_LOOKALIKE",
    group,
    score: 2.5,
    description: "Replies go to a domain that looks like the sender's, but is spelt slightly differently.",
    onlyIf: hasReplyTo,
    check({ message }) {
      const { site } = addressOf(message.headers.addresses("reply-to")[0]?.address ?? "");
      const original = authorOf(message).site;
      return !isFreemail(site) && imitates(site, original) && `${site} for ${original}`;
    },
    examples: {
      hits: [{ headers: { "Reply-To": "sam@exarnple.net" } }],
      misses: [{ headers: { "Reply-To": "sam@example.com" } }],
    },
  },
  {
    name: "FROM_NAME_MAIL_ADMIN",
    group,
    score: 2,
    description:
      'An outsider uses a name such as "Webmail Admin" or "IT Help Desk", as if they ran the recipient\'s mail.',
    after: LURES_OF_OUR_NAME,
    onlyIf: hasDisplayName,
    check(mail) {
      const name = claimedName(mail);
      if (!MAIL_ADMIN.test(name)) return false;
      const isOurs =
        claimsOurDomain(mail) || recipientsOf(mail).some(({ site }) => site === authorOf(mail.message).site);
      return (
        !isOurs &&
        !isOwnBounce(mail.message) &&
        plainWordsOf(name).every((word) => isServiceWord(word) || word === "mailbox") &&
        name
      );
    },
    examples: senders(
      ["Webmail Admin <a@host.example>", "IT Help Desk <a@host.example>"],
      [
        "IT Help Desk <it@example.org>",
        "Acme Helpdesk <a@acme.example>",
        "Mail Delivery System <mailer-daemon@host.example>",
      ],
    ),
  },
  {
    name: "MULTIPLE_FROM",
    group,
    score: 2,
    description: "The message has several From fields, so mail programs may show different senders.",
    check: ({ message }) => message.headers.raw("from").length > 1,
    examples: { hits: [{ headers: { From: ["a@bank.example", "b@host.example"] } }], misses: [{}] },
  },
];
