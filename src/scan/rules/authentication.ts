import type { DkimResult, DmarcPolicy, SpfStatus } from "../../auth/results.js";
import { registeredDomain } from "../../mail/domains.js";
import type { Message } from "../../mail/types.js";
import type { Mail, Rule } from "../engine/rule.js";
import { COMBINED, TRANSPORT_GROUPS } from "./combinations.js";

const group = "policies";

function spfRule(name: string, status: SpfStatus, score: number, description: string): Rule {
  return {
    name,
    group,
    score,
    description,
    check: ({ auth: { spf }, session }) => spf?.status === status && `${spf.domain} from ${session.ip}`,
    examples: {
      hits: [{ auth: { spf: { status } } }],
      misses: [{ auth: { spf: { status: status === "pass" ? "fail" : "pass" } } }],
    },
  };
}

/** One good signature is enough: lists and gateways break the others in good faith. */
function dkimRule(name: string, status: DkimResult["status"], score: number, description: string): Rule {
  return {
    name,
    group,
    score,
    description,
    onlyIf: isSigned,
    check({ auth: { dkim } }) {
      if (status === "pass") return dkim.filter(passes).map(({ domain, selector }) => `d=${domain} s=${selector}`);
      if (dkim.some(passes)) return undefined;
      return dkim.filter((result) => result.status === status).map(({ domain, reason }) => `d=${domain}: ${reason}`);
    },
    examples: { hits: [{ auth: { dkim: [{ status }] } }], misses: [{ auth: { dkim: [] } }] },
  };
}

const isSigned = ({ auth }: Mail): boolean => auth.dkim.length > 0;
const failsDmarc = ({ auth }: Mail): boolean => auth.dmarc.status === "fail";
const passes = ({ status }: DkimResult): boolean => status === "pass";

/** An owner who is testing a policy (`t=y`, `pct=0`) does not yet know that all the domain's own mail passes. */
const TESTING_WEIGHT = 0.5;

function dmarcFailure(policy: DmarcPolicy): Pick<Rule, "group" | "check" | "examples"> {
  return {
    group,
    check({ auth: { dmarc } }) {
      if (dmarc.status !== "fail" || dmarc.policy !== policy) return false;
      const { domain, published = policy } = dmarc;
      if (published === policy) return `${domain} p=${policy}`;
      return { evidence: `${domain} p=${published}, in test mode`, weight: TESTING_WEIGHT };
    },
    examples: {
      hits: [{ auth: { dmarc: { status: "fail", policy } } }],
      misses: [{ auth: { dmarc: { status: "pass", policy } } }, { auth: { dmarc: { status: "temperror" } } }],
    },
  };
}

// A forwarder or list leaves faults of these kinds on mail that is sound, so they confirm nothing. Nor do guesses.
const WEAK_GROUPS = new Set([...TRANSPORT_GROUPS, COMBINED, "statistics", "fuzzy", "reputation"]);
const CONFIRMING_SCORE = 3;

function confirmedForgery(mail: Mail): string[] {
  // Lists break signatures, and drop members who refuse posts.
  const symbols = mail.symbols();
  if (symbols.some(({ name }) => name === "MAILLIST_RELAY")) return [];
  if (!symbols.some(({ name, score }) => name === "DMARC_POLICY_REJECT" && score > 0)) return [];
  const further = symbols.filter((symbol) => !WEAK_GROUPS.has(symbol.group));
  const sum = further.reduce((total, { score }) => total + score, 0);
  return sum >= CONFIRMING_SCORE ? further.filter(({ score }) => score > 0).map(({ name }) => name) : [];
}

/** Whether From has no domain, as in cron's mail. False if a lone CR could hide another From field. */
function namesNoDomain({ headers }: Message): boolean {
  const mayHideField = headers.fields.some(({ raw }) => /\r(?!\n)/.test(raw));
  return (
    !mayHideField &&
    headers.addresses("from").every(({ domain, address }) => domain === "" && !/@[\w-]+\./.test(address))
  );
}

/** Whether DNS kept DMARC from judging what may be a forgery. A pass for a stranger's domain is no excuse. */
function mayBeForged({ auth: { dmarc, spf, dkim, limitsHit } }: Mail): boolean {
  if (dmarc.status !== "temperror" || dmarc.domain === "" || dmarc.policy === "none") return false;
  const site = registeredDomain(dmarc.domain);
  const aligned = [...(spf ? [spf] : []), ...dkim.filter(({ unsignedBytes }) => unsignedBytes === 0)].filter(
    ({ domain }) => registeredDomain(domain) === site,
  );
  if (aligned.some(({ status }) => status === "pass")) return false;
  // With the policy known, a limit is DMARC_EVADED's case, and a saved message that lacks its envelope is nobody's.
  return !dmarc.policy || (limitsHit.length === 0 && aligned.some(({ status }) => status === "temperror"));
}

