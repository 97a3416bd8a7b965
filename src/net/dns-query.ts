import { type Answer, isFailure, type RecordType, withoutRecords } from "./dns.js";
import { fromFallback, readAnswer } from "./dns-answer.js";
import { type NameServer, type Pending, queryFor, type ReplyListener, withoutEdns } from "./dns-socket.js";
import type { NameServers } from "./name-servers.js";

/** The queries that wait for an answer. They share one timer, which ends with the last of them. */
export class Waiting {
  readonly #dueAt = new Map<Query, number>();
  #timer: NodeJS.Timeout | undefined;
  #firesAt = Infinity;

  add(query: Query, waitMs: number): void {
    const now = performance.now();
    this.#dueAt.set(query, now + waitMs);
    if (now + waitMs < this.#firesAt) this.#fireAt(now + waitMs, waitMs);
  }

  delete(query: Query): void {
    this.#dueAt.delete(query);
    if (this.#dueAt.size > 0) return;
    clearTimeout(this.#timer);
    this.#firesAt = Infinity;
  }

  #fireAt(time: number, waitMs: number): void {
    clearTimeout(this.#timer);
    this.#firesAt = time;
    this.#timer = setTimeout(this.#tryOverdue, waitMs);
  }

  readonly #tryOverdue = (): void => {
    const now = performance.now();
    this.#firesAt = Infinity;
    for (const [query, dueAt] of this.#dueAt) {
      if (dueAt <= now) query.tryNext();
      else if (dueAt < this.#firesAt) this.#fireAt(dueAt, Math.ceil(dueAt - now));
    }
  };
}

/** One query. It is sent again, to the next server, while the earlier tries stay open. A server that fails is passed over. */
export class Query implements ReplyListener {
  readonly #servers: NameServers;
  readonly #waiting: Waiting;
  readonly #order: readonly NameServer[];
  readonly #name: string;
  readonly #type: RecordType;
  readonly #settle: (answer: Answer) => void;
  readonly #began: number;
  readonly #pending: Pending[] = [];
  #tried = 0;
  readonly #failed: NameServer[] = [];
  #isOver = false;

  constructor(
    servers: NameServers,
    waiting: Waiting,
    name: string,
    type: RecordType,
    settle: (answer: Answer) => void,
  ) {
    this.#servers = servers;
    this.#waiting = waiting;
    this.#order = servers.inOrder();
    this.#name = name;
    this.#type = type;
    this.#settle = settle;
    this.#began = servers.now();
  }

  tryNext(): void {
    const { timeout, retransmits } = this.#servers.options;
    const tries = Math.max(retransmits + 1, this.#order.length);
    const server = this.#order[this.#tried % this.#order.length];
    if (this.#tried++ === tries || !server) {
      this.#finish(withoutRecords("ETIMEOUT"));
      return;
    }
    this.#waiting.add(this, Math.ceil((timeout * 1000) / tries));
    this.#pending.push(server.ask(queryFor(this.#name, this.#type), this));
  }

  onReply(reply: Buffer | string, server: NameServer): void {
    this.#read(reply, server, true, false);
  }

  #read(reply: Buffer | string, server: NameServer, hadEdns: boolean, wasTcp: boolean): void {
    if (this.#isOver) return;
    if (typeof reply !== "string") this.#servers.noteReply(server);
    const answer = typeof reply === "string" ? withoutRecords(reply) : readAnswer(reply, this.#name, this.#type);
    if (typeof answer !== "string") this.#take(answer, server);
    else if (answer === "truncated" && !wasTcp) this.#askAgain(server, hadEdns, true);
    else if (answer === "not understood" && hadEdns) this.#askAgain(server, false, wasTcp);
    else this.#take(withoutRecords("EBADRESP"), server);
  }

  #askAgain(server: NameServer, hasEdns: boolean, isTcp: boolean): void {
    const whole = queryFor(this.#name, this.#type);
    const query = hasEdns ? whole : withoutEdns(whole);
    const listener: ReplyListener = { onReply: (reply) => this.#read(reply, server, hasEdns, isTcp) };
    this.#pending.push(isTcp ? server.askOverTcp(query, listener) : server.ask(query, listener));
  }

  #take(answer: Answer, server: NameServer): void {
    const order = this.#order;
    if (!isFailure(answer)) {
      if (server !== order[0]) this.#noteMissesBefore(server);
      this.#finish(this.#servers.isFirst(server) ? answer : fromFallback(answer));
    } else if (this.#failed.push(server) >= this.#tried && this.#tried >= order.length) this.#finish(answer);
    else if (this.#tried < order.length) this.tryNext();
  }

  #noteMissesBefore(server: NameServer): void {
    for (const earlier of this.#order.slice(0, this.#order.indexOf(server))) {
      if (!this.#failed.includes(earlier)) this.#servers.noteMiss(earlier, this.#began);
    }
  }

  #finish(answer: Answer): void {
    this.#isOver = true;
    this.#waiting.delete(this);
    for (const pending of this.#pending) pending.cancel();
    this.#settle(answer);
  }
}
