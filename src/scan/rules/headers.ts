import { isUtf8 } from "node:buffer";
import { parseDate } from "../../mail/date.js";
import { findHandover } from "../../mail/handover.js";
import type { Message } from "../../mail/types.js";
import type { Example, Rule } from "../engine/rule.js";
import { senders, subjects } from "./examples.js";
import {
  authorOf,
  fieldOf,
  hasMailer,
  hasReplyTo,
  htmlPartOf,
  isConversation,
  isDiscussionList,
  MAX_FIELD_READ,
  perMessage,
} from "./facts.js";
import { isRealDomain } from "./known/sites.js";
import { looksRandom, NOT_ASCII } from "./text-shape.js";

const group = "headers";
const MAX_HOPS_READ = 30;
const QUEUE_ID = /\sid\s{1,9}<?([\w.-]{6,80})/i;
const HOUR = 3_600_000;
const TEMPLATED_FIELDS = ["from", "to", "message-id", "date", "x-mailer"];
const PLACEHOLDER = /%[A-Z_]{4,}|\[%\w+%\]|\{\w+\|\w+|\[(?:rand|an?_?\d|to\]|e?mail\])|#\w+#/;
const ONCE_ONLY = ["subject", "date", "to", "reply-to", "message-id", "content-type"];

/** The Message-IDs that mail programs write. */
const ID_BY_MAILER: readonly (readonly [mailer: RegExp, id: RegExp])[] = [
  [
    /^Microsoft Outlook Express [56]|^Microsoft Windows (?:Live )?Mail/,
    /^<(?:\w{12}\$\w{8}\$\w{8}|[\dA-F]{32}|[A-Z]{2,3}\d*-?\w+)@/,
  ],
  [/^The Bat!/, /^<\d+\.\d{14}@/],
  [/^(?:Apple|iPhone|iPad) Mail/, /^<[\dA-F]{8}-[\dA-F-]{27}@/],
  [/^Mozilla.*Thunderbird/, /^<(?:[\dA-F]{8}\.\d+|[\da-f]{8}-[\da-f-]{27})@/],
];

