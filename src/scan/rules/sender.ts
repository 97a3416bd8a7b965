// Rules on the From and Reply-To fields.
import type { Message } from "../../mail/types.js";
import type { Finding, Mail, Rule } from "../engine/rule.js";
import { senders } from "./examples.js";
import {
  type Address,
  addressOf,
  authorOf,
  claimsOurDomain,
  fieldOf,
  forgesOurDomain,
  hasDisplayName,
  hasReplyTo,
  isConversation,
  isDiscussionList,
  nameOfSite,
  perMessage,
  recipientsOf,
  shownText,
} from "./facts.js";
import { plainWordsOf } from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { isFreeHosting, tldAbuseLevel } from "./known/sites.js";
import { isCompanyLike } from "./link-facts.js";
import { isFromOwnDomain, isIdentified, nameFitsDomain, namesOwnDomain } from "./sender-facts.js";
import { isAllCaps, looksRandom } from "./text-shape.js";

const group = "sender";
const MAX_ADDRESSES_READ = 10;
const ORGANISATION =
  /\b(?:bank|department|dept|office|lottery|lotto|foundation|ministry|federal|security|support|billing|customer|claims?|funds?|loans?|finance|payments?|courier|delivery|admin|invoice|notification)\b/i;
const DOMAIN_IN_TEXT = /@[a-z\d-]{1,40}(?:\.[a-z]{2,10}){1,2}/gi;
const SERVICE_MAILBOX = /reply|notif|\+|invoic|receipt|billing|booking|rechnung|fa[ck]tur|messag|mailer|forms?\b/;
const WEB_MAILBOX = /^(?:wordpress|www|web(?:site)?$|[ck]onta[ck]t|formul)/;
const LOUD_NAME =
  /[$%*]|!!|\p{Emoji_Presentation}|\p{So}\ufe0f|^[_~•\u2190-\u21ff\u2500-\u27bf-]|\S {4}|^[A-Za-z]+(?:[_.-]+[A-Z][A-Za-z]+){2}/u;
const NO_VOWELS = /^[b-df-hj-np-tv-xz]{6,}\d*$/;
const LONGEST_LOCAL_PART = 64;

/** The Reply-To addresses, unless the author is among them or a list has set the field. */
const divertedTo = perMessage((message): Address[] => {
  if (isDiscussionList(message)) return [];
  const targets = message.headers.addresses("reply-to").slice(0, MAX_ADDRESSES_READ);
  const addresses = targets.filter(({ domain }) => domain).map(({ address }) => addressOf(address));
  return addresses.some(({ address }) => address === authorOf(message).address) ? [] : addresses;
});

const divertsAnswers = (mail: Mail): boolean => hasReplyTo(mail) && divertedTo(mail.message).length > 0;
const isFromFreemail = ({ message }: Mail): boolean => isFreemail(authorOf(message).site);

/** A list has answers go to the address that the post was sent to. */
function isAddressee(message: Message, { address }: Address): boolean {
  return ["to", "cc", "list-post"].some((name) => fieldOf(message, name).toLowerCase().includes(address));
}

function freemailAddressesIn(text: string): string[] {
  const addresses: string[] = [];
  // Not matchAll, which copies the pattern each time.
  DOMAIN_IN_TEXT.lastIndex = 0;
  for (let found = DOMAIN_IN_TEXT.exec(text); found; found = DOMAIN_IN_TEXT.exec(text)) {
    const { 0: domain, index } = found;
    if (!isFreemail(domain.slice(1).toLowerCase())) continue;
    const localPart = /[\w.+-]*$/.exec(text.slice(Math.max(index - LONGEST_LOCAL_PART, 0), index))?.[0];
    if (localPart && addresses.push(`${localPart}${domain}`.toLowerCase()) >= MAX_ADDRESSES_READ) break;
  }
  return addresses;
}

/** Shops, newsletters and file services sign with their own domain, and have answers go to their customer. */
function isSentForCustomer(mail: Mail): boolean {
  const { message } = mail;
  const { name, localPart } = authorOf(message);
  const isService =
    SERVICE_MAILBOX.test(localPart) || message.headers.has("list-unsubscribe") || isCompanyLike(message);
  return /\bvia\b/i.test(name) || (isService && isFromOwnDomain(mail));
}

