// Rules on a message's origin for when DMARC gives no verdict: saved mail, or a domain without a policy.
import { provenAuthor } from "../../auth/author.js";
import { registeredDomain } from "../../mail/domains.js";
import { originalSender } from "../../mail/relay-notes.js";
import type { Finding, Mail, Rule } from "../engine/rule.js";
import { COMBINED } from "./combinations.js";
import {
  addressOf,
  authorOf,
  claimsAuthorDkim,
  isDiscussionList,
  isFromOutside,
  nameOfSite,
  senderOf,
} from "./facts.js";
import { isRealDomain, tldAbuseLevel } from "./known/sites.js";
import { looksRandom } from "./text-shape.js";

const MAX_RESULTS_READ = 2000;
const MAX_FIELDS_READ = 4;
const RESULT = /(?:^|[;\s])(spf|dkim|dmarc|compauth)=([a-z]+)/g;

/** Passes are not read: anyone can write such a field, but nobody gains by making up a failure. */
function recordedFailure({ message, auth }: Mail): Finding {
  const isChecked = auth.dmarc.status !== "temperror";
  if (isChecked || isDiscussionList(message)) return false;
  // Some servers write a field for each method.
  const fields = message.headers.raw("authentication-results").slice(0, MAX_FIELDS_READ);
  const results = new Set(
    fields
      .flatMap((field) => field.slice(0, MAX_RESULTS_READ).toLowerCase().match(RESULT) ?? [])
      .map((result) => result.slice(result.search(/\w/))),
  );
  const first = (...wanted: string[]): string | undefined => wanted.find((result) => results.has(result));
  if (first("dmarc=pass", "dmarc=bestguesspass")) return false;
  const failure = first("dmarc=fail", "compauth=fail");
  if (failure) return { evidence: failure, weight: first("spf=pass", "dkim=pass") ? 0.7 : 1 };
  if (first("spf=pass", "dkim=pass")) return false;
  const refusal = first("spf=fail", "spf=softfail");
  if (refusal) return { evidence: refusal, weight: 0.8 };
  const silence = first("spf=none", "spf=permerror", "spf=temperror");
  return silence && { evidence: silence, weight: 0.5 };
}

/** A fraud that scores this much in a signed notice counts in full. */
const CLEAR_FRAUD = 2.6;

/**
 * A fraudster has a real service write to him, with his own words in a note, and passes the signed mail on to many.
 * Honest forwarding looks the same, so only a fraud's wording counts: it loses the benefit of the doubt.
 */
function replayedFraud(mail: Mail): Finding {
  const { message, session, auth } = mail;
  const fraud = mail.symbols().find(({ name, score }) => name.startsWith("FRAUD_") && score > 0);
  if (!fraud || session.relay || !provenAuthor(mail)) return false;
  if (auth.spf?.status === "pass" && registeredDomain(auth.spf.domain) === authorOf(message).site) return false;
  const addressees = [...message.headers.addresses("to"), ...message.headers.addresses("cc")];
  const recipientSites = new Set(session.recipients.map((recipient) => addressOf(recipient).site));
  if (!addressees[0] || recipientSites.size === 0) return false;
  if (addressees.some(({ domain }) => mail.isOurs(domain) || recipientSites.has(registeredDomain(domain))))
    return false;
  return {
    evidence: `${fraud.name}, made out to ${addressees[0].address}`,
    weight: Math.min(fraud.score / CLEAR_FRAUD, 1),
  };
}

const SIGNED_NOTICE = {
  text: "Your plan has been renewed for $499.99. If you did not authorize this, call +1 808 555 0142 to cancel.",
  auth: { dmarc: { status: "pass" }, spf: { status: "pass", domain: "tenant.example" } },
} as const;
const UNCHECKED = { dmarc: { status: "temperror" } } as const;
const recorded = (results: string) => ({ "Authentication-Results": `mx.example.org; ${results}` });

export const provenanceRules: Rule[] = [
  {
    name: "AUTH_RECORDED_FAILURE",
    group: "policies",
    score: 2.8,
    description:
      "DMARC could not be checked here, and a server that received the message earlier recorded that it did not pass SPF or DMARC.",
    check: recordedFailure,
    examples: {
      hits: ["dkim=none; dmarc=fail", "spf=softfail"].map((results) => ({
        headers: recorded(results),
        auth: UNCHECKED,
      })),
      misses: [
        { headers: recorded("dmarc=fail") },
        { headers: recorded("spf=fail; dkim=pass; dmarc=pass"), auth: UNCHECKED },
      ],
    },
  },
  {
    name: "REPLAYED_NOTICE",
    group: COMBINED,
    score: 4,
    description:
      "A properly signed message with the wording of a fraud was addressed to someone else, and a third party sent it on to you.",
    stage: "postfilter",
    junkAtMost: true,
    check: replayedFraud,
    examples: {
      hits: [{ ...SIGNED_NOTICE, headers: { To: "orders@tenant.example" } }],
      misses: [SIGNED_NOTICE, { auth: SIGNED_NOTICE.auth, headers: { To: "kim@alumni.example" } }],
    },
  },
  {
    name: "FORGED_SENDER",
    group: "bulk",
    score: 0.8,
    description:
      "The bounce address is at another domain than the one in From, and the domain in From did not sign the message.",
    check(mail) {
      const { message, session, auth } = mail;
      if (!session.sender?.includes("@") || !isFromOutside(mail) || /^(?:pass|fail)$/.test(auth.dmarc.status))
        return false;
      // Anyone can write a forwarder's form of address, so it counts only from a server that SPF does not disown.
      const mayForward = !/fail$/.test(auth.spf?.status ?? "");
      const isForwarded = (mayForward && /\+caf_=/i.test(session.sender)) || isDiscussionList(message);
      const sender = (mayForward && originalSender(session.sender)) || session.sender;
      const isOther = nameOfSite(addressOf(sender).site) !== nameOfSite(authorOf(message).site);
      return isOther && !isForwarded && !claimsAuthorDkim(message) && session.sender;
    },
    examples: {
      hits: ["a@host.example", "SRS0=x@host.example", "SRS0=a1=TT=other.example=a@host.example"].map((sender) => ({
        session: { sender },
      })),
      misses: [
        { session: { sender: "a@host.example" }, headers: { "DKIM-Signature": "v=1; d=example.net" } },
        { session: { sender: "SRS0=a1=TT=example.net=sam@host.example" } },
      ],
    },
  },
  {
    name: "ENVFROM_THROWAWAY",
    group: "client",
    score: 2,
    description:
      "The bounce address is at another domain than the one in From, and that domain cannot exist or looks like a throw-away one.",
    check(mail) {
      const { address, localPart, site } = senderOf(mail);
      const domain = address.slice(localPart.length + 1);
      if (!domain || !isFromOutside(mail) || isDiscussionList(mail.message)) return false;
      if (site === authorOf(mail.message).site) return false;
      if (!isRealDomain(domain)) return address;
      const isCheap = tldAbuseLevel(domain) > 0.5 || looksRandom(nameOfSite(site));
      return isCheap && { evidence: address, weight: 0.7 };
    },
    examples: {
      hits: [{ session: { sender: "root@ubuntu-1gb-01" } }, { session: { sender: "a@example.icu" } }],
      misses: [{ session: { sender: "" } }, { session: { sender: "root@nas", ip: "192.168.1.9" } }],
    },
  },
];
