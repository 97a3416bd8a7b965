// Rules for text that pretends to know the recipient, or to come from someone else.

import { parseAddresses } from "../../mail/addresses.js";
import type { HtmlImage } from "../../mail/types.js";
import type { Finding, Mail, Rule } from "../engine/rule.js";
import { isBelieved } from "./conversation.js";
import { senders, subjects } from "./examples.js";
import {
  authorOf,
  fieldOf,
  hasDisplayName,
  htmlPartOf,
  isConversation,
  isThreaded,
  MAX_FIELD_READ,
  proseLength,
  recipientsOf,
  shownText,
} from "./facts.js";
import {
  brandClaimedBy,
  brandNamedIn,
  isBrandSite,
  isOwnedBy,
  isServiceWord,
  mayBelongTo,
  plainWordsOf,
} from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { isCompanyLike } from "./link-facts.js";
import { namesOwnDomain } from "./sender-facts.js";
import { NOT_ASCII } from "./text-shape.js";

const group = "sender";
const OPENING_LENGTH = 600;
const LONGEST_FLYER = 1500;
const CLOSING_LENGTH = 1200;
const GREETING =
  /(?:^|\s)(?:dear|hi|hello|hey|attention|attn|congratulations|hallo|liebe|beste|bonjour|cher|hola|estimado|ol[aá]|prezado|caro|ciao|gentile)(?:\(a\))?[,:!]? {1,3}(?:user |customer |cliente )?([^\s,!:]{3,80})/giu;
/** A line that begins with a greeting, in whose first words an address may follow. */
const SALUTATION =
  /^ {0,9}(?:dear|hello|estimad[oa]|querid[oa]|prezad[oa]|buen(?:os)? d[ií]as?|bom dia|sehr geehrte|guten tag|gentile|ch[eè]re?)\b(?:[^\s@]{0,20} {1,3}){1,4}[^\s@]{1,64}@\S{1,80}/im;
