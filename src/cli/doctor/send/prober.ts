// Sends one probe at a time, and answers the filter when that has it. See pipeline/probes.ts for the other side.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, rmSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { formatDate } from "../../../mail/date.js";
import { PROBE_FIELD } from "../../../mail/probe.js";
import { doctorSocket, MAX_PROBE_BYTES, type Sighting } from "../../../pipeline/probes.js";
import { readLines } from "../../../util/lines.js";
import { asUser } from "../../../util/privileges.js";
import { askSmtpd } from "../smtpd-state.js";
import { type Envelope, incomingEnvelopes, queuedEnvelopes } from "./spool.js";
import type { Failure, WayIn } from "./ways-in.js";

/** How far a probe got that is never queued. Without a sighting, the filter has not had it. */
export interface Trace {
  readonly sighting: Sighting | undefined;
  readonly envelopes: readonly Envelope[];
  readonly failure: Failure | undefined;
}

export interface Miss {
  readonly kind: "refused" | "bounced" | "stuck" | "redirected";
  readonly reason: string;
}

interface Probe {
  readonly mayPass: (envelopes: readonly Envelope[]) => boolean;
  sighting?: Sighting;
  envelopes?: readonly Envelope[];
  bounce?: string;
  /** It has come to the filter a second time. */
  isRedirected?: boolean;
}

const DELIVERY_MS = 30_000;
const LOOK_EVERY_MS = 50;
/** smtpd refuses a message with 100 of these as a loop. So a trace goes nowhere, even on a listener without the filter. */
const LOOP = "Received: by postern doctor\r\n".repeat(100);

export class Prober {
  readonly #probes = new Map<string, Probe>();
  readonly #serverName: string;
  readonly #server = createServer((socket) => {
    socket.on("error", () => {});
    readLines(socket, 8 * MAX_PROBE_BYTES, (line) => socket.end(`${this.#answer(line)}\n`));
  });

  constructor(serverName: string) {
    this.#serverName = serverName;
  }

  async listenIn(stateDir: string): Promise<void> {
    const path = doctorSocket(stateDir, process.pid);
    const listening = once(this.#server, "listening");
    // The folder is the filter's, and root must not follow what may be planted there.
    asUser(statSync(stateDir), () => {
      rmSync(path, { force: true });
      if (this.#server.listen(path).listening) chmodSync(path, 0o600);
    });
    await listening;
  }

  close(): void {
    this.#server.close();
  }

  /** Finds out where mail to an address would end. With the null sender, as a bounce would come. */
  async trace(way: WayIn, to: string, author = `postmaster@${this.#serverName}`): Promise<Trace> {
    const probe: Probe = { mayPass: () => false };
    const failure = await way.send("", to, LOOP + this.#messageFor(probe, author, to));
    return { sighting: probe.sighting, envelopes: probe.envelopes ?? [], failure };
  }

  /**
   * Undefined once smtpd has delivered the probe. The recipient is its sender too, so that a bounce stays here, where the
   * filter catches it. `mayPass` judges the envelopes of this very message, just before it is queued.
   */
  async deliver(way: WayIn, to: string, mayPass: Probe["mayPass"]): Promise<Miss | undefined> {
    const probe: Probe = { mayPass };
    const failure = await way.send(to, to, this.#messageFor(probe, `postmaster@${this.#serverName}`, to));
    if (failure || !probe.sighting) return { kind: "refused", reason: failure?.reply ?? "the filter has not seen it" };
    const { id } = probe.sighting;
    for (const deadline = Date.now() + DELIVERY_MS; ; await sleep(LOOK_EVERY_MS)) {
      const waiting = queuedEnvelopes(id);
      if (waiting.length === 0) return probe.bounce ? { kind: "bounced", reason: probe.bounce } : undefined;
      const error = waiting.find(({ type, error }) => type !== "bounce" && error)?.error;
      // smtpd keeps the reason in the envelope of a bounce, also if it cannot hand that to the filter.
      probe.bounce ??= waiting.find(({ type }) => type === "bounce")?.error;
      if (!error && Date.now() < deadline) continue;
      askSmtpd("remove", id);
      // Dovecot defers the whole delivery when the filter refuses the copy that Sieve redirects.
      if (probe.isRedirected && error?.includes("Sieve")) return { kind: "redirected", reason: error };
      return {
        kind: "stuck",
        reason: error ?? probe.bounce ?? `it was not delivered in ${DELIVERY_MS / 1000} seconds`,
      };
    }
  }

  #answer(line: string): "pass" | "stop" | "unknown" {
    const sighting = sightingIn(line);
    const probe = sighting && this.#probes.get(sighting.token);
    if (!probe) return "unknown";
    if (sighting.bounce !== undefined) {
      probe.bounce = sighting.bounce;
      return "stop";
    }
    if (probe.sighting) {
      probe.isRedirected = true;
      return "unknown";
    }
    probe.sighting = sighting;
    probe.envelopes = incomingEnvelopes(sighting.id);
    return probe.envelopes.length > 0 && probe.mayPass(probe.envelopes) ? "pass" : "stop";
  }

  #messageFor(probe: Probe, author: string, to: string): string {
    const token = `${process.pid}.${randomBytes(16).toString("hex")}`;
    this.#probes.set(token, probe);
    return [
      `${PROBE_FIELD}: ${token}`,
      `From: Postern <${author}>`,
      `To: <${to.includes("@") ? to : `${to}@${this.#serverName}`}>`,
      `Subject: Test of mail to ${to}`,
      `Date: ${formatDate(new Date())}`,
      `Message-ID: <${randomBytes(12).toString("hex")}@${this.#serverName}>`,
      "Auto-Submitted: auto-generated",
      "Precedence: bulk",
      "",
      `"postern doctor --send" sent this message to see whether mail to ${to} arrives.`,
      "It does. You can delete it.",
      "",
    ].join("\r\n");
  }
}

/** The id goes into a path and a command that root runs. */
function sightingIn(line: string): Sighting | undefined {
  try {
    const sighting: Sighting = JSON.parse(line);
    return /^[\da-f]{8}$/.test(sighting.id) ? sighting : undefined;
  } catch {
    return undefined;
  }
}