/** Support for the last of these ended in 2014. */
const OBSOLETE =
  /^Microsoft (?:Outlook Express [456]|Outlook(?:,| IMO,| CWS,) Build|Office Outlook(?:, Build)? 11)|^The Bat! \(v[123]\.|^Fox[Mm]ail [3-6][.,]/;
const LAST_YEAR_OF_OBSOLETE = 2014;

const dateOf = perMessage((message) => parseDate(fieldOf(message, "date")));
const mailerOf = (message: Message): string => fieldOf(message, "x-mailer") || fieldOf(message, "user-agent");

function missing(name: string, field: string, score: number): Rule {
  const key = field.toLowerCase();
  return {
    name,
    group,
    score,
    description: `The ${field} field is missing or empty.`,
    check: ({ message }) => !message.headers.get(key),
    examples: { hits: [{ headers: { [field]: null } }, { headers: { [field]: "" } }], misses: [{}] },
  };
}

function hoursAhead(message: Message, arrival: Date | undefined): number {
  const date = dateOf(message)?.date;
  return date && arrival ? Math.round((date.getTime() - arrival.getTime()) / HOUR) : 0;
}

function namesQueueId(id: string, { headers }: Message): boolean {
  const fields = headers.fields.filter(({ name }) => name === "received").slice(0, MAX_HOPS_READ);
  return fields.some(({ raw }) => id.includes(QUEUE_ID.exec(raw)?.[1] ?? "\0"));
}

function receivedWith(protocol: string): Example {
  const Received = `from pc ([203.0.113.9]) by relay.example.net (Postfix) with ${protocol} id 4F2A1B7`;
  return { headers: { Received, "Message-ID": "<20250304.4F2A1B7@relay.example.net>" } };
}

export const headerRules: Rule[] = [
  {
    ...missing("MISSING_DATE", "Date", 1.2),
    description:
      "The Date field is missing or empty. It scores less if the Message-ID is missing too, which has its own rule.",
    check: ({ message: { headers } }) => !headers.get("date") && { weight: headers.get("message-id") ? 1 : 0.25 },
  },
  missing("MISSING_MID", "Message-ID", 1.8),
  missing("MISSING_FROM", "From", 2.5),
  missing("MISSING_SUBJECT", "Subject", 0.8),
  {
    name: "INVALID_DATE",
    group,
    score: 1.8,
    description:
      "The Date field is unreadable or impossible, such as a wrong day of the week or a time zone that does not exist.",
    check({ message }) {
      const written = fieldOf(message, "date");
      const fault = dateOf(message) ? dateOf(message)?.fault : "unreadable";
      return (
        written && fault && { evidence: `${fault}: ${written}`, weight: fault.includes("day of the week") ? 0.5 : 1 }
      );
    },
    examples: {
      hits: ["yesterday", "Mon, 4 Mar 2025 10:00:00 +0000", "4 Mar 2025 10:00 -1900"].map((date) => ({
        headers: { Date: date },
      })),
      misses: [{ headers: { Date: "4 Mar 25 05:00 EST" } }, { headers: { Date: "4 Mar 2025 15:45:00 +0545 (NPT)" } }],
    },
  },
  {
    name: "DATE_IN_FUTURE",
    group,
    score: 2.2,
    description: "The message is dated three hours or more after it arrived.",
    check({ message, arrival }) {
      const hours = hoursAhead(message, arrival);
      return hours >= 3 && `by ${hours} hours`;
    },
    examples: {
      hits: [{ headers: { Date: "4 Mar 2025 19:00:00 +0000" } }],
      misses: [{ headers: { Date: "4 Mar 2025 19:00:00 +0900" } }],
    },
  },
  {
    name: "DATE_IN_PAST",
    group,
    score: 1.6,
    description: "The message is dated four hours or more before it arrived. It scores double beyond five days.",
    check({ message, arrival }) {
      const hours = -hoursAhead(message, arrival);
      if (hours < 4 || isDiscussionList(message)) return false;
      return { evidence: `by ${hours} hours`, weight: hours > 5 * 24 ? 1 : 0.5 };
    },
    examples: {
      hits: [{ headers: { Date: "4 Jan 2025 10:00:00 +0000" } }],
      misses: [{ headers: { Date: "4 Mar 2025 09:00:00 +0000" } }],
    },
  },
  {
    name: "INVALID_MSGID",
    group,
    score: 1.6,
    description: "The Message-ID is malformed.",
    check({ message }) {
      const id = fieldOf(message, "message-id");
      return !/^<[^\s<>]+@[^\s<>@]+>/.test(id) && id;
    },
    examples: { hits: [{ headers: { "Message-ID": "4711" } }], misses: [{ headers: { "Message-ID": "<1@laptop>" } }] },
  },
  {
    name: "MID_FROM_RECEIVER",
    group,
    score: 1.8,
    description: "The message was sent without a Message-ID, and a server that received it had to add one.",
    check({ message }) {
      const id = fieldOf(message, "message-id");
      if (/SMTPIN_ADDED_(?:MISSING|BROKEN)@/.test(id)) return id;
      // Spares most mail the reading of its route.
      if (!/\.outlook\.com>$/i.test(id) && !namesQueueId(id, message)) return false;
      const { id: queueId = "", server = "" } = findHandover(message.headers) ?? {};
      // Exchange uses its own host name, which is unique in its first label.
      const host = server.endsWith(".outlook.com") && `@${server.split(".", 1)[0]}.`;
      const isMadeUp = (queueId.length >= 6 && id.includes(queueId)) || (host && id.toLowerCase().includes(host));
      return isMadeUp && id;
    },
    examples: {
      hits: [receivedWith("ESMTP")],
      misses: [receivedWith("ESMTPSA")],
    },
  },
  {
    name: "MULTIPLE_UNIQUE_HEADERS",
    group,
    score: 1.5,
    description:
      "A header field that may appear only once, such as Subject or Date, appears several times with different values.",
    check: ({ message }) =>
      ONCE_ONLY.filter((name) => {
        const values = message.headers.raw(name);
        return values.length > 1 && new Set(values).size > 1;
      }),
    examples: { hits: [{ headers: { Subject: ["One", "Two"] } }], misses: [{ headers: { Comments: ["One", "Two"] } }] },
  },
  {
    name: "FROM_INVALID",
    group,
    score: 2,
    description: "The From field holds no valid mail address.",
    check({ message }) {
      const isValid = /^[^\s@]+@[^\s@]+$/.test(authorOf(message).address) && isRealDomain(authorOf(message).domain);
      // Programs on this host and mail servers' own notices often give a bare name.
      const isSystem = /^(?:root|mailer-daemon|postmaster)$/.test(authorOf(message).localPart);
      return !isValid && !isSystem && fieldOf(message, "from");
    },
    examples: senders(["Prize Office <>", "win@@example"], ["MAILER-DAEMON", "root@backup"]),
  },
  {
    name: "REPLYTO_UNPARSEABLE",
    group,
    score: 1.2,
    description: "The Reply-To field holds no valid mail address.",
    onlyIf: hasReplyTo,
    check: ({ message: { headers } }) =>
      headers.has("reply-to") && !headers.addresses("reply-to").some(({ domain }) => domain),
    examples: { hits: [{ headers: { "Reply-To": "<>" } }], misses: [{ headers: { "Reply-To": "jo@example.net" } }] },
  },
  {
    name: "FORGED_MUA",
    group,
    score: 2.2,
    description:
      "The message claims to be written with a well-known mail program, but is not built the way that program builds mail.",
    onlyIf: hasMailer,
    check({ message }) {
      const mailer = mailerOf(message);
      // Outlook always sends plain text beside HTML.
      const isHtmlOnly = message.texts.length === 1 && htmlPartOf(message) !== undefined;
      if (/^Microsoft (?:Office )?Outlook/.test(mailer) && isHtmlOnly && !isDiscussionList(message)) return mailer;
      const expected = ID_BY_MAILER.find(([name]) => name.test(mailer))?.[1];
      if (!expected || isDiscussionList(message)) return false;
      return !expected.test(fieldOf(message, "message-id")) && { evidence: mailer, weight: 0.7 };
    },
    examples: {
      hits: [
        { headers: { "X-Mailer": "Microsoft Outlook 16.0" }, html: "<p>Hello</p>" },
        { headers: { "X-Mailer": "Apple Mail (2.3774)" } },
      ],
      misses: [{ headers: { "X-Mailer": "Microsoft Outlook 16.0" }, text: "Hello", html: "<p>Hello</p>" }],
    },
  },
  {
    name: "MAILER_OBSOLETE",
    group,
    score: 1.8,
    description:
      "The message claims to be written with a mail program that went out of use years ago, as old spam tools do.",
    onlyIf: hasMailer,
    check: ({ message, arrival = dateOf(message)?.date }) =>
      (arrival?.getUTCFullYear() ?? 0) > LAST_YEAR_OF_OBSOLETE &&
      !isConversation(message) &&
      OBSOLETE.exec(mailerOf(message))?.[0],
    examples: {
      hits: [{ headers: { "X-Mailer": "Microsoft Outlook Express 6.00.2600.0000" } }],
      misses: [{ headers: { "X-Mailer": "Microsoft Outlook 16.0" } }],
    },
  },
  {
    name: "MAILER_RANDOM",
    group,
    score: 1.5,
    description: "The name of the sender's mail program looks like random letters.",
    onlyIf: hasMailer,
    check({ message }) {
      const mailer = mailerOf(message);
      return (
        /^[a-z\d]+(?: [a-z]+)?(?:[ .-][\d.]+)?$/i.test(mailer) &&
        !/mail|smtp/i.test(mailer) &&
        looksRandom(mailer) &&
        mailer
      );
    },
    examples: {
      hits: [{ headers: { "X-Mailer": "Qzvxkpw 7" } }],
      misses: [{ headers: { "X-Mailer": "Sylpheed 3.7" } }],
    },
  },
  {
    name: "PHP_SCRIPT_ORIGIN",
    group,
    score: 3,
    description:
      "A PHP script on a web site sent the message. It scores much more if the script looks planted by an intruder.",
    check({ message }) {
      const script = fieldOf(message, "x-php-originating-script") || fieldOf(message, "x-php-script");
      if (!script) return false;
      const name = /([\w-]{1,40})\.php/.exec(script)?.[1] ?? "";
      const isPlanted = /eval\(\)|\/(?:uploads|images|tmp|cache|themes)\//.test(script) || looksRandom(name);
      return { evidence: script, weight: isPlanted ? 1 : 0.2 };
    },
    examples: { hits: [{ headers: { "X-PHP-Originating-Script": "33:a.php(3) : eval()'d code" } }], misses: [{}] },
  },
  {
    name: "HAS_X_PRIO_ONE",
    group,
    score: 1,
    description: "The sender marked the message as highest priority.",
    check: ({ message }) =>
      /^1/.test(fieldOf(message, "x-priority")) || /^high/i.test(fieldOf(message, "x-msmail-priority")),
    examples: { hits: [{ headers: { "X-Priority": "1 (Highest)" } }], misses: [{ headers: { "X-Priority": "3" } }] },
  },
  {
    name: "HEADER_RAW_BYTES",
    group,
    score: 1.5,
    description:
      "The subject or the sender contains characters in an undeclared character set, which may show as garbage.",
    check: ({ message }) =>
      ["subject", "from"].filter((name) => {
        const [value = ""] = message.headers.raw(name);
        if (!NOT_ASCII.test(value)) return false;
        // A relay may have put the replacement character in their place.
        const bytes = Buffer.from(value, "latin1");
        return !isUtf8(bytes) || bytes.includes("\ufffd");
      }),
    examples: { hits: [{ headers: { Subject: "Gr\ufffd\ufffde" } }], misses: [{ headers: { Subject: "Grüße" } }] },
  },
  {
    name: "HEADER_EXCESS_BASE64",
    group,
    score: 1,
    description:
      "The subject or the sender is encoded although it is plain ASCII text, which hides it from simple filters.",
    check: ({ message }) =>
      ["subject", "from"].filter((name) => {
        const written = message.headers.raw(name)[0]?.slice(0, MAX_FIELD_READ) ?? "";
        return /=\?[\w-]+\?(?:b\?|q\?(?:=[46][1-9A-F]){2})/i.test(written) && !NOT_ASCII.test(fieldOf(message, name));
      }),
    examples: subjects(["=?utf-8?B?SGVsbG8=?="], ["=?utf-8?B?R3LDvMOfZQ==?="]),
  },
  {
    name: "UNFILLED_TEMPLATE",
    group,
    score: 2,
    description: "A header field contains a placeholder that was never filled in, such as %FROM_NAME.",
    check: ({ message }) =>
      TEMPLATED_FIELDS.map((name) => PLACEHOLDER.exec(fieldOf(message, name))?.[0] ?? "").filter(Boolean),
    examples: { hits: [{ headers: { From: "%FROM_NAME <a@example.net>" } }], misses: [{}] },
  },
];
