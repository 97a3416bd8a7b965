// Which `settings` block applies to a transaction.
import type { Complaints } from "../engine/complaints.js";
import type { Overrides } from "../engine/policy.js";
import { nameChecker, type RuleSet } from "../engine/rule-set.js";
import { envelopeAddress } from "../mail/envelope.js";
import { networkSet } from "../net/networks.js";
import type { Session } from "../smtpd/jobs.js";
import type { PipelineConfig } from "./schema.js";

type Block = PipelineConfig["settings"][string];

export interface Profile {
  readonly name: string;
  readonly overrides: Overrides;
  readonly skipsRules: boolean;
  /** Mail from a login is scanned only under a block that names logins. */
  readonly namesLogins: boolean;
  readonly namesRecipients: boolean;
  matches(session: Session, recipient: string | undefined): boolean;
}

/** In the order in which to try them. */
export function profilesOf({ settings }: PipelineConfig, rules: RuleSet, complaints: Complaints): Profile[] {
  const require = nameChecker(rules, complaints.error);
  return Object.entries(settings)
    .sort(([, a], [, b]) => b.priority - a.priority)
    .map(([name, block]) => {
      const { actions, symbols_disabled: symbolsDisabled, groups_disabled: groupsDisabled, ...weights } = block.apply;
      const path = ["settings", name, "apply"];
      for (const symbol of Object.keys(weights)) require("symbol", symbol, [...path, symbol]);
      for (const symbol of symbolsDisabled ?? []) require("symbol", symbol, [...path, "symbols_disabled"]);
      for (const group of groupsDisabled ?? []) require("group", group, [...path, "groups_disabled"]);
      return {
        name,
        overrides: { actions, weights, symbolsDisabled, groupsDisabled },
        skipsRules: block.want_spam,
        namesLogins: block.user !== undefined,
        namesRecipients: block.rcpt !== undefined,
        matches: matcherOf(block),
      };
    });
}

/** Every key that is given must match, with any of its values. */
function matcherOf({ rcpt, from, ip, user, listener }: Block): Profile["matches"] {
  const networks = ip && networkSet(ip);
  const logins = user?.map((login) => login.toLowerCase());
  return (session, recipient) =>
    (!rcpt || coversAddress(rcpt, recipient, session)) &&
    (!from || coversAddress(from, session.sender, session)) &&
    (!networks || (session.ip !== undefined && networks.has(session.ip))) &&
    (!logins || (session.login !== undefined && logins.includes(session.login.toLowerCase()))) &&
    (!listener || listener.some((wanted) => `:${session.listener}`.endsWith(`:${wanted}`)));
}

export function coversAddress(
  patterns: readonly string[],
  typed: string | undefined,
  { serverName }: Session,
): boolean {
  if (!typed) return false;
  const { address, untagged, domain } = envelopeAddress(typed, serverName);
  return [address, untagged, `@${domain}`].some((form) => patterns.includes(form));
}
