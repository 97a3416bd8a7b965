// A managed site in this process: the real pipeline, service and store, with a clock that a test can move.
// What smtpd does between them is played here; test/real has the same on smtpd itself.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { simpleParser } from "mailparser";
import SMTPConnection from "nodemailer/lib/smtp-connection";
import { pino } from "pino";
import { SMTPServer } from "smtp-server";
import { SMTPConnection as ServerConnection } from "smtp-server/lib/smtp-connection";
import { onTestFinished, vi } from "vitest";
import { loadConfig } from "../../dist/config/load.js";
import { findTarget } from "../../dist/lists/addresses.js";
import { ListAdmin } from "../../dist/lists/admin.js";
import { RunningJobs } from "../../dist/lists/delivery/jobs.js";
import { createLists } from "../../dist/lists/list.js";
import { startListService } from "../../dist/lists/service.js";
import { tasksIn } from "../../dist/lists/tables.js";
import { createPipeline } from "../../dist/pipeline/pipeline.js";
import { checkedSettings } from "../../dist/settings/check.js";
import { configSchema } from "../../dist/settings/schema.js";
import { openStore } from "../../dist/store/open.js";
import { StoreUnavailable } from "../../dist/store/store.js";
import { tableResolver } from "../support/dns.js";
import { folderWith, KEY, KEY_RECORD, mail, until } from "../support/filter.js";

export const LIST = "dev@lists.example.org";
export const OWNER = "kim@example.org";
export const SAM = "sam@example.net";
export const LEE = "lee@example.net";
export const DAY = 86_400_000;
export const RECORDS = { "s1._domainkey.example.org": KEY_RECORD, "s1._domainkey.example.net": KEY_RECORD };
/** A client that no SPF record here covers. */
export const ELSEWHERE = { ip: "192.0.2.99", sender: "other@example.com" };

const SENDS = { TXT: ["v=spf1 ip4:192.0.2.10 -all"], MX: [{ priority: 10, exchange: "mail.example.net" }] };
/** example.net publishes p=none, strict.example p=reject, and plain.example nothing. */
const ZONE = {
  "example.net": SENDS,
  "_dmarc.example.net": { TXT: ["v=DMARC1; p=none"] },
  "s1._domainkey.example.net": { TXT: [KEY_RECORD] },
  "strict.example": SENDS,
  "_dmarc.strict.example": { TXT: ["v=DMARC1; p=reject"] },
  "plain.example": { MX: SENDS.MX },
  "example.com": { ...SENDS, TXT: ["v=spf1 ip4:192.0.2.99 -all"] },
};

export const at = (command) => `dev+${command}@lists.example.org`;

/** Cuts two waits that would be most of a test's time: before each SMTP greeting, and between looks at the task queue. */
function skipWaits() {
  if (vi.isMockFunction(RunningJobs.prototype.sleep)) return;
  const { sleep } = RunningJobs.prototype;
  const spies = [
    vi.spyOn(RunningJobs.prototype, "sleep").mockImplementation(function () {
      return sleep.call(this, 50);
    }),
    vi.spyOn(ServerConnection.prototype, "init").mockImplementation(function () {
      this._setListeners(() => this.connectionReady());
    }),
  ];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
  });
}

async function startSink(copies, refuse) {
  const failure = (reply) =>
    reply && Object.assign(new Error(reply.slice(4)), { responseCode: Number.parseInt(reply, 10) });
  const server = new SMTPServer({
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 1,
    onRcptTo: async ({ address }, _, done) => done(failure(await refuse.recipient?.(address))),
    async onData(stream, { envelope }, done) {
      const raw = await buffer(stream).catch(() => undefined);
      if (!raw) return;
      const [from, to] = [envelope.mailFrom.address, envelope.rcptTo[0].address];
      const refusal = failure(refuse.message?.(to));
      if (refusal) return done(refusal);
      const copy = { from, raw, text: raw.toString("latin1"), parsed: await simpleParser(raw) };
      for (const { address } of envelope.rcptTo) copies.push({ ...copy, to: address });
      done();
    },
  });
  server.on("error", () => {});
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return server.server.address().port;
}

async function deliverByLmtp(socket, recipient, message) {
  const connection = connect(socket);
  await once(connection, "connect");
  const client = new SMTPConnection({ lmtp: true, connection }).on("error", () => {});
  await new Promise((resolve) => client.connect(resolve));
  const envelope = { from: "author@example.net", to: [recipient] };
  const [error, info] = await new Promise((resolve) => client.send(envelope, message, (...both) => resolve(both)));
  client.close();
  return (error ?? info.rejectedErrors?.[0] ?? info).response;
}

