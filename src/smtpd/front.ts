import { hostname } from "node:os";
import type { Readable, Writable } from "node:stream";
import { type Backend, Connection, type FrontContext, phasesFor, REPORTS } from "./connection.js";
import { Input } from "./input.js";
import { Output } from "./output.js";
import { type Event, maxLineOf, OLD_MAX_LINE, registration, type SessionEvent } from "./protocol.js";

export interface FrontOptions {
  readonly input: Readable;
  readonly output: Writable;
  /** The backend for the next job. It changes at a reload. */
  backend(): Backend;
  log(line: string): void;
}

export interface Front {
  /** Resolves when smtpd has gone. */
  readonly ended: Promise<void>;
  /** Resolves when every request so far has its answer written. */
  drained(): Promise<void>;
}

/** Reads smtpd's lines, registers the filter, and hands each event to its connection. */
export function startFront({ input, output: stream, backend, log }: FrontOptions): Front {
  const output = new Output(stream);
  const settings = new Map<string, string>();
  const connections = new Map<string, Connection>();
  const closing = new Set<Connection>();
  let context: FrontContext | undefined;

  function register(): FrontContext {
    const release = settings.get("smtpd-version") ?? "";
    const maxLine = maxLineOf(release);
    if (maxLine === OLD_MAX_LINE) {
      log(`warning: smtpd ${release} cuts lines over ${maxLine} bytes, so those are re-encoded; 7.4 and later do not`);
    }
    const phases = phasesFor(backend().interests);
    output.write(registration(REPORTS, phases));
    const admd = settings.get("admd") || undefined;
    return {
      output,
      memory: { bytes: 0, unfinished: new Set() },
      recording: new Set(),
      hasDataPhase: phases.includes("data"),
      openUntil: new WeakMap(),
      maxLine,
      admd,
      hostname: admd ?? hostname(),
      backend,
      log,
    };
  }

  function dispatch(event: SessionEvent, context: FrontContext): void {
    let connection = connections.get(event.session);
    if (!connection) {
      // Reports that we did not ask for may follow the end of a session; they must not bring it back.
      if (event.kind === "report" && !REPORTS.includes(event.event)) return;
      connection = new Connection(event.session, context);
      connections.set(event.session, connection);
    }
    connection.receive(event);
    if (event.kind === "report" && event.event === "link-disconnect") close(event.session, connection);
  }

  function close(id: string, connection: Connection): void {
    connections.delete(id);
    if (!connection.isBusy) return;
    closing.add(connection);
    void connection.idle().finally(() => closing.delete(connection));
  }

  function take(event: Event): void {
    if (event.kind === "unknown") {
      // The line itself is not logged: it could hold a password.
      const { line } = event;
      if (!line.startsWith("report|")) log(`warning: ignored a line of ${line.length} bytes that is not protocol`);
    } else if (event.kind !== "config") {
      if (context) dispatch(event, context);
    } else if (event.key === "ready") {
      context ??= register();
    } else {
      settings.set(event.key, event.value);
    }
  }

  const reader = new Input(take, (error) => {
    // Any message may be short of some lines.
    for (const connection of connections.values()) connection.fail(error);
  });
  input.on("data", (chunk: Buffer) => reader.take(chunk));

  return {
    ended: new Promise((resolve) => {
      input.on("end", resolve).on("error", () => resolve());
      stream.on("error", () => resolve());
    }),
    async drained() {
      await Promise.all([...connections.values(), ...closing].map((connection) => connection.idle()));
      await output.flushed();
      await Promise.all(context?.recording ?? []);
    },
  };
}
