import { spawn } from "node:child_process";
import { EventEmitter, once, setMaxListeners } from "node:events";
import type { Readable, Writable } from "node:stream";
import { readLines } from "../../util/lines.js";

export const SERVER_NAME = "mx.example.org";
const TOKEN = "00000000000000aa";
const MAX_LINE = 2 ** 20;

/** One SMTP connection with one message. Without `ip` it comes over the local socket. */
export interface Delivery {
  readonly ip?: string;
  /** Confirmed reverse DNS. Null: there is none. Undefined: not known. */
  readonly rdns?: string | null;
  readonly helo: string;
  readonly login?: string;
  /** The listener's. By default it is 587 for a login, and else 25. */
  readonly port?: number;
  readonly sender: string;
  readonly recipients: readonly string[];
  /** With CRLF line ends. */
  readonly message: Buffer;
  /** Whether smtpd itself refuses it after the filter has passed it. */
  readonly isRolledBack?: boolean;
}

export interface Result {
  /** The id under which the filter logs the message. */
  readonly id: string;
  /** The reply to the command that was refused. Undefined if the message was accepted. */
  readonly refusal: string | undefined;
  /** What the filter handed back. */
  readonly message: Buffer;
}

/** A child process, or a filter in this process that looks like one. */
export interface RunningFilter {
  readonly stdin: Writable;
  readonly stdout: Readable;
  readonly stderr: Readable;
  on(event: "close", listener: () => void): unknown;
  kill(): unknown;
}

/** Plays smtpd's side of the protocol to a filter. */
export class MockSmtpd {
  readonly child: RunningFilter;
  /** The lines of the filter's log. */
  readonly log: string[] = [];
  readonly #answers = new EventEmitter();
  readonly #returned = new Map<string, string[]>();
  readonly #gone = new AbortController();
  readonly #registered = new Set<string>();
  #lastId = 0;

  /** `command` is a module for Node, followed by its arguments. */
  static start(command: readonly string[], release?: string): Promise<MockSmtpd> {
    return MockSmtpd.attach(spawn(process.execPath, command), release);
  }

  static async attach(filter: RunningFilter, release = "7.6.0"): Promise<MockSmtpd> {
    const smtpd = new MockSmtpd(filter);
    await smtpd.#exchange("ready", `config|smtpd-version|${release}\nconfig|admd|${SERVER_NAME}\nconfig|ready\n`);
    return smtpd;
  }

  private constructor(filter: RunningFilter) {
    setMaxListeners(0, this.#answers, this.#gone.signal);
    this.child = filter;
    this.child.stdin.on("error", () => {});
    this.child.on("close", () => this.#gone.abort());
    readLines(this.child.stderr, MAX_LINE, (line) => this.log.push(Buffer.from(line, "latin1").toString()));
    readLines(this.child.stdout, MAX_LINE, (line) => this.#receive(line));
  }

  async deliver(delivery: Delivery): Promise<Result> {
    const id = (++this.#lastId).toString(16).padStart(8, "0");
    const session = id.padStart(16, "0");
    const returned: string[] = [];
    this.#returned.set(session, returned);
    let refusal: string | undefined;
    let unsent = "";
    for (const [kind, name, fields] of dialogue(id, delivery)) {
      if (!this.#registered.has(`register|${kind}|smtp-in|${name}`)) continue;
      const head = `${kind}|0.7|0.0|smtp-in|${name}|${session}|${kind === "filter" ? `${TOKEN}|` : ""}`;
      unsent += [fields].flat().reduce((lines, line) => `${lines}${head}${line}\n`, "");
      if (kind === "report") continue;
      const answer = await this.#exchange(session, unsent);
      unsent = "";
      if (answer.startsWith("reject|")) refusal = answer.slice("reject|".length);
      if (refusal) break;
    }
    this.#returned.delete(session);
    const end =
      refusal || delivery.isRolledBack
        ? `tx-rollback|${session}|${id}`
        : `tx-commit|${session}|${id}|${delivery.message.length}`;
    this.child.stdin.write(`report|0.7|0.0|smtp-in|${end}\nreport|0.7|0.0|smtp-in|link-disconnect|${session}\n`);
    return { id, refusal, message: Buffer.from(returned.join(""), "latin1") };
  }

  async stop(): Promise<void> {
    this.child.stdin.end();
    if (!this.#gone.signal.aborted) await once(this.#gone.signal, "abort");
  }

  async #exchange(awaited: string, lines: string): Promise<string> {
    this.child.stdin.write(lines, "latin1");
    try {
      return (await once(this.#answers, awaited, { signal: this.#gone.signal }))[0];
    } catch {
      throw new Error(["The filter has ended.", ...this.log].join("\n"));
    }
  }

  #receive(line: string): void {
    const [head = "", kind, session = ""] = /^filter-(result|dataline)\|(\w+)\|\w+\|/.exec(line) ?? [];
    const rest = line.slice(head.length);
    if (kind === "result" || (kind && rest === ".")) {
      this.#answers.emit(session, rest);
    } else if (kind) {
      this.#returned.get(session)?.push(`${rest.replace(/^\./, "")}\r\n`);
    } else if (line === "register|ready") {
      this.#answers.emit("ready");
    } else if (line.startsWith("register|")) {
      this.#registered.add(line);
    } else {
      this.log.push(`a line that would end smtpd: ${line}`);
      this.child.kill();
    }
  }
}

type Step = [kind: "report" | "filter", name: string, fields: string | string[]];

function* dialogue(id: string, delivery: Delivery): Generator<Step> {
  const { ip, rdns, helo, login, port = login ? 587 : 25, sender, recipients, message } = delivery;
  const name = rdns ?? "<unknown>";
  const fcrdns = rdns === undefined ? "error" : rdns === null ? "fail" : "pass";
  const address = ip?.includes(":") ? `[${ip}]` : ip;
  const server = ip === "127.0.0.1" ? ip : "192.0.2.1";
  const ends = ip ? `${address}:40000|${server}:${port}` : "unix:/run/smtpd.sock|unix:/run/smtpd.sock";
  yield ["report", "link-connect", `${name}|${fcrdns}|${ends}`];
  yield ["filter", "connect", `${name}|${address ?? "local"}`];
  yield ["report", "link-greeting", SERVER_NAME];
  yield ["filter", "ehlo", helo];
  yield ["report", "link-identify", `EHLO|${helo}`];
  if (login) yield ["report", "link-auth", `pass|${login}`];
  yield ["filter", "mail-from", sender];
  yield ["report", "tx-begin", id];
  yield ["report", "tx-mail", `${id}|ok|${sender}`];
  for (const recipient of recipients) {
    yield ["filter", "rcpt-to", recipient];
    yield ["report", "tx-rcpt", `${id}|ok|${recipient}`];
  }
  yield ["filter", "data", ""];
  const lines = message.toString("latin1").replace(/\r\n$/, "").split("\r\n");
  yield ["filter", "data-line", [...lines.map((line) => line.replace(/^\./, "..")), "."]];
  yield ["filter", "commit", ""];
}