export async function startSite({
  list = "",
  lists = "",
  config = "",
  zone = {},
  members = [SAM, LEE],
  files,
  stateDir = "state",
  greylist = null,
} = {}) {
  skipWaits();
  const sent = [];
  const refuse = {};
  const port = await startSink(sent, refuse);
  const folder = folderWith({
    key: KEY,
    ...files,
    "postern.conf": `domains = ["example.org"]; state_dir = "${stateDir}"; actions { greylist = ${greylist}; }
      dkim_signing { domain { example.org { selector = "s1"; path = "key"; } } }
      lists { lmtp_socket = "lmtp"; smtp_server = "127.0.0.1:${port}"; ${lists} }
      list "${LIST}" { owner = "${OWNER}"; ${list} }
      ${config}`,
  });
  const file = join(folder, "postern.conf");
  const settings = await checkedSettings(loadConfig(file, configSchema));
  const lines = [];
  const log = pino({}, { write: (line) => lines.push(line) });
  const state = { aheadMs: 0, isStoreAway: false };
  const now = () => new Date(Date.now() + state.aheadMs);
  const store = openStore(settings, { mode: "filter", log });
  const away = () => Promise.reject(new StoreUnavailable("it is away"));
  const { run } = store.breaker;
  store.breaker.run = (...args) => (state.isStoreAway ? away() : run.apply(store.breaker, args));
  const working = () => Reflect.get(Object.getPrototypeOf(store.breaker), "working", store.breaker);
  Object.defineProperty(store.breaker, "working", { get: () => (state.isStoreAway ? undefined : working()) });
  const services = { resolver: tableResolver({ ...ZONE, ...zone }), store, log, now };
  const pipeline = await createPipeline(settings, services);
  let service = await startListService(settings, services);
  onTestFinished(async () => {
    await service.close();
    await pipeline.close();
  });
  const admin = new ListAdmin(settings, store, now);
  await Promise.all(members.map((address) => admin.add(LIST, { address })));

  /** The filter's part. Gives its refusal, or the message that smtpd would queue. */
  async function filter(message, recipients, client) {
    const session = {
      ...{ id: "1", ip: "192.0.2.10", viaSocket: false, rdns: "mail.example.net", fcrdns: "pass", tls: true },
      ...{ listener: "0.0.0.0:25", serverName: "mx.example.org", helo: "mail.example.net", recipients: [], ...client },
    };
    const refusalIn = ({ refusal }) => refusal && { refusal: `${refusal.code} ${refusal.status} ${refusal.text}` };
    for (const recipient of recipients) {
      const refused = refusalIn(await pipeline.handle({ phase: "rcpt-to", session, recipient }));
      if (refused) return refused;
      session.recipients.push(recipient);
    }
    const answer = await pipeline.handle({ phase: "message", session, message, maxLine: 65_000 });
    return refusalIn(answer) ?? { queued: Buffer.concat(answer.message) };
  }

  async function hasDueTask() {
    // Counting is cheaper, and few tasks wait for their time.
    if ((await tasksIn(store).count()) > 2) return true;
    for await (const [, task] of tasksIn(store).entries()) if (!(task.notice?.notBefore > now().getTime())) return true;
    return false;
  }

  /** What the service sends while `act` runs, its notices included. */
  async function during(act) {
    const start = sent.length;
    const result = await act();
    await until(async () => state.isStoreAway || !(await hasDueTask()));
    const mails = sent.slice(start);
    return {
      ...result,
      mails,
      to: mails.map(({ to }) => to).sort(),
      said: mails.map(({ parsed }) => parsed.text).join("\n"),
    };
  }

  const lmtp = (recipient, message) => deliverByLmtp(settings.lists.lmtp_socket, recipient, message);

  function compose({ from = SAM, to = LIST, subject = "Saturday", headers, body }) {
    const date = now().toUTCString().replace("GMT", "+0000");
    const usual = { From: `Sam Doe <${from}>`, To: [to].flat().join(", "), Subject: subject, Date: date };
    return mail({ ...usual, "Message-ID": `<${randomUUID()}@${from.split("@")[1]}>`, ...headers }, body);
  }

  /** One transaction, and smtpd's delivery of it unless `delivers` is false. */
  function send(letter = {}, client = {}) {
    const { from = SAM, to = LIST, raw = compose(letter), delivers = true } = letter;
    return during(async () => {
      const result = await filter(Buffer.from(raw, "latin1"), [to].flat(), { sender: from, ...client });
      if (result.refusal || !delivers) return result;
      for (const recipient of [to].flat()) {
        if (findTarget(createLists(settings), recipient, "")) result.reply = await lmtp(recipient, result.queued);
      }
      return result;
    });
  }

  return {
    ...{ admin, store, state, refuse, folder, file, port, lines, filter, compose, send, during, lmtp },
    redeliver: (message, recipient = LIST) => during(async () => ({ reply: await lmtp(recipient, message) })),
    /** Replies to a request for confirmation. */
    confirm: ({ mails: [question] }, client) => send({ from: SAM, to: question.parsed.replyTo.text }, client),
    async members(name = LIST) {
      const found = {};
      for await (const member of admin.members(name)) found[member.address] = member;
      return found;
    },
    async restart() {
      await service.close();
      service = await startListService(settings, services);
    },
  };
}

export const MANY = Array.from({ length: 40 }, (_, index) => `m${String(index).padStart(2, "0")}@example.net`);

export const PAT = "pat@strict.example";
