// Rules that tell bulk mail of throw-away senders from newsletters.
import type { Rule } from "../engine/rule.js";
import { claimsThread } from "./conversation.js";
import { pages, urls } from "./examples.js";
import {
  authorOf,
  fieldOf,
  hasMailer,
  isConversation,
  MAX_TEXT_READ,
  perMessage,
  shownText,
  signersOf,
} from "./facts.js";
import { plainWordsOf } from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { isImageHost } from "./known/sites.js";
import { hasLinks, isCompanyLike, targetsOf } from "./link-facts.js";
import { namesOwnDomain } from "./sender-facts.js";

const UNSUBSCRIBE =
  /unsubscribe|opt[ -]?out|abmelden|abbestellen|afmelden|uitschrijven|d[ée]sabonner|d[ée]sinscri|descadastr|darse de baja|отписаться|stop (?:getting|receiving) these|disiscri[vz]|dezabon|退订/i;
const DESKTOP_MASS_MAILER =
  /sendblaster|gammadyne|atomic ?mail|supe?r?mailer|leaf ?phpmailer|turbo-?mailer|maxbulk|mass ?mail|bulk ?mail/i;
const UNSUBSCRIBE_MAILTO = /mailto:[\w.+-]{1,64}@([\w.-]{1,64})\?subject=(?:please|remove|unsub|opt)/i;

const isBulk = perMessage(
  (message) =>
    !isConversation(message) && (message.headers.has("list-unsubscribe") || UNSUBSCRIBE.test(shownText(message))),
);

const FOOTER = "Unsubscribe at any time.";

export const bulkRules: Rule[] = [
  {
    name: "BULK_UNSIGNED",
    group: "bulk",
    score: 1,
    description:
      "This is bulk mail without a valid DKIM signature. Real newsletters have one, as the large mail providers require it.",
    check: ({ message, session }) => isBulk(message) && signersOf(message).length === 0 && !session.login,
    examples: {
      hits: [{ text: FOOTER }],
      misses: [{ text: FOOTER, headers: { "DKIM-Signature": "v=1; d=example.net" } }],
    },
  },
  {
    name: "BULK_MAILER",
    group: "headers",
    score: 1.8,
    description: "The X-Mailer field names a mass-mailing program of the kind that runs on a PC or a hacked web site.",
    onlyIf: hasMailer,
    check: ({ message }) => DESKTOP_MASS_MAILER.exec(fieldOf(message, "x-mailer"))?.[0],
    examples: {
      hits: [{ headers: { "X-Mailer": "Acme Mass Mailer 3" } }],
      misses: [{ headers: { "X-Mailer": "PHPMailer 6.9" } }],
    },
  },
  {
    name: "FAKE_BOUNCE",
    group: "headers",
    score: 1.8,
    description:
      "The message has no bounce address, as if it were a bounce itself, but it is ordinary HTML mail with links.",
    check({ message, session }) {
      if (session.sender !== "" || claimsThread(message) || message.headers.has("auto-submitted")) return false;
      const claimsToBeReport =
        /daemon|postmaster/.test(authorOf(message).localPart) || message.parts[0]?.type === "multipart/report";
      return !claimsToBeReport && targetsOf(message).some(({ kind }) => kind === "anchor");
    },
    examples: {
      hits: [{ session: { sender: "" }, html: '<a href="https://example.net/">Shop</a>' }],
      misses: [{ session: { sender: "" }, text: "I am away until Monday." }],
    },
  },
  {
    name: "FROM_NAME_IS_PRODUCT",
    group: "sender",
    score: 1.8,
    description:
      "In this bulk mail, the address only repeats the sender's name, at an unrelated domain, as in Gutter Offer <GutterOffer@host.example>.",
    check({ message }) {
      const { name, localPart, site } = authorOf(message);
      if (!isBulk(message) || isFreemail(site)) return false;
      const words = plainWordsOf(name);
      const isRepeated = words.length >= 2 && words.join("") === localPart.replace(/[._-]/g, "");
      // People write from such addresses too, but in lower case and as first.last.
      const isPersonal = words.length === 2 && message.from?.address.startsWith(words.join("."));
      return isRepeated && !isPersonal && !namesOwnDomain(message) && name;
    },
    examples: {
      hits: [{ headers: { From: "Gutter Guard Offer <GutterGuardOffer@host.example>" }, text: FOOTER }],
      misses: [
        { headers: { From: "Acme Deals <AcmeDeals@acme.example>" }, text: FOOTER },
        { headers: { From: "Sam Berg <sam.berg@host.example>" }, text: FOOTER },
      ],
    },
  },
  {
    name: "UNSUBSCRIBE_IS_LURE",
    group: "links",
    score: 2,
    description: "The unsubscribe link leads to the same page as every other link in the message.",
    onlyIf: hasLinks,
    check({ message }) {
      const anchors = targetsOf(message).filter(({ kind }) => kind === "anchor");
      const exit = anchors.find(({ label }) => UNSUBSCRIBE.test(label));
      if (!exit || anchors.some(({ href }) => href !== exit.href) || UNSUBSCRIBE.test(exit.path)) return false;
      return (
        anchors.some(({ label }) => !UNSUBSCRIBE.test(label) && !/preferences|settings|manage/i.test(label)) &&
        exit.href
      );
    },
    examples: pages(
      ['<a href="https://example.net/a">Order</a> <a href="https://example.net/a">Unsubscribe</a>'],
      ['<a href="https://example.net/a">Order</a> <a href="https://example.net/b">Unsubscribe</a>'],
    ),
  },
  {
    name: "UNSUBSCRIBE_TO_FREEMAIL",
    group: "links",
    score: 2,
    description: "To unsubscribe, the reader is told to write to a free mail account.",
    check({ message }) {
      const ends = message.texts.map(({ source }) => source.slice(-MAX_TEXT_READ));
      return [fieldOf(message, "list-unsubscribe"), ...ends]
        .map((source) => (/\?subject=/i.test(source) && UNSUBSCRIBE_MAILTO.exec(source)?.[1]) || "")
        .filter((domain) => domain && isFreemail(domain.toLowerCase()));
    },
    examples: urls(["mailto:off@gmail.com?subject=unsubscribe"], ["mailto:off@example.net?subject=unsubscribe"]),
  },
  {
    name: "HTML_BORROWED_IMAGES",
    group: "html",
    score: 1.3,
    description: "The message loads pictures from a free picture-sharing site.",
    check: ({ message }) =>
      !isConversation(message) && message.links.find(({ kind, host }) => kind === "image" && isImageHost(host))?.host,
    examples: pages(['<img src="https://i.imgur.com/a.png">'], ['<img src="https://cdn.example.net/a.png">']),
  },
  {
    name: "BULK_WITHOUT_EXIT",
    group: "bulk",
    score: 0.7,
    description:
      "The text speaks of unsubscribing, but the List-Unsubscribe field that real newsletters have is missing.",
    check: ({ message }) => isBulk(message) && !message.headers.has("list-unsubscribe") && !isCompanyLike(message),
    examples: {
      hits: [{ text: FOOTER }],
      misses: [{ text: FOOTER, headers: { "List-Unsubscribe": "<https://example.net/leave>" } }],
    },
  },
];
