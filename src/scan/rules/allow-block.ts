// Which allow or block entry applies to a message.

import { type AuthenticatedMail, failIfProofUnknown, provenAuthor, siteOf } from "../../auth/author.js";
import { envelopeAddress } from "../../mail/envelope.js";
import { networkAround } from "../../net/prefix.js";
import type { Session } from "../../smtpd/jobs.js";
import type { AccessEntry } from "../../state/access.js";
import type { LiveChanges, OperatorChanges } from "../../state/operator-changes.js";
import type { PassedOver } from "../../state/passed-over.js";
import type { Envelope, Mail, Rule } from "../engine/rule.js";

export const ALLOW_RULE = "POSTERN_ALLOW";
export const BLOCK_RULE = "POSTERN_BLOCK";

/** A domain has at most 127 labels, and the entries that people write have few. */
const MAX_LABELS = 10;
const MAX_AUTHORS = 10;
/** An odd address is a stranger's text, and has no place in advice that names a command. */
const PLAIN_ADDRESS = /^\w[\w.+=-]{0,63}@[a-z\d.-]{1,253}$/;

export interface AccessCheck {
  readonly rules: readonly Rule[];
  /** Whether the envelope is allowed. `passesSpf` is asked only if that decides it. */
  allowsEnvelope(session: Session, passesSpf: () => Promise<boolean>): Promise<boolean>;
  /** For how long it is certain that no block entry is in force. It asks no store. */
  blocksNothingForMs(): number;
  /** For mail that was not allowed: the entry that a proof would have brought into force. It asks no store. */
  passedOver(session: Session, mail?: AuthenticatedMail): PassedOver | undefined;
}

interface Claim {
  readonly address: string;
  readonly isProven: boolean;
}

class AccessIndex {
  readonly hasBlocks: boolean;
  readonly #entries: ReadonlyMap<string, AccessEntry>;
  readonly #prefixLengths: readonly number[];
  /** The registered domains that have an allowed sender. */
  readonly #allowedSites: ReadonlySet<string>;

  constructor(entries: readonly AccessEntry[]) {
    this.#entries = new Map(entries.map((entry) => [entry.entry, entry]));
    this.hasBlocks = entries.some(({ kind }) => kind === "block");
    const lengths = entries.filter(isNetwork).map(({ entry }) => Number(entry.split("/")[1]));
    this.#prefixLengths = [...new Set(lengths)].sort((a, b) => b - a);
    const allowed = entries.filter((entry) => entry.kind === "allow" && !isNetwork(entry));
    this.#allowedSites = new Set(allowed.map(({ entry }) => siteOf(entry)));
  }

  get isEmpty(): boolean {
    return this.#entries.size === 0;
  }