/** Passing earns next to nothing: spammers publish SPF, DKIM and DMARC too. */
export function authenticationRules({ enforce }: { readonly enforce: boolean }): Rule[] {
  return [
    spfRule(
      "R_SPF_ALLOW",
      "pass",
      -0.1,
      "SPF passed: the domain of the bounce address allows this server to send its mail.",
    ),
    spfRule(
      "R_SPF_FAIL",
      "fail",
      1.5,
      "SPF failed: the domain of the bounce address says that this server must not send its mail.",
    ),
    spfRule(
      "R_SPF_SOFTFAIL",
      "softfail",
      0.7,
      "SPF soft-failed: the domain of the bounce address says that this server probably should not send its mail.",
    ),
    spfRule(
      "R_SPF_NA",
      "none",
      0.2,
      "The domain of the bounce address has no SPF record to say which servers send its mail.",
    ),
    spfRule("R_SPF_PERMFAIL", "permerror", 0.2, "The domain of the bounce address has a faulty SPF record."),
    spfRule("R_SPF_DNSFAIL", "temperror", 0, "SPF could not be checked: DNS did not answer."),
    dkimRule("R_DKIM_ALLOW", "pass", -0.1, "The message has a valid DKIM signature."),
    dkimRule(
      "R_DKIM_REJECT",
      "fail",
      0.7,
      "The DKIM signature does not match: the message was changed after it was signed, or the signature is forged.",
    ),
    dkimRule(
      "R_DKIM_PERMFAIL",
      "permerror",
      0,
      "A DKIM signature could not be checked, because it is faulty or its key is missing or unusable.",
    ),
    dkimRule("R_DKIM_TEMPFAIL", "temperror", 0, "DKIM could not be checked: DNS did not answer."),
    {
      name: "DKIM_UNSIGNED_TAIL",
      group,
      score: 1.5,
      description: "The DKIM signature covers only the start of the message, so anyone could have added the rest.",
      onlyIf: isSigned,
      check: ({ auth }) =>
        auth.dkim
          .filter((result) => passes(result) && result.unsignedBytes > 0)
          .map(({ domain, unsignedBytes }) => `d=${domain}: ${unsignedBytes} bytes`),
      examples: {
        hits: [{ auth: { dkim: [{ status: "pass", unsignedBytes: 400 }] } }],
        misses: [{ auth: { dkim: [{ status: "pass" }] } }],
      },
    },
    {
      name: "DMARC_POLICY_ALLOW",
      group,
      score: -0.3,
      description: "DMARC passed: the message really comes from the domain in From.",
      check: ({ auth: { dmarc } }) => dmarc.status === "pass" && dmarc.domain,
      examples: { hits: [{ auth: { dmarc: { status: "pass" } } }], misses: [{ auth: { dmarc: { status: "none" } } }] },
    },
    {
      name: "DMARC_POLICY_REJECT",
      score: 6,
      description: "The message may be forged: it failed DMARC, and the domain in From asks that such mail be refused.",
      action: enforce ? "reject" : "add header",
      ...dmarcFailure("reject"),
    },
    {
      name: "DMARC_POLICY_QUARANTINE",
      score: 4,
      description: "The message may be forged: it failed DMARC, and the domain in From asks that such mail go to junk.",
      action: enforce ? "add header" : undefined,
      ...dmarcFailure("quarantine"),
    },
    {
      name: "DMARC_QUARANTINED",
      group,
      score: 2,
      description:
        "The message failed DMARC, and its domain asks that such mail go to junk. It did not come through a mailing list that you write to.",
      stage: "postfilter",
      action: "add header",
      junkAtMost: true,
      onlyIf: failsDmarc,
      check(mail) {
        const { published, domain } = mail.auth.dmarc;
        const counts = (wanted: string): boolean =>
          mail.symbols().some(({ name, score }) => name === wanted && score !== 0);
        return published === "quarantine" && counts("DMARC_POLICY_QUARANTINE") && !counts("KNOWN_LIST") && domain;
      },
      examples: {
        hits: [{ auth: { dmarc: { status: "fail", policy: "quarantine", published: "quarantine" } } }],
        misses: [{ auth: { dmarc: { status: "fail", policy: "quarantine", published: "reject" } } }],
      },
    },
    {
      name: "DMARC_POLICY_SOFTFAIL",
      score: 0.7,
      description: "The message failed DMARC, but the domain in From does not ask for anything to be done about that.",
      ...dmarcFailure("none"),
    },
    {
      name: "DMARC_DNSFAIL",
      group,
      score: 0,
      description: "DMARC could not be checked, usually because DNS did not answer.",
      check: ({ auth: { dmarc } }) => dmarc.status === "temperror" && `${dmarc.domain}: ${dmarc.reason}`,
      examples: {
        hits: [{ auth: { dmarc: { status: "temperror" } } }],
        misses: [{ auth: { dmarc: { status: "none" } } }],
      },
    },
    {
      name: "DMARC_UNVERIFIED",
      group,
      score: 2,
      description: "DNS did not answer for DMARC, and neither SPF nor DKIM proves the domain in From.",
      action: enforce ? "soft reject" : undefined,
      // The trouble may be ours, so it adds nothing to a refusal. Offline, no policy is ever known.
      junkAtMost: true,
      network: true,
      check: (mail) => mayBeForged(mail) && mail.auth.dmarc.domain,
    },
    {
      name: "DMARC_EVADED",
      group,
      score: 4,
      description:
        "The message has too many signatures for DMARC to be checked, and the domain in From asks to be protected from forgery.",
      action: "add header",
      check: ({ auth: { dmarc, limitsHit } }) =>
        dmarc.status === "temperror" && (dmarc.policy ?? "none") !== "none" && limitsHit.length > 0 && dmarc.domain,
      examples: {
        hits: [{ auth: { dmarc: { status: "temperror", policy: "reject" }, limitsHit: ["too many signatures"] } }],
        misses: [
          { auth: { dmarc: { status: "temperror", policy: "reject" } } },
          { auth: { dmarc: { status: "pass", policy: "reject" }, limitsHit: ["too many signatures"] } },
        ],
      },
    },
    {
      name: "DMARC_SEVERAL_AUTHORS",
      group,
      score: 4,
      description:
        "From holds several senders or a garbled address, so DMARC cannot check the sender that the reader sees.",
      action: "add header",
      check: ({ auth: { dmarc }, message }) => dmarc.status === "permerror" && !namesNoDomain(message) && dmarc.reason,
      examples: {
        hits: [{ auth: { dmarc: { status: "permerror" } }, headers: { From: ["a@bank.example", "b@host.example"] } }],
        misses: [{ auth: { dmarc: { status: "permerror" } }, headers: { From: "root" } }],
      },
    },
    {
      name: "DMARC_REJECT_CONFIRMED",
      group,
      score: 6.5,
      description:
        "The message failed DMARC for a domain that asks for such mail to be refused, and it shows other signs of spam too.",
      stage: "postfilter",
      onlyIf: failsDmarc,
      check: confirmedForgery,
      examples: {
        hits: [{ auth: { dmarc: { status: "fail", policy: "reject" } }, attachments: [{ name: "invoice.pdf.exe" }] }],
        misses: [
          { auth: { dmarc: { status: "fail", policy: "reject" } }, headers: { Date: null, "Message-ID": null } },
        ],
      },
    },
    {
      name: "ARC_ALLOW",
      group,
      score: 0,
      description:
        "A server that forwarded the message added a valid ARC seal. Anyone can add one, so it earns no points.",
      check: ({ auth: { arc } }) => arc.status === "pass" && `sealed by ${arc.sealer}`,
      examples: { hits: [{ auth: { arc: { status: "pass" } } }], misses: [{ auth: { arc: { status: "fail" } } }] },
    },
    {
      name: "ARC_REJECT",
      group,
      score: 0.2,
      description: "The message has an ARC seal, as forwarders add, but the seal is not valid.",
      check: ({ auth: { arc } }) => arc.status === "fail" && { evidence: arc.reason },
      examples: { hits: [{ auth: { arc: { status: "fail" } } }], misses: [{ auth: { arc: { status: "none" } } }] },
    },
    {
      name: "AUTH_LIMIT",
      group,
      score: 2,
      description: "Some of the message's signatures were not checked, because a limit was reached.",
      check: ({ auth }) => auth.limitsHit,
      examples: { hits: [{ auth: { limitsHit: ["too many signatures"] } }], misses: [{}] },
    },
  ];
}
