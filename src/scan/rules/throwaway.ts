// Rules for a set-up that is made for one campaign: a domain that the mail never mentions, on a host that served others.
import { registeredDomain } from "../../mail/domains.js";
import type { Example, Mail, Rule } from "../engine/rule.js";
import { claimsList } from "./conversation.js";
import { senders } from "./examples.js";
import {
  addressOf,
  authorOf,
  claimsOurDomain,
  fieldOf,
  hasReplyTo,
  isConversation,
  isFromOutside,
  nameOfSite,
  proseLength,
} from "./facts.js";
import { isBrandSite } from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { tldAbuseLevel } from "./known/sites.js";
import { hasLinks, isCompanyLike, targetsOf } from "./link-facts.js";
import { isIdentified, isRecent, isVouchedFor, namesOwnDomain } from "./sender-facts.js";
import { NOT_ASCII, plainLetters } from "./text-shape.js";

/** A notice with one button is shorter. */
const SHORTEST_FLYER = 700;

/** A page with links, from an outsider whose domain a reader would not know from reading it. */
function isAnonymousPage(mail: Mail): boolean {
  const { message } = mail;
  const { site } = authorOf(message);
  if (!site || isFreemail(site) || isBrandSite(site) || claimsOurDomain(mail) || isConversation(message)) return false;
  return targetsOf(message).some(({ kind }) => kind === "anchor") && !namesOwnDomain(message);
}

const BUTTON = '<a href="https://example.net/a">Claim it</a>';
const LEAVE = { "List-Unsubscribe": "<https://example.net/leave>" };
const page = (From: string, session: Example["session"] = {}): Example => ({
  headers: { From },
  html: BUTTON,
  session,
});
const UNCHECKED = { dmarc: { status: "temperror" } } as const;

