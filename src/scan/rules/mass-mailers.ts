// Rules for the marks that programs for mass mail leave on what poses as a letter.
import { isIPv4 } from "node:net";
import { registeredDomain } from "../../mail/domains.js";
import type { Message } from "../../mail/types.js";
import { isPublicAddress } from "../../net/networks.js";
import type { Example, Rule } from "../engine/rule.js";
import { claimsList, claimsThread } from "./conversation.js";
import {
  authorOf,
  fieldOf,
  hasMailer,
  isConversation,
  MAX_FIELD_READ,
  nameOfSite,
  shownText,
  signersOf,
} from "./facts.js";
import { isBrandSite } from "./known/brands.js";
import { isFreemail } from "./known/freemail.js";
import { isClickTracker, isRealDomain } from "./known/sites.js";
import { isCompanyLike } from "./link-facts.js";
import { isRecent, isVouchedFor } from "./sender-facts.js";

const group = "headers";
const MAX_HOPS_READ = 30;
/** The time, then sixteen hex digits: a desktop program for mass mail. Postfix puts its queue id there. */
const DESKTOP_ID = /^<20\d{12}\.([\dA-F]{16})@/;
/** The start of the run, then the numbers of the campaign and the recipient: a program for cold sales letters. */
const CAMPAIGN_ID = /^<20\d{12}-\d\.\d(?:\.[\da-z]{1,6}){2}\.\d\.[\da-z]{10}@/;
const WAY_OUT = /unsubscribe|opt[ -]?out|abmelden|afmelden|d[ée]sinscri|darse de baja/i;

const hostOfId = (message: Message): string =>
  /@([\w.-]{1,253})>/.exec(fieldOf(message, "message-id"))?.[1]?.toLowerCase() ?? "";

const routeMentions = ({ headers }: Message, text: string): boolean =>
  headers
    .raw("received")
    .slice(0, MAX_HOPS_READ)
    .some((field) => field.slice(0, MAX_FIELD_READ).toLowerCase().includes(text.toLowerCase()));

const withId = (id: string, more = {}): Example => ({ headers: { "Message-ID": `<${id}>`, ...more } });
const MASS_ID = "20250304100000.0123456789ABCDEF@example.net";

export const massMailerRules: Rule[] = [
  {
    name: "MID_MASS_MAILER",
    group,
    score: 3.6,
    description:
      "The Message-ID shows that a mass-mailing program sent the message. It scores less for a program that honest senders use too.",
    check({ message }) {
      const id = fieldOf(message, "message-id");
      const number = DESKTOP_ID.exec(id)?.[1];
      if (number) return !routeMentions(message, `id ${number}`) && { evidence: id, weight: 0.6 };
      return CAMPAIGN_ID.test(id) && id;
    },
    examples: {
      hits: [withId(MASS_ID), withId("20250304100000-0.1.a.1b2c.0.abcde12345@example.net")],
      misses: [
        withId("20250304100000.4F2A1B7C90@example.net"),
        withId(MASS_ID, { Received: "by example.net (Postfix) id 0123456789ABCDEF" }),
      ],
    },
  },
  {
    name: "MASS_MAIL_AS_LETTER",
    group: "combined",
    score: 1.5,
    description: "A mass-mailing program sent the message, but it offers no way to unsubscribe.",
    after: ["MID_MASS_MAILER", "BULK_MAILER"],
    check: (mail) =>
      (mail.hasHit("MID_MASS_MAILER") || mail.hasHit("BULK_MAILER")) &&
      !mail.message.headers.has("list-unsubscribe") &&
      !WAY_OUT.test(shownText(mail.message)),
    examples: { hits: [withId(MASS_ID)], misses: [{ ...withId(MASS_ID), text: "Answer to unsubscribe." }] },
  },
  {
    name: "MAILER_IS_SENDER",
    group,
    score: 1,
    description:
      "The X-Mailer field holds the sender's domain instead of the name of a mail program, and the message has no links.",
    onlyIf: hasMailer,
    check({ message }) {
      const mailer = fieldOf(message, "x-mailer").toLowerCase();
      const isOwn = /^[\w.-]+$/.test(mailer) && registeredDomain(mailer) === authorOf(message).site;
      return isOwn && message.links.length === 0 && !isConversation(message) && mailer;
    },
    examples: {
      hits: [{ headers: { "X-Mailer": "mail.example.net" } }],
      misses: [{ headers: { "X-Mailer": "example.net" }, text: "Your order: https://example.net/1" }],
    },
  },
  {
    name: "MID_UNRELATED",
    group,
    score: 1.2,
    description: "The Message-ID contains an IP address, or a domain that appears nowhere else in the message.",
    check(mail) {
      const { message, session } = mail;
      const host = hostOfId(message);
      // People's mail programs name whatever host they run on, and lists pass that on.
      if (!isRecent(mail) || claimsList(message) || claimsThread(message) || isCompanyLike(message)) return false;
      if (isFreemail(authorOf(message).site) && isVouchedFor(mail)) return false;
      if (isIPv4(host)) return isPublicAddress(host) && host;
      const site = registeredDomain(host);
      if (!session.helo || !isRealDomain(host) || isFreemail(site) || isBrandSite(site) || isClickTracker(host))
        return false;
      const { helo, rdns, sender } = session;
      const parties = [
        authorOf(message).address,
        fieldOf(message, "reply-to"),
        helo,
        rdns,
        sender,
        ...signersOf(message),
      ];
      const isParty = parties.join(" ").toLowerCase().includes(nameOfSite(site)) || mail.isOurs(host);
      return !isParty && !message.links.some(({ domain }) => domain === site) && !routeMentions(message, site) && host;
    },
    examples: {
      hits: [withId("1@203.0.113.9"), withId("1@florist.example")],
      misses: [withId("1@192.168.1.9"), withId("1@laptop.local"), withId("1@mail.gmail.com")],
    },
  },
];