const ROLE_MAILBOX = /^(?:info|sales|contact|kontakt|office|mail|hello|webmaster|postmaster|enquiries)$/;
const COPYRIGHT = /(?:©|\(c\)|copyright)[\s©\d,–-]{0,24}([^\n|,]{2,40})/i;
const PLACEHOLDER =
  /(?:\[\[?-?|\{\{?|##?|%%?)(?:e-?mail(?:64|_?address)?|domain|user(?:name)?|(?:first_?)?name|rand\w{0,12})(?:-?\]|\}|#|%)/i;
const DEPARTMENT =
  /support|service|security|team|notif|alert|billing|account|admin|delivery|reward|dep(?:t|artment)|cent(?:er|re)|suporte|soporte|atendimento/;

const isBanner = ({ linked, width = 0 }: HtmlImage): boolean => linked && (width === 0 || width > 300);

function greetsByAddress(mail: Mail): Finding {
  if (isConversation(mail.message)) return false;
  const opening = shownText(mail.message).slice(0, OPENING_LENGTH);
  const lower = opening.toLowerCase();
  if (!recipientsOf(mail).some(({ localPart }) => lower.includes(localPart))) return false;
  const greeted = [...opening.matchAll(GREETING)].map(([, name = ""]) => name.replace(/\.$/, ""));
  const salutation = SALUTATION.exec(opening)?.[0].toLowerCase() ?? "";
  return recipientsOf(mail).flatMap(({ address, localPart }) => {
    if (greeted.some((name) => name.toLowerCase() === address) || salutation.includes(` ${address}`))
      return { evidence: address, weight: isCompanyLike(mail.message) ? 0.5 : 1 };
    // Nobody is called "Info" or "K.lund".
    const isNoName = ROLE_MAILBOX.test(localPart) || /[a-z][._][a-z]|-.*-|-(?:users?|list|team)$/.test(localPart);
    if (isNoName && greeted.some((name) => name.toLowerCase() === localPart))
      return { evidence: localPart, weight: isCompanyLike(mail.message) ? 0.4 : 1 };
    // Services greet by a user name, which is often the same.
    return greeted.includes(localPart) && !isCompanyLike(mail.message) ? { evidence: localPart, weight: 0.5 } : [];
  });
}

function signsAsBrand(mail: Mail): Finding {
  const { message } = mail;
  const { site } = authorOf(message);
  if (isConversation(message) || (isBrandSite(site) && !isFreemail(site))) return false;
  // Only the first: a shop's footer may also credit the marks of others.
  const holder = COPYRIGHT.exec(shownText(message).slice(-CLOSING_LENGTH))?.[1];
  if (!holder || (/^fwd?:/i.test(message.subject) && isBelieved(message))) return false;
  const brand = brandClaimedBy(holder.split(/\. |all rights/i, 1)[0] ?? "")?.brand;
  if (!brand || mayBelongTo(brand, site) || (isOwnedBy(brand, site) && !isFreemail(site))) return false;
  // A brand's agency would be blamed twice for the name that it sends under.
  if (isCompanyLike(message)) return !mail.hasHit("FROM_NAME_BRAND") && { evidence: holder, weight: 0.5 };
  return holder;
}

export const fakeFamiliarityRules: Rule[] = [
  {
    name: "GREETS_BY_ADDRESS",
    group: "wording",
    score: 1.8,
    description: "The text greets the recipient by their mail address, or a part of it, instead of a name.",
    check: greetsByAddress,
    examples: { hits: [{ text: "Dear kim@example.org, read on." }], misses: [{ text: "Dear Kim, read on." }] },
  },
  {
    name: "UNFILLED_TEXT",
    group: "wording",
    score: 1.5,
    description: "The subject or the first lines contain a placeholder that was never filled in, such as {name}.",
    check: ({ message }) =>
      !isConversation(message) &&
      PLACEHOLDER.exec(`${fieldOf(message, "subject")} ${shownText(message).slice(0, 150)}`)?.[0],
    examples: subjects(["Notice for [[-Email-]]", "Hello {name}"], ["[PATCH] name the e-mail field"]),
  },
  {
    name: "BRAND_IN_FOOTER",
    group,
    score: 2.2,
    description: "The text ends with the copyright line of a well-known company, but that company did not send it.",
    after: ["FROM_NAME_BRAND"],
    check: signsAsBrand,
    examples: {
      hits: [{ text: "© 2025 PayPal, Inc. All rights reserved." }],
      misses: [{ text: "© 2025 Acme. We take PayPal." }, { text: "© PayPal", headers: { From: "a@paypal.com" } }],
    },
  },
  {
    name: "BRAND_IN_SUBJECT",
    group,
    score: 2.6,
    description:
      "The subject names a well-known company, but neither the sender nor any link belongs to it. It scores more if the name is a [tag] at the start.",
    check({ message }) {
      const { site } = authorOf(message);
      if (message.links.length === 0 || isConversation(message) || isThreaded(message) || isCompanyLike(message))
        return false;
      const subject = fieldOf(message, "subject");
      const brand = brandNamedIn(subject);
      if (!brand || isOwnedBy(brand, site) || mayBelongTo(brand, site)) return false;
      if (message.links.some(({ kind, domain }) => kind !== "image" && isOwnedBy(brand, domain))) return false;
      const isTag = brandNamedIn(/^[[【]([^\]】]{2,24})[\]】]/.exec(subject)?.[1] ?? "") === brand;
      return { evidence: brand.name, weight: isTag ? 1 : 0.32 };
    },
    examples: {
      hits: [{ headers: { Subject: "Your Netflix plan" }, text: "https://host.example/" }],
      misses: [{ headers: { Subject: "On Netflix tonight" }, text: "https://www.netflix.com/title/1" }],
    },
  },
  {
    name: "FROM_NAME_UNRELATED",
    group,
    score: 1,
    description:
      "The message looks like a company's, but the sender's name has nothing in common with the sender's domain.",
    onlyIf: hasDisplayName,
    check(mail) {
      const { message } = mail;
      const { name, site } = authorOf(message);
      const isFirm =
        DEPARTMENT.test(name.toLowerCase()) ||
        (htmlPartOf(message)?.html?.images.some(isBanner) && proseLength(message) < LONGEST_FLYER);
      if (!name || !isFirm || isFreemail(site) || isConversation(message)) return false;
      const domain = authorOf(message).domain;
      if (mail.isOurs(domain) || isCompanyLike(message) || namesOwnDomain(message) || /\bvia\b/.test(name))
        return false;
      const words = plainWordsOf(name).filter((word) => word.length > 1 && !isServiceWord(word));
      // A domain cannot be expected to hold a name in another script.
      const isComparable = words.every((word) => !NOT_ASCII.test(word));
      return isComparable && !words.some((word) => domain.includes(word)) && name;
    },
    examples: senders(["Delivery Center <a@florist.example>"], ["Acme Support <a@acme.example>"]),
  },
  {
    name: "FROM_MALFORMED",
    group: "headers",
    score: 3.6,
    description: "From holds stray text or several addresses, so mail programs may show different senders.",
    check({ message }) {
      const written = fieldOf(message, "from");
      if (message.headers.addresses("from").length > 1) return { evidence: written, weight: 0.5 };
      const pieces = parseAddresses(message.headers.raw("from")[0]?.slice(0, MAX_FIELD_READ) ?? "");
      // Careless programs leave "Berg, Sam" and "Acme, Inc." unquoted.
      return pieces.length > 1 && !/[\p{L}\p{N}]/u.test(pieces.at(-1)?.name ?? "") && written;
    },
    examples: senders(
      ["Account team ,_<a@example.net>", '"Shop", <a@example.net>'],
      ["Berg, Sam <sam@example.net>", '"Acme, Inc." <a@example.net>'],
    ),
  },
];