  /** The most specific entry wins: an address, then the longest domain, then the smallest network. */
  decide(claims: readonly Claim[], ip: string | undefined): AccessEntry | undefined {
    const applying = claims.flatMap(({ address, isProven }) =>
      formsOf(address)
        .flatMap((form) => this.#entries.get(form) ?? [])
        .filter(({ kind, unauthenticated }) => kind === "block" || unauthenticated || isProven),
    );
    const [sender] = applying.sort((a, b) => specificity(b) - specificity(a));
    return sender ?? (ip === undefined ? undefined : this.#networkEntry(ip));
  }

  /** The allow entry that would win if every claim were proved, but does not as they are. */
  passedOver(claims: readonly Claim[], ip: string | undefined): PassedOver | undefined {
    const proved = claims.map(({ address }) => ({ address, isProven: true }));
    const found = this.decide(proved, ip);
    if (found?.kind !== "allow" || this.decide(claims, ip)?.kind === "allow") return undefined;
    const { entry } = found;
    const [, address = ""] = claims.map((claim) => formsOf(claim.address)).find((forms) => forms.includes(entry)) ?? [];
    return { entry, sender: !entry.includes("@") && PLAIN_ADDRESS.test(address) ? address : entry };
  }

  /** Whether the message that follows could turn out to be from an allowed sender. */
  mayAllow({ sender, serverName, ip }: Session): boolean {
    if (ip !== undefined && this.#networkEntry(ip)?.kind === "allow") return true;
    if (sender === undefined) return this.#allowedSites.size > 0;
    return withParents(envelopeAddress(sender, serverName).domain).some((name) => this.#allowedSites.has(name));
  }

  #networkEntry(ip: string): AccessEntry | undefined {
    return this.#prefixLengths.flatMap((bits) => this.#entries.get(networkAround(ip, bits, bits) ?? "") ?? [])[0];
  }
}

const isNetwork = ({ entry }: AccessEntry): boolean => entry.includes("/") && !entry.includes("@");

// On a tie the allow entry wins: a wrong refusal costs more than a spam.
function specificity({ entry, kind }: AccessEntry): number {
  return 2 * (entry.includes("@") ? MAX_LABELS + 1 : entry.split(".").length) + Number(kind === "allow");
}

function formsOf(typed: string): string[] {
  const { address, untagged, domain } = envelopeAddress(typed, "");
  return [address, untagged, ...withParents(domain)];
}

function withParents(domain: string): string[] {
  const labels = domain.split(".").slice(-MAX_LABELS);
  return labels.map((_, index) => labels.slice(index).join("."));
}

function senderClaim({ sender }: Session, isProven: boolean): Claim[] {
  return sender ? [{ address: sender, isProven }] : [];
}

function claimsOf(mail: AuthenticatedMail, session: Session): Claim[] {
  const isProven = provenAuthor(mail) !== undefined;
  const authors = mail.message.headers.addresses("from").slice(0, MAX_AUTHORS);
  return [
    ...authors.map(({ address, domain }) => ({ address: address.replace(/@[^@]*$/, () => `@${domain}`), isProven })),
    ...senderClaim(session, mail.auth.spf?.status === "pass"),
  ];
}

export function createAccessCheck(changes: LiveChanges): AccessCheck {
  let latest: { readonly of: OperatorChanges; readonly index: AccessIndex } | undefined;

  function indexOf(of: OperatorChanges): AccessIndex {
    if (latest?.of !== of) latest = { of, index: new AccessIndex(of.access) };
    return latest.index;
  }

  function current(): AccessIndex | Promise<AccessIndex> {
    const found = changes();
    return found instanceof Promise ? found.then(indexOf) : indexOf(found);
  }

  function check(kind: AccessEntry["kind"]): Rule["check"] {
    const find = (index: AccessIndex, mail: Mail): string | false => {
      if (index.isEmpty) return false;
      const claims = claimsOf(mail, mail.session);
      const found = index.decide(claims, mail.session.ip);
      if (found?.kind === kind) return found.entry;
      return kind === "allow" && index.passedOver(claims, mail.session.ip) !== undefined && failIfProofUnknown(mail);
    };
    return (mail) => {
      const index = current();
      return index instanceof Promise ? index.then((fresh) => find(fresh, mail)) : find(index, mail);
    };
  }

  async function blockedEnvelope({ session }: Envelope): Promise<string | false> {
    const found = (await current()).decide(senderClaim(session, false), session.ip);
    return found?.kind === "block" && found.entry;
  }

  const common = { group: "access", stage: "prefilter" } as const;
  return {
    rules: [
      {
        ...common,
        name: ALLOW_RULE,
        score: -10,
        description: "The sender is on the allow list.",
        action: "no action",
        early: { phase: "connect", check: async ({ session }) => (await current()).mayAllow(session) },
        check: check("allow"),
      },
      {
        ...common,
        name: BLOCK_RULE,
        score: 15,
        description: "The sender is blocked here.",
        action: "reject",
        // Not sooner, so that the history names the recipient and a login is known.
        early: { phase: "rcpt-to", check: blockedEnvelope },
        check: check("block"),
      },
    ],
    async allowsEnvelope(session, passesSpf) {
      const index = await Promise.resolve(current()).catch(() => undefined);
      const allows = (isProven: boolean): boolean =>
        index?.decide(senderClaim(session, isProven), session.ip)?.kind === "allow";
      return allows(false) || (allows(true) && (await passesSpf()));
    },
    blocksNothingForMs() {
      const standsForMs = changes.standsForMs?.() ?? 0;
      if (standsForMs <= 0) return 0;
      const index = current();
      if (!(index instanceof Promise)) return index.hasBlocks ? 0 : standsForMs;
      index.catch(() => {});
      return 0;
    },
    passedOver(session, mail) {
      if (!latest || latest.index.isEmpty) return undefined;
      const claims = mail ? claimsOf(mail, session) : senderClaim(session, false);
      return latest.index.passedOver(claims, session.ip);
    },
  };
}