export const throwawayRules: Rule[] = [
  {
    name: "FROM_DOMAIN_UNNAMED",
    group: "sender",
    score: 2,
    description:
      "Neither the sender's name nor the text mentions the domain that the message comes from. It scores more if all links lead to that domain.",
    after: ["FROM_NAME_UNRELATED"],
    onlyIf: hasLinks,
    check(mail) {
      const { message } = mail;
      const { name, site } = authorOf(message);
      // A domain cannot be expected to hold a name in another script.
      if (!name || NOT_ASCII.test(plainLetters(name).replace(/\P{L}/gu, ""))) return false;
      if (/\bvia\b/i.test(name) || !isAnonymousPage(mail)) return false;
      const evidence = `"${name}" from ${site}`;
      const isCounted = mail.hasHit("FROM_NAME_UNRELATED");
      if (targetsOf(message).some(({ isForeign }) => isForeign))
        return !isCounted && !isCompanyLike(message) && isRecent(mail) && { evidence, weight: 0.4 };
      // A product may have another name than the firm that makes it.
      return { evidence, weight: isCompanyLike(message) ? 0.4 : isCounted ? 0.5 : 1 };
    },
    examples: {
      hits: [page("Corner Hardware <a@example.net>")],
      misses: [
        page("Example Hardware <a@example.net>"),
        { ...page("Corner Hardware <a@example.net>"), html: `${BUTTON} Sent by Example Ltd` },
      ],
    },
  },
  {
    name: "HELO_BORROWED_HOST",
    group: "client",
    score: 1.3,
    description:
      "The sending server introduced itself (HELO) with the sender's domain, but its real host name is in another, and the text never mentions that sender.",
    after: ["RDNS_GENERIC"],
    onlyIf: hasLinks,
    check(mail) {
      const { rdns, helo = "" } = mail.session;
      const { site } = authorOf(mail.message);
      if (!rdns || registeredDomain(rdns) === site || registeredDomain(helo.toLowerCase()) !== site) return false;
      return isFromOutside(mail) && !mail.hasHit("RDNS_GENERIC") && isAnonymousPage(mail) && `${helo} is ${rdns}`;
    },
    examples: {
      hits: [page("Corner Hardware <a@example.net>", { rdns: "maple.host.example" })],
      misses: [page("Example Hardware <a@example.net>", { rdns: "maple.host.example" })],
    },
  },
  {
    name: "HELO_THROWAWAY",
    group: "client",
    score: 1.5,
    description:
      "The sending server introduced itself (HELO) with a domain that is not the sender's, and has an ending that spammers often use.",
    check(mail) {
      const helo = mail.session.helo?.toLowerCase() ?? "";
      const isOther = registeredDomain(helo) !== authorOf(mail.message).site;
      return tldAbuseLevel(helo) === 1 && isOther && isFromOutside(mail) && !isConversation(mail.message) && helo;
    },
    examples: { hits: [{ session: { helo: "mail.example.top" } }], misses: [{ session: { helo: "mail.example.de" } }] },
  },
  {
    name: "REPLYTO_THROWAWAY",
    group: "sender",
    score: 1.8,
    description:
      "Replies go to another domain than the sender's, with an ending that spammers often use, such as .top.",
    onlyIf: hasReplyTo,
    check({ message }) {
      const { site } = addressOf(message.headers.addresses("reply-to")[0]?.address ?? "");
      const weight = tldAbuseLevel(site);
      const isOther = nameOfSite(site) !== nameOfSite(authorOf(message).site);
      return weight > 0.5 && isOther && !isCompanyLike(message) && !claimsList(message) && { evidence: site, weight };
    },
    examples: {
      hits: [{ headers: { "Reply-To": "sam@host.top" } }],
      misses: [{ headers: { "Reply-To": "sam@example.shop" } }],
    },
  },
  {
    name: "BULK_ONE_LINK",
    group: "links",
    score: 1.3,
    description:
      "This long bulk mail links to one page only. A real newsletter also links to its home page or a way to unsubscribe.",
    onlyIf: hasLinks,
    check(mail) {
      const { message } = mail;
      const [first, ...others] = message.headers.has("list-unsubscribe") ? targetsOf(message) : [];
      if (!first || others.some(({ href }) => href !== first.href)) return false;
      return proseLength(message) >= SHORTEST_FLYER && isAnonymousPage(mail) && first.href;
    },
    examples: {
      hits: [{ headers: LEAVE, html: `${"A gift is waiting. ".repeat(50)}${BUTTON}` }],
      misses: [{ headers: LEAVE, html: `Robin has answered. ${BUTTON}` }],
    },
  },
  {
    name: "FROM_NUMBERED",
    group: "sender",
    score: 2,
    description:
      "Serial numbers appear in at least two of the sender's name, address and host, as if a script had made them.",
    check(mail) {
      const { name, localPart, domain, site, address } = authorOf(mail.message);
      const numbered = [
        /[\p{L} ](?!(?:19|20)\d\d$)\d{3,8}$/u.test(name),
        /^[a-z_.-]{3,40}\d{3,8}$/.test(localPart),
        /^[a-z]{2,30}\d{2,6}\./.test(domain.slice(0, -site.length)),
      ].filter(Boolean).length;
      return numbered >= 2 && !isFreemail(site) && !isIdentified(mail) && !isConversation(mail.message) && address;
    },
    examples: senders(
      ["Billing 58213 <notice58117@example.net>", "Ana <ana4471@desk21.example.net>"],
      ["Troop 4471 <troop4471@gmail.com>", "Class of 1999 <class1999@example.net>", "Jo <s4471902@example.net>"],
    ),
  },
  {
    name: "FROM_NAME_IS_SUBJECT",
    group: "sender",
    score: 1.5,
    description: "The sender's name is just a copy of the subject.",
    check(mail) {
      const { name } = authorOf(mail.message);
      const isRepeated = name === fieldOf(mail.message, "subject");
      return isRepeated && name.split(" ").length >= 4 && !namesOwnDomain(mail.message) && name;
    },
    examples: {
      hits: [{ headers: { From: "Your gift is here <a@example.net>", Subject: "Your gift is here" } }],
      misses: [{ headers: { Subject: "Sam Berg" } }],
    },
  },
  {
    name: "AUTHOR_UNVOUCHED",
    // With the other rules that find a signature missing, so that this counts once.
    group: "bulk",
    score: 1.1,
    description: "DMARC could not be checked, and nothing shows that the domain in From signed or sent the message.",
    check(mail) {
      const { message, auth, session } = mail;
      const { site } = authorOf(message);
      if (auth.dmarc.status !== "temperror" || !isFromOutside(mail) || !isRecent(mail)) return false;
      // Programs for mass mail greet with the bare domain that they pose as, servers with a host's name.
      const greetsAsHost = session.fcrdns === "error" && session.helo?.toLowerCase().endsWith(`.${site}`);
      const isOwnServer = session.rdns ? registeredDomain(session.rdns) === site : greetsAsHost;
      return !isOwnServer && !isVouchedFor(mail) && !isConversation(message) && site;
    },
    examples: {
      hits: [{ auth: UNCHECKED, session: { rdns: "mail.host.example" } }],
      misses: [
        { auth: UNCHECKED },
        { auth: UNCHECKED, session: { rdns: "mail.host.example" }, headers: { "DKIM-Signature": "d=example.net" } },
      ],
    },
  },
];
