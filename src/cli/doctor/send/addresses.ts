// Follows mail to one address: first where smtpd would take it, and then, if that is on this host, whether it arrives.
import { domainOf } from "../../../mail/addresses.js";
import { type Finding, findingsOf } from "../finding.js";
import { type Deliveries, type End, endOf, keyOf, placesOf } from "./ends.js";
import type { Miss, Prober, Trace } from "./prober.js";
import { type Envelope, SPOOL } from "./spool.js";
import type { WayIn } from "./ways-in.js";

const { ok, advice, fault } = findingsOf("send");

export interface Target {
  readonly address: string;
  /** Whether other hosts write to it, and not only local programs. */
  readonly isPublic: boolean;
  readonly list?: "managed" | "alias";
}

export interface Route extends Deliveries {
  readonly prober: Prober;
  readonly sendmail: WayIn;
  /** Undefined if there is no listener for strangers that a probe can use. */
  readonly listener: WayIn | undefined;
}

const LIST_FIX = 'Run "postern list smtpd", add the lines that smtpd.conf lacks, and restart smtpd.';
const TRY_IT = "Send it a message yourself, and see whether that arrives.";
const UPDATE = 'Then run "smtpctl update table NAME", or restart smtpd.';

export class AddressChecks {
  readonly #route: Route;
  /** For each alias list that has been followed, where its members are. */
  readonly #memberships: string[][] = [];
  /** An address that smtpd takes from sendmail. */
  accepted: string | undefined;

  constructor(route: Route) {
    this.#route = route;
  }

  /** Alias lists must come first, so that an address that leads to one is known for that. */
  async follow(target: Target): Promise<Finding[]> {
    const { prober, sendmail } = this.#route;
    const { address } = target;
    const outside = target.isPublic ? await this.#traceFromOutside(address) : undefined;
    const local = await prober.trace(sendmail, address);
    if (local.sighting) this.accepted ??= address;
    const isNotAdmitted = outside && !outside.trace.sighting && local.sighting && this.#choosesClients(outside.trace);
    const { way, trace } = outside && !isNotAdmitted ? outside : { way: sendmail, trace: local };
    if (!trace.sighting) return [unseen(target, way, trace)];
    // The probe's bounce would come that way.
    if (!local.sighting) return [unseen(target, sendmail, local)];
    if (trace.envelopes.length === 0) {
      const text = `smtpd accepts mail to ${address}, but no probe was sent, as its queue is encrypted or not in ${SPOOL}`;
      return [advice(text, TRY_IT)];
    }
    const ends = this.#endsOf(trace.envelopes);
    // By sendmail, a rule against forged senders does not get in the way.
    const isSame = isWithin(ends, this.#endsOf(local.envelopes)) && ends.length === local.envelopes.length;
    const found = await this.#followEnds(target, ends, isSame ? sendmail : way);
    if (!isNotAdmitted) return found;
    const text = `${address} was tried only by sendmail, as ${outside.way.name} does not take this host's test: ${outside.trace.failure?.reply}`;
    return [...found, advice(text, "If that is not meant, correct smtpd.conf. Send it a message from another host.")];
  }

  async #traceFromOutside(address: string): Promise<{ way: WayIn; trace: Trace } | undefined> {
    const { prober, listener: way } = this.#route;
    return way && { way, trace: await prober.trace(way, address) };
  }

