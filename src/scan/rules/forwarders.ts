import { hasCrossedInternet } from "../../mail/handover.js";
import { isPublicAddress } from "../../net/networks.js";
import type { Relay } from "../../smtpd/jobs.js";
import type { Composite, Example, Mail, Rule } from "../engine/rule.js";
import { relayName } from "../relays.js";
import { claimsOurDomain } from "./facts.js";
import type { RulesConfig } from "./schema.js";

const group = "policies";
const DMARC_FAILURES = "^DMARC_POLICY_REJECT | ^DMARC_POLICY_QUARANTINE | ^DMARC_POLICY_SOFTFAIL | ^DMARC_UNVERIFIED";
const SPF_FAILURES = "^R_SPF_FAIL | ^R_SPF_SOFTFAIL";

// The examples take it that forwarder.example is one of arc.whitelisted_signers.
const FORGED = { dmarc: { status: "fail", policy: "reject" } } as const;
const relayed = (relay: Partial<Relay> = {}): Example => ({
  session: { relay: { kind: "forwarder", ip: "198.51.100.2", client: "named", sawDmarcPass: false, ...relay } },
  auth: FORGED,
});
const UNNAMED = relayed({ client: "unknown" });
const SCANNER: Example = { session: { ip: "192.168.1.40" }, headers: { From: "scanner@example.org" }, auth: FORGED };
const sealed = (sealer: string, dmarc: string): Example => ({
  auth: { ...FORGED, arc: { status: "pass", sealer, sealedResults: { dmarc } } },
});

const isRelayed = ({ session }: Mail): boolean => session.relay !== undefined;

/** No SPF record can name a private address, so a scanner or a web application here has no way to pass. */
function isLocalMail(mail: Mail): boolean {
  const { ip, relay } = mail.session;
  if (ip === undefined || !claimsOurDomain(mail) || isPublicAddress(ip) || relay?.kind === "fetch") return false;
  return !hasCrossedInternet(mail.message.headers);
}

export function forwarderRules({ arc }: RulesConfig): Rule[] {
  return [
    {
      name: "TRUSTED_FORWARDER",
      group,
      score: 0,
      description: "The message came through one of your trusted_forwarders.",
      onlyIf: isRelayed,
      check: ({ session: { relay } }) => relay?.kind === "forwarder" && relay.ip,
      examples: { hits: [relayed()], misses: [{}, relayed({ kind: "fetch" })] },
    },
    {
      name: "RELAYED",
      group,
      score: 0,
      description:
        "The message came through a trusted forwarder, fetchmail or a content filter, so the server that sent it to them was checked instead.",
      onlyIf: isRelayed,
      check: ({ session }) => session.relay?.client === "named" && `${session.ip} via ${relayName(session)}`,
      examples: { hits: [relayed()], misses: [{}, UNNAMED] },
    },
    {
      name: "RELAY_CLIENT_UNKNOWN",
      group,
      score: 0,
      description:
        "The message came through a trusted forwarder or fetchmail, which did not record what server it came from.",
      onlyIf: isRelayed,
      check: ({ session }) => session.relay?.client === "unknown",
      examples: { hits: [UNNAMED], misses: [relayed(), relayed({ client: "itself" })] },
    },
    {
      name: "RELAY_DMARC_ALLOW",
      group,
      score: 0,
      description: "A forwarder that you trust recorded that the message passed DMARC when it arrived there.",
      onlyIf: isRelayed,
      check: ({ session }) => session.relay?.sawDmarcPass,
      examples: { hits: [relayed({ sawDmarcPass: true })], misses: [relayed()] },
    },
    {
      name: "LOCAL_CLIENT",
      group,
      score: 0,
      description:
        "The message is from your own domain, and was sent from this host or a private network, as by a scanner or a script.",
      check: (mail) => isLocalMail(mail) && mail.session.ip,
      examples: {
        hits: [SCANNER],
        misses: [
          { ...SCANNER, headers: {} },
          { ...SCANNER, headers: { ...SCANNER.headers, Received: "from a ([192.0.2.7]) by gateway.example.org" } },
        ],
      },
    },
    {
      name: "ALTERED_IN_TRANSIT",
      group,
      score: 0,
      description:
        "The message failed DMARC, but a signature suggests that it is real mail that a forwarder changed. Its score alone will not normally refuse it.",
      // It must be known before a scan stops early at a refusal.
      stage: "prefilter",
      check({ auth: { dmarc, dkim, arc } }) {
        if (dmarc.status !== "fail") return false;
        if (dkim.some(({ isHeaderIntact }) => isHeaderIntact)) return `${dmarc.domain} signed this header`;
        return arc.status === "pass" && arc.sealedResults.dmarc === "pass" && `${arc.sealer} saw DMARC pass`;
      },
      examples: {
        hits: [
          sealed("host.example", "pass"),
          { auth: { ...FORGED, dkim: [{ status: "fail", isHeaderIntact: true }] } },
        ],
        misses: [sealed("host.example", "fail"), { auth: { ...FORGED, dkim: [{ status: "fail" }] } }],
      },
    },
    {
      name: "ARC_ALLOW_TRUSTED",
      group,
      score: 0,
      description:
        "A forwarder in your arc.whitelisted_signers confirms with its ARC seal that the message passed DMARC.",
      check({ auth }) {
        const { status, sealer = "", sealedResults } = auth.arc;
        const isTrusted = status === "pass" && arc.whitelisted_signers.includes(sealer.toLowerCase());
        return isTrusted && sealedResults.dmarc === "pass" && sealer;
      },
      examples: {
        hits: [sealed("forwarder.example", "pass")],
        misses: [sealed("forwarder.example", "fail"), sealed("host.example", "pass")],
      },
    },
  ];
}

export const forwarderComposites: Composite[] = [
  {
    name: "FORWARDER_EXCUSED",
    group,
    score: 0,
    description:
      "The message came through a trusted forwarder, so a broken DKIM signature and faults of the forwarder's own server are not counted.",
    expression: "-TRUSTED_FORWARDER & (^R_DKIM_REJECT | !RELAYED & ^g+:client)",
    examples: { hits: [{ ...relayed(), auth: { dkim: [{ status: "fail" }] } }], misses: [relayed()] },
  },
  {
    name: "RELAY_EXCUSED",
    group,
    score: 0,
    description:
      "SPF and DMARC failures are not counted, because the message passed at a trusted forwarder, or its first server is unknown or local.",
    expression: `(-RELAY_CLIENT_UNKNOWN | -RELAY_DMARC_ALLOW | -LOCAL_CLIENT) & (${SPF_FAILURES} | ${DMARC_FAILURES})`,
    examples: { hits: [UNNAMED, SCANNER], misses: [{ auth: FORGED }, relayed()] },
  },
  {
    name: "ARC_EXCUSED",
    group,
    score: 0,
    description:
      "SPF, DKIM and DMARC failures are not counted, because a forwarder that you trust saw the message pass DMARC.",
    expression: `-ARC_ALLOW_TRUSTED & (^FORGED_OUR_DOMAIN | ^R_DKIM_REJECT | ${SPF_FAILURES} | ${DMARC_FAILURES})`,
    examples: { hits: [sealed("forwarder.example", "pass")], misses: [sealed("host.example", "pass")] },
  },
];
