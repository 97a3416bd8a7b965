// A site with summaries, in this process. What smtpd does is played here; test/real has the same on smtpd itself.
import { once } from "node:events";
import { createServer } from "node:net";
import { simpleParser } from "mailparser";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { loadConfig } from "../../dist/config/load.js";
import { configSchema } from "../../dist/settings/schema.js";
import { openStore } from "../../dist/store/open.js";
import { sendDue } from "../../dist/summary/schedule.js";
import { siteOf } from "../../dist/summary/site.js";
import { SIGNING, scoring, spf, startHost } from "../state/support.js";
import { mail } from "../support/filter.js";
import { lineReader } from "../support/smtpd-client.js";

export const [KIM, ANN] = ["kim@example.org", "ann@example.org"];
export const DAY = 86_400_000;

/** Speaks just enough SMTP. `take` gives the reply to a message. */
async function serveSmtp(socket, take) {
  const readLine = lineReader(socket.on("error", () => {}).setNoDelay());
  const reply = (text) => socket.write(`${text}\r\n`);
  const envelope = {};
  reply("220 mx.example.org");
  for (let line = await readLine(); line !== undefined; line = await readLine()) {
    const address = /<(.*?)>/.exec(line)?.[1];
    if (line.startsWith("MAIL")) envelope.sender = address;
    if (line.startsWith("RCPT")) envelope.recipients = [address];
    if (line !== "DATA") {
      reply(line === "QUIT" ? "221 Bye" : "250 Ok");
      continue;
    }
    reply("354 Go ahead");
    let text = "";
    for (line = await readLine(); line !== "."; line = await readLine()) text += `${line.replace(/^\./, "")}\r\n`;
    reply(await take(text, envelope));
  }
}

export async function startSummarySite(summary = 'daily = "@example.org";', more = "") {
  const delivered = [];
  /** Set `reply` to have smtpd refuse whatever comes over loopback. */
  const smtpd = { reply: undefined };
  const server = createServer((socket) =>
    serveSmtp(socket, async (text, envelope) => {
      return smtpd.reply ?? (await send(text, { ip: "127.0.0.1", ...envelope })).refusal ?? "250 Ok";
    }),
  ).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const host = await startHost({
    zone: { "example.net": spf("192.0.2.10") },
    config: `domains = "example.org"; ${SIGNING} held { smtp = "127.0.0.1:${server.address().port}"; }
      summary { ${summary} } ${more}`,
  });

  async function send(text, envelope) {
    const result = await host.send(text, envelope);
    if (result.refusal) return result;
    const parsed = await simpleParser(result.message, { skipTextToHtml: true });
    const { subject, messageId } = parsed;
    const replyTo = parsed.replyTo?.text;
    delivered.push({ to: envelope.recipients[0], subject, text: parsed.text, replyTo, messageId, raw: result.text });
    return result;
  }

  const settings = loadConfig(host.file, configSchema).values;
  const log = pino({ enabled: false });
  /** The service of one more host, `days` from now. */
  function service(days = 0) {
    const store = openStore(settings, { mode: "filter", log });
    onTestFinished(() => store.close());
    return siteOf(settings, { store, now: () => new Date(Date.now() + days * DAY) });
  }

  return {
    ...host,
    smtpd,
    service,
    log,
    /** What has reached a mailbox since the last call. */
    take: () => delivered.splice(0),
    async refuse(subject, recipients = [KIM], headers = {}, body = undefined) {
      const { refusal, id } = await host.send(scoring(20, { Subject: subject, ...headers }, body), { recipients });
      if (!refusal?.startsWith("550")) throw new Error(`"${subject}" was not refused`);
      return id;
    },
    /** Gives whether all is done. */
    sendDue: (days, findings = []) => sendDue(service(days), async () => findings, log),
    /** From kim's login, unless `delivery` says otherwise. Gives the refusal, if there is one. */
    async write(to, text, { headers, ...delivery } = {}) {
      const message = mail({ From: KIM, To: to, Subject: "Re: 2 messages refused", ...headers }, text);
      return (await send(message, { login: "kim", sender: KIM, recipients: [to], ...delivery })).refusal;
    },
  };
}