function borrowedAccount(mail: Mail): Finding {
  const { message } = mail;
  const { name, localPart, site, address } = authorOf(message);
  const isElsewhere = (target: Address): boolean =>
    (target.site !== site || isFreemail(site)) && !mail.isOurs(target.site) && !isAddressee(message, target);
  if (!divertedTo(message).some(isElsewhere) || isConversation(message) || isSentForCustomer(mail)) return false;
  // Web forms and services write in their visitor's name.
  const isHome = claimsOurDomain(mail) || (!isFreemail(site) && recipientsOf(mail).some((one) => one.site === site));
  if (isHome || SERVICE_MAILBOX.test(localPart) || WEB_MAILBOX.test(localPart)) return false;
  if (message.links.some(({ domain }) => domain === site) || (!isFreemail(site) && namesOwnDomain(message)))
    return false;
  const words = plainWordsOf(name).filter((word) => /^[a-z]+$/.test(word));
  const initials = words.map((word) => word.charAt(0));
  const fits =
    words.some((word) => word.length > 2 && localPart.includes(word.slice(0, 4))) ||
    localPart.startsWith(`${initials[0]}${initials.at(-1)}`) ||
    localPart.startsWith(initials.join(""));
  return words.length >= 2 && !fits && `"${name}" from ${address}`;
}

