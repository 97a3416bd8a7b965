// Rules for a From domain that does not fit the sending client, for when DMARC has no answer.

import { isDisowned } from "../../auth/author.js";
import { registeredDomain } from "../../mail/domains.js";
import type { Mail, Rule } from "../engine/rule.js";
import {
  authorOf,
  claimsAuthorDkim,
  claimsOurDomain,
  forgesOurDomain,
  isDiscussionList,
  isFromOutside,
  isOwnBounce,
  nameOfSite,
  recipientsOf,
} from "./facts.js";
import { isBrandSite } from "./known/brands.js";
import { isFreemail, isOtherThanProvider } from "./known/freemail.js";

const group = "client";
const signedBy = (domain: string) => ({ "DKIM-Signature": `v=1; d=${domain}` });

/** The registered domain of the client's name, or failing that of its greeting. "" if it is known to have no name. */
function clientSite({ session: { rdns, fcrdns, helo } }: Mail): string | undefined {
  if (fcrdns === "fail") return "";
  const name = rdns ?? helo;
  return name && registeredDomain(name);
}

/**
 * Whether the author has no DMARC or SPF pass, the client's domain `isOther`, and no DKIM signature is the author's.
 */
function isUnvouched(mail: Mail, isOther: (site: string) => boolean): boolean {
  const { message, auth } = mail;
  if (!isFromOutside(mail) || isDiscussionList(message) || isOwnBounce(message)) return false;
  const hasAlignedSpf = auth.spf?.status === "pass" && registeredDomain(auth.spf.domain) === authorOf(message).site;
  if (auth.dmarc.status === "pass" || hasAlignedSpf || claimsAuthorDkim(message)) return false;
  const site = clientSite(mail);
  return site !== undefined && nameOfSite(site) !== nameOfSite(authorOf(message).site) && isOther(site);
}

export const forgeryRules: Rule[] = [
  {
    name: "FORGED_OUR_DOMAIN",
    group,
    score: 3,
    description:
      "From names your own domain, but the message came from outside, and passes neither your SPF nor your DKIM.",
    check: (mail) => forgesOurDomain(mail) && authorOf(mail.message).domain,
    examples: {
      hits: [
        { headers: { From: "boss@example.org" } },
        { headers: { From: "boss@example.org", "List-Post": "<mailto:dev@lists.example.net>" } },
      ],
      misses: [
        { headers: { From: "boss@example.org" }, auth: { spf: { status: "pass" } } },
        { headers: { From: "boss@example.org" }, auth: { dmarc: { status: "temperror" } } },
        { headers: { From: "boss@example.org" }, session: { ip: "127.0.0.1" } },
      ],
    },
  },
  {
    name: "OUR_DOMAIN_DISOWNS",
    group: "combined",
    score: 1,
    description: "From names your own domain, but the message fails the SPF or DMARC record that you publish.",
    // Our own records need not ask for it, and no sign of ham may outweigh it. As a post-filter it follows every excuse.
    action: "add header",
    stage: "postfilter",
    junkAtMost: true,
    check: (mail) =>
      claimsOurDomain(mail) &&
      isDisowned(mail) &&
      mail.symbols().some(({ name, score }) => name === "FORGED_OUR_DOMAIN" && score > 0) &&
      `if ${mail.session.ip} sends for you, add it to the SPF record and have it use your domain as envelope sender`,
    examples: {
      hits: [
        { headers: { From: "boss@example.org" }, auth: { dmarc: { status: "fail", policy: "none" } } },
        { headers: { From: "boss@example.org" }, auth: { spf: { status: "softfail" } } },
      ],
      misses: [{ headers: { From: "boss@example.org" } }, { auth: { dmarc: { status: "fail", policy: "none" } } }],
    },
  },
  {
    name: "FORGED_RCPT_DOMAIN",
    group,
    score: 2.2,
    description: "From names the recipient's own domain, but that domain neither sent nor signed the message.",
    check(mail) {
      const { site } = authorOf(mail.message);
      if (claimsOurDomain(mail) || isFreemail(site)) return false;
      // A newsletter may put its own address into To, so the envelope has the say.
      const { recipients } = mail.session;
      const sites = recipientsOf(mail).slice(0, recipients.length || undefined);
      return sites.some((recipient) => recipient.site === site) && isUnvouched(mail, () => true) && site;
    },
    examples: {
      hits: [{ headers: { From: "it@firm.example" }, session: { recipients: ["kim@firm.example"] } }],
      misses: [
        {
          headers: { From: "it@firm.example", ...signedBy("firm.example") },
          session: { recipients: ["kim@firm.example"] },
        },
      ],
    },
  },
  {
    name: "FORGED_FREEMAIL",
    group,
    score: 2,
    description:
      "The sender's address is at a large mail provider, but that provider neither sent nor signed the message.",
    check(mail) {
      const { site } = authorOf(mail.message);
      return isFreemail(site) && isUnvouched(mail, (client) => isOtherThanProvider(site, client)) && site;
    },
    examples: {
      hits: [{ headers: { From: "sam@gmail.com" } }],
      misses: [{ headers: { From: "sam@gmail.com" }, session: { rdns: "mail-ab1-f1.google.com" } }],
    },
  },
  {
    name: "FORGED_BRAND",
    group,
    score: 2.5,
    description:
      "The sender's address is that of a well-known company, but that company neither sent nor signed the message.",
    check(mail) {
      const { site } = authorOf(mail.message);
      return isBrandSite(site) && !isFreemail(site) && isUnvouched(mail, (client) => !isBrandSite(client)) && site;
    },
    examples: {
      hits: [{ headers: { From: "service@paypal.com" } }],
      misses: [
        { headers: { From: "service@paypal.com", ...signedBy("paypal.com") } },
        { headers: { From: "service@paypal.com" }, session: { rdns: "mx1.paypal.com" } },
      ],
    },
  },
];
