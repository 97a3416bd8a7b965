// Tells bounces of our mail from backscatter: bounces of mail that only forged our address.

import { isDisowned, siteOf } from "../../auth/author.js";
import { claimsReport, type Returned, returnedIn } from "../../mail/reports.js";
import { BOUNCE_SECONDS, correspondenceIn, messageIds, personKey } from "../../state/correspondents.js";
import { keyOf } from "../../state/keys.js";
import type { StateConfig } from "../../state/schema.js";
import type { Store } from "../../store/store.js";
import type { Finding, Mail, Rule } from "../engine/rule.js";
import { isBelieved, proofsOf } from "./conversation.js";
import { authorOf, forgesOurDomain } from "./facts.js";
import { targetsOf } from "./link-facts.js";

const MAX_REFERENCES = 5;
const MAIL_SYSTEM = /^$|daemon|post[-_.]?master|^mail[-_.]?delivery|^microsoftexchange|^bounce/;
/** The host that wrote a Received field, and the client's name as that host looked it up. A greeting can be made up. */
const TRACED_HOST =
  /\bby ([\w.-]{1,253})|\(([\w.-]{1,253}) \[|^ ?from ([\w.-]{1,253}) \(\[[^\]]{1,50}\](?::\d+)? helo=/gi;

/** Whether the returned header says that the mail passed one of our hosts. It may be forged, so it only gives doubt. */
function bearsOurTraces({ isOurs, session }: Mail, { traces, signers }: Returned): boolean {
  const hosts = traces.flatMap((trace) =>
    [...trace.matchAll(TRACED_HOST)].map(([, by, name, exim]) => by ?? name ?? exim ?? ""),
  );
  return [...hosts, ...signers]
    .map((host) => host.toLowerCase())
    .some((host) => host === session.serverName || isOurs(host));
}

/** Nothing to click and nothing to open: a forger would gain nothing by it. */
function isBare({ message }: Mail): boolean {
  const isText = message.attachments.every(
    ({ type, filename }) => /^message\/|^text\/rfc822/.test(type) || (type === "text/plain" && !filename),
  );
  return isText && targetsOf(message).length === 0;
}

const isFromMailSystem = ({ message }: Mail): boolean =>
  message.headers.addresses("from").length < 2 && MAIL_SYSTEM.test(authorOf(message).localPart);

/** Gateways send reports unsigned, but not in a person's name. One who knows our Message-ID may not pose as anyone. */
const posesAsPerson = (mail: Mail): boolean => !isFromMailSystem(mail) && (isDisowned(mail) || forgesOurDomain(mail));

export function bounceRules({ replies }: StateConfig, store: Store): Rule[] {
  if (!replies.enabled) return [];
  const { sent, marks, senders, correspondents } = correspondenceIn(store);

  async function ourMessageIn(mail: Mail): Promise<string | undefined> {
    const { headers } = mail.message;
    const returned = returnedIn(mail.message);
    const referred = ["in-reply-to", "references", "x-original-message-id"].flatMap((name) =>
      messageIds(headers, name).slice(-MAX_REFERENCES),
    );
    const ids = [...returned.messageIds, ...referred];
    const keys = ids.map((id) => keyOf(id));
    // Earlier releases wrote only `sent`.
    const [marked, addressed] = await Promise.all([marks.getMany(keys), sent.getMany(keys)]);
    const at = ids.findIndex((_, index) => marked[index] ?? addressed[index]);
    if (at >= 0) {
      // Anyone may have read a public Message-ID.
      const isProof = !posesAsPerson(mail) && (!marked[at]?.isPublic || isBare(mail));
      proofsOf(mail.message).bounce = isProof;
      mail.variables.set(marks, true);
      return isProof ? ids[at] : undefined;
    }
    if (returned.messageIds.length > 0 || !isBare(mail) || !isFromMailSystem(mail) || headers.has("reply-to"))
      return undefined;
    // Some reports name nothing but the address that failed.
    const failed = returned.failed.filter((address) => !mail.isOurs(siteOf(address.toLowerCase())));
    const known = await correspondents.getMany(failed.map(personKey));
    proofsOf(mail.message).bounce = known.includes(true);
    return failed[known.indexOf(true)];
  }

  async function backscatter(mail: Mail, recipient: string): Promise<Finding> {
    const returned = returnedIn(mail.message);
    const [id] = returned.messageIds;
    if (!id && returned.traces.length === 0) return false;
    // The mail of an address that has sent none through us may leave by another way.
    const since = await senders.get(personKey(recipient));
    if (since === undefined) return false;
    const evidence = `we did not send ${id ?? "the returned mail"}`;
    const isRecordWhole = (mail.arrival?.getTime() ?? 0) - since > BOUNCE_SECONDS * 1000;
    if (bearsOurTraces(mail, returned)) return isRecordWhole && { evidence, weight: 0.4 };
    // It may have left before the record began.
    const mayBeOurs = returned.traces.length === 0 && mail.isOurs(siteOf(id?.slice(1, -1).toLowerCase() ?? ""));
    return (isRecordWhole || !mayBeOurs) && evidence;
  }

  return [
    {
      name: "OWN_BOUNCE",
      group: "trust",
      stage: "prefilter",
      score: -4,
      description: "This is a bounce or another report about a message that was really sent from here.",
      check: (mail) => claimsReport(mail.message, mail.session.sender) && ourMessageIn(mail),
    },
    {
      name: "BACKSCATTER",
      group: "trust",
      score: 7,
      description:
        "This is a bounce of a message that was not sent from here. Someone probably forged the recipient's address as its sender.",
      junkAtMost: true,
      check(mail) {
        const { message, session } = mail;
        const [recipient] = session.recipients;
        if (!recipient || !claimsReport(message, session.sender) || isBelieved(message) || mail.variables.has(marks))
          return false;
        // Reports of abuse and of failed DMARC are meant to show mail that forged us.
        return !message.parts.some(({ type }) => type === "message/feedback-report") && backscatter(mail, recipient);
      },
    },
  ];
}