export const senderRules: Rule[] = [
  {
    name: "FREEMAIL_REPLYTO",
    group,
    score: 2.6,
    description: "Replies go to a free mail account that is not the sender's address.",
    onlyIf: divertsAnswers,
    check(mail) {
      // Our own web forms send their visitors' messages in this way.
      if (claimsOurDomain(mail) && !forgesOurDomain(mail)) return false;
      const isRecipient = (address: string): boolean => recipientsOf(mail).some((one) => one.address === address);
      const target = divertedTo(mail.message).find(({ address, site }) => isFreemail(site) && !isRecipient(address));
      return target && { evidence: target.address, weight: isSentForCustomer(mail) ? 0.3 : 1 };
    },
    examples: {
      hits: [
        { headers: { "Reply-To": "desk@gmail.com" } },
        { headers: { From: "a@yahoo.com", "Reply-To": "b@yahoo.com" } },
      ],
      misses: [{ headers: { "Reply-To": "sam@example.net, sam@gmail.com" } }],
    },
  },
  {
    name: "SPOOF_REPLYTO",
    group,
    score: 2,
    description: "From names your own domain without proof, and replies go to an outside address.",
    onlyIf: divertsAnswers,
    check(mail) {
      const targets = divertedTo(mail.message);
      const isHome = ({ site }: Address): boolean => site === authorOf(mail.message).site || mail.isOurs(site);
      return !targets.some(isHome) && forgesOurDomain(mail) && targets.map(({ address }) => address);
    },
    examples: {
      hits: [{ headers: { From: "boss@example.org", "Reply-To": "boss@host.example" } }],
      misses: [
        { headers: { From: "boss@example.org", "Reply-To": "jo@host.example, desk@example.org" } },
        { headers: { From: "dev@example.org", "Reply-To": "jo@host.example" }, auth: { spf: { status: "pass" } } },
      ],
    },
  },
  {
    name: "REPLYTO_DOM_NEQ_FROM_DOM",
    group,
    score: 1.2,
    description:
      "Replies go to another domain than the sender's. It scores half if the message uses the name of the sender's domain.",
    onlyIf: divertsAnswers,
    check: (mail) =>
      divertedTo(mail.message)
        .filter(({ site }) => !isFreemail(site) && nameOfSite(site) !== nameOfSite(authorOf(mail.message).site))
        .filter((target) => !isSentForCustomer(mail) && !isAddressee(mail.message, target))
        .map(({ address }) => ({ evidence: address, weight: namesOwnDomain(mail.message) ? 0.5 : 1 })),
    examples: {
      hits: [{ headers: { "Reply-To": "desk@host.example" } }],
      misses: [{ headers: { "Reply-To": "desk@help.example.net" } }],
    },
  },
  {
    name: "FROM_BORROWED_ACCOUNT",
    group,
    score: 1.8,
    description:
      "The sender's name does not fit the sender's address, and replies go elsewhere. This is typical of a stolen account.",
    onlyIf: divertsAnswers,
    check: borrowedAccount,
    examples: {
      hits: [{ headers: { From: "Paul Stone <library@example.net>", "Reply-To": "paul@host.example" } }],
      misses: ["pstone", "ps412", "paul", "noreply", "wordpress"].map((mailbox) => ({
        headers: { From: `Paul Stone <${mailbox}@example.net>`, "Reply-To": "paul@host.example" },
      })),
    },
  },
  {
    name: "FREEMAIL_IN_TEXT",
    group,
    score: 1.5,
    description: "The text gives a free mail address that is neither the sender's nor a recipient's.",
    onlyIf: ({ message }) => shownText(message).includes("@"),
    check({ message, session }) {
      if (isConversation(message)) return false;
      const found = freemailAddressesIn(shownText(message));
      if (found.length === 0) return false;
      const parties = [
        ...["from", "reply-to", "to", "cc"].flatMap((name) => message.headers.all(name)),
        ...session.recipients,
      ];
      const known = parties.join(" ").toLowerCase();
      return found.filter((address) => !known.includes(address));
    },
    examples: {
      hits: [{ text: "Write to my agent at agent47@gmail.com." }],
      misses: [{ headers: { To: "kim@gmail.com" }, text: "This was sent to kim@gmail.com." }],
    },
  },
  {
    name: "FREEMAIL_AS_ORGANISATION",
    group,
    score: 1.8,
    description: "The sender's name is that of an office or a company, but the address is a free mail account.",
    onlyIf: isFromFreemail,
    check({ message }) {
      const { name, site } = authorOf(message);
      return isFreemail(site) && ORGANISATION.test(name) && !isConversation(message) && `"${name}" from ${site}`;
    },
    examples: senders(["Claims Department <a@gmail.com>"], ["Jo Banks <jo@gmail.com>", "Claims <a@insurer.example>"]),
  },
  {
    name: "FREEMAIL_SERIAL_FROM",
    group,
    score: 0.9,
    description:
      "The sender is a free mail account whose name ends in a long number, like accounts that are created in bulk.",
    onlyIf: isFromFreemail,
    check({ message }) {
      const { address, localPart, site } = authorOf(message);
      return (
        isFreemail(site) &&
        /[a-z_](?!19\d\d$|20[0-2]\d$)\d{3,}[a-z]?$/.test(localPart) &&
        !isConversation(message) &&
        address
      );
    },
    examples: senders(["anna83271@gmail.com"], ["anna1983@gmail.com", "room101@example.net"]),
  },
  {
    name: "FROM_NAME_HAS_TITLE",
    group,
    score: 1.3,
    description: "The sender's name begins with a title such as Mr, Mrs or Barrister.",
    onlyIf: hasDisplayName,
    check: ({ message }) =>
      /^(?:mrs?|miss|madam|barr(?:ister)?|sir|engr|sgt|capt|hon|sister)[. ]/i.exec(authorOf(message).name)?.[0],
    examples: senders(["Mrs. Grace Obi <a@example.net>"], ["Missy Lund <a@example.net>", "Dr. Lund <a@example.net>"]),
  },
  {
    name: "FROM_NAME_LOUD",
    group,
    score: 1.4,
    description: "The sender's name is in capitals, or is decorated with emoji or signs such as $ and !!.",
    onlyIf: hasDisplayName,
    check(mail) {
      const { message } = mail;
      const { name } = authorOf(message);
      const isLoud = LOUD_NAME.test(name);
      if (!(isLoud || (name.includes(" ") && isAllCaps(name))) || isConversation(message) || isIdentified(mail))
        return false;
      return { evidence: name, weight: isLoud ? 1 : 0.6 };
    },
    examples: senders(["💰 Cash 💰 <a@example.net>", "PAYMENT OFFICE <a@example.net>"], ["IKEA <a@example.net>"]),
  },
  {
    name: "FROM_RANDOM_LOCAL_PART",
    group,
    score: 1.3,
    description: "The part of the sender's address before the @ looks like random letters.",
    check(mail) {
      const { message } = mail;
      const { address, localPart } = authorOf(message);
      // Services put an id after a word that says what the address is for.
      const isTagged = /[^\w.-]|reply|bounce|notif|ticket|support/.test(localPart);
      const isRandom = looksRandom(localPart) || /^[a-z]{28}/.test(localPart);
      return !isTagged && !isConversation(message) && isRandom && !isIdentified(mail) && address;
    },
    examples: senders(
      ["xkqzvbw@example.net", "a8f3k2m9x@example.net"],
      ["schwartzschild@example.net", "reply+a8f3k2m9x@example.net"],
    ),
  },
  {
    name: "FROM_RANDOM_DOMAIN",
    group,
    score: 1.6,
    description: "The sender's domain looks like random letters.",
    check({ message }) {
      const domain = authorOf(message).domain;
      if (domain.includes("xn--") || isConversation(message)) return false;
      const isRandom = domain.split(".").some(looksRandom) || NO_VOWELS.test(nameOfSite(authorOf(message).site));
      // Initials look random too, but their owner goes by them.
      return isRandom && !nameFitsDomain(message) && domain;
    },
    examples: senders(["a@qzxkvw.example"], ["a@deutschland.example"]),
  },
  {
    name: "FROM_ABUSED_TLD",
    group,
    score: 2.2,
    description:
      "The sender's domain has an ending that spammers often use, such as .top, or is a free subdomain of a hosting service.",
    check({ message }) {
      const domain = authorOf(message).domain;
      const weight = isFreeHosting(domain) || domain.endsWith(".onmicrosoft.com") ? 0.7 : tldAbuseLevel(domain);
      return weight > 0 && !isConversation(message) && { evidence: domain, weight };
    },
    examples: senders(["a@example.top", "a@example.firebaseapp.com"], ["a@example.de"]),
  },
];