  /** Whether a refusal may be meant for this client, which has no name in DNS and uses no TLS. */
  #choosesClients({ failure }: Trace): boolean {
    const { statements, rules } = this.#route.conf;
    if (!failure || !/^[45]\d\d/.test(failure.reply) || isLoop(failure.reply)) return false;
    const hasBuiltinFilter = statements.some(
      ({ tokens }) => tokens[0]?.text === "filter" && tokens[2]?.text === "phase",
    );
    const asksForMore = rules.some(
      ({ action, conditions }) =>
        action?.method !== "relay" && conditions.some(({ kind }) => ["rdns", "helo", "tls", "src"].includes(kind)),
    );
    // A filter's refusal has its own text. That of the rules is always this one.
    return /Invalid recipient/.test(failure.reply) ? asksForMore : hasBuiltinFilter;
  }

  async #followEnds({ address, list }: Target, ends: readonly End[], way: WayIn): Promise<Finding[]> {
    const lost = ends.filter(({ kind }) => kind === "root" || kind === "discarded");
    if (lost.length > 0) return lost.map((end) => lostAt(address, end, ends.length > lost.length));
    if (list === "alias") {
      this.#memberships.push(ends.map(keyOf));
      return [ok(`mail to ${address} goes to ${placesOf(ends)}; members are sent no probe`)];
    }
    if (list === "managed" && ends.some(({ kind }) => kind !== "lists"))
      return [fault(`mail to ${address} goes to ${placesOf(ends)}, and not only to the list`, LIST_FIX)];
    const keys = ends.map(keyOf);
    if (this.#memberships.some((members) => members.every((key) => keys.includes(key))))
      return [ok(`mail to ${address} goes to ${placesOf(ends)}; as a list's members, they are sent no probe`)];
    const beyond = ends.filter(({ kind }) => kind === "beyond");
    if (beyond.length === 0) return [await this.#deliver(address, address, ends, way)];
    const text = `mail to ${address} is passed on to ${placesOf(beyond)}; no probe is sent there`;
    const isRelayed = beyond.every(({ envelope }) => envelope.type === "mta");
    const found = [isRelayed ? ok(text) : advice(`${text}, as it might leave this host`, TRY_IT)];
    for (const end of ends) if (end.kind !== "beyond") found.push(await this.#deliverApart(address, end));
    return found;
  }

  /** An alias for both a mailbox and an outside address: the mailbox may have an address of its own. */
  async #deliverApart(address: string, end: End): Promise<Finding> {
    const { prober, sendmail } = this.#route;
    const { address: last, user } = end.envelope;
    for (const own of [last, `${user}@${domainOf(last)}`]) {
      const ends = this.#endsOf((await prober.trace(sendmail, own)).envelopes);
      if (ends.length > 0 && isWithin(ends, [end])) return this.#deliver(address, own, [end], sendmail);
    }
    return ok(`mail to ${address} also goes to ${end.place}, which no probe can reach without being passed on`);
  }

  async #deliver(address: string, via: string, ends: readonly End[], way: WayIn): Promise<Finding> {
    const miss = await this.#route.prober.deliver(way, via, (envelopes) => isWithin(this.#endsOf(envelopes), ends));
    return miss ? missed(address, ends, miss) : ok(`mail to ${address} was delivered to ${placesOf(ends)}`);
  }

  #endsOf(envelopes: readonly Envelope[]): End[] {
    return envelopes.map((envelope) => endOf(envelope, this.#route));
  }
}

const isWithin = (ends: readonly End[], known: readonly End[]): boolean =>
  ends.every((end) => known.some((each) => each.kind === end.kind && keyOf(each) === keyOf(end)));

/** smtpd's own refusal of a trace that no filter has stopped. */
const isLoop = (reply: string): boolean => /loop detected/i.test(reply);

function unseen({ address, list }: Target, way: WayIn, { failure }: Trace): Finding {
  if (!failure || isLoop(failure.reply)) {
    return fault(
      `mail to ${address} by ${way.name} does not pass Postern, so no probe was sent`,
      'Give that "listen" line the filter, and restart smtpd.',
    );
  }
  const text = `mail to ${address} by ${way.name} is refused: ${failure.reply}`;
  if (failure.reply.includes("Rate limit exceeded")) return advice(text, "Run this again later.");
  if (!failure.isAtRecipient) return fault(text, "Read the mail log, which has the reason.");
  if (list === "managed") return fault(text, LIST_FIX);
  const name = address.split("@")[0];
  if (!failure.reply.startsWith("5"))
    return fault(text, "Read the mail log. A table or a .forward file may be faulty.");
  return fault(
    text,
    `See that a "match" line in smtpd.conf takes it, that the aliases have ${name}, and that every user named there exists. ${UPDATE}`,
  );
}

function lostAt(address: string, { kind, place }: End, hasOthers: boolean): Finding {
  if (kind === "root") {
    return fault(
      `mail to ${address} is accepted and then lost, as smtpd does not deliver to ${place}`,
      `Add "${place}: USER" to the aliases, with a user who reads mail. ${UPDATE}`,
    );
  }
  const text = `mail to ${address} is thrown away in ${place}`;
  return (hasOthers ? advice : fault)(text, `Let its alias name a user who reads mail. ${UPDATE}`);
}

function missed(address: string, ends: readonly End[], { kind, reason }: Miss): Finding {
  if (kind === "redirected")
    return ok(`mail to ${address} reaches ${placesOf(ends)}, where Sieve redirects it; the probe was stopped there`);
  if (kind === "refused") return fault(`mail to ${address} is refused: ${reason}`, "Read the mail log.");
  const what = kind === "stuck" ? "stays in the queue" : "bounces";
  const text = `mail to ${address} is accepted, but ${what} on its way to ${placesOf(ends)}: ${reason}`;
  if (/not allowed to deliver to/.test(reason)) return fault(text, `Add "root: USER" to the aliases. ${UPDATE}`);
  return fault(
    text,
    ends.some((end) => end.kind === "lists")
      ? "Read in the mail log why the lists' service does not take it, and restart smtpd."
      : "See that the mailbox exists, has room and can be written to, and that Dovecot runs if it delivers.",
  );
}
