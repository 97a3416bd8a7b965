// What an honest list, gateway or web form does to a mail is not held against it.
import type { Composite, Rule } from "../engine/rule.js";
import { claimsOurDomain, isFromOutside, isVouchedAsOurs } from "./facts.js";

const group = "policies";
const any = (symbols: string): string => `(^${symbols.trim().split(/\s+/).join(" | ^")})`;
const FAILED_PROOF = `DMARC_POLICY_REJECT DMARC_POLICY_QUARANTINE DMARC_POLICY_SOFTFAIL R_DKIM_REJECT FORGED_OUR_DOMAIN`;

export const excuseRules: Rule[] = [
  {
    name: "OWN_HOST",
    group,
    score: 0,
    description: "The message is from your own domain and passes your SPF or DKIM, as mail from your web site would.",
    check: (mail) => claimsOurDomain(mail) && isFromOutside(mail) && isVouchedAsOurs(mail),
    examples: {
      hits: [{ headers: { From: "info@example.org" }, auth: { spf: { status: "pass" } } }],
      misses: [{ headers: { From: "info@example.org" } }, { auth: { spf: { status: "pass" } } }],
    },
  },
];

export const excuseComposites: Composite[] = [
  {
    name: "OWN_HOST_EXCUSED",
    group,
    score: 0,
    description:
      "The message is proved to be from your own domain, so faults in its server, header and sender are not counted. Its content still is.",
    expression: `-OWN_HOST & ${any("g+:client g+:headers g+:structure g+:bulk g+:sender")}`,
    examples: {
      hits: [{ headers: { From: "kim@example.org" }, auth: { spf: { status: "pass" } } }],
      misses: [{ headers: { From: "kim@example.org" } }],
    },
  },
];

/** These need the record of sent mail. */
export const ownMailComposites: Composite[] = [
  {
    name: "OWN_POST_EXCUSED",
    group,
    score: 0,
    description:
      "This is your own post, back from a mailing list. Lists break signatures, so its DKIM and DMARC failures are not counted.",
    expression: `-OWN_POST & ${any(`${FAILED_PROOF} SPOOF_REPLYTO`)}`,
  },
  {
    name: "OWN_BOUNCE_EXCUSED",
    group,
    score: 0,
    description:
      "This is a real bounce of your mail, so its failed SPF, DKIM or DMARC and faults of its server are not counted.",
    expression: `-OWN_BOUNCE & ${any(`${FAILED_PROOF} R_SPF_FAIL R_SPF_SOFTFAIL g+:client`)}`,
  },
];
