// Sends numbered messages through real smtpd into a local sink, under faults, and accounts for each.
import { setTimeout as sleep } from "node:timers/promises";
import { askPage, PAGES_ENDPOINT, PUBLIC_REQUESTS } from "../../test/support/page-requests.js";
import { pssMb } from "../processes.js";
import { fileNameOf, isSpam, messageOf, recipientOf } from "./mail.js";
import { OFFICE, startSite } from "./site.js";

const SESSIONS = 12;
const MESSAGES_PER_CONNECTION = 20;
/** The rest of a run is calm, so that one worker lives long enough to show a leak. */
const SHARE_WITH_FAULTS = 0.5;
const MEMORY_SAMPLES = 10;
const MESSAGES_PER_PAGE = 20;

const isDropped = (number) => number % 29 === 5;

function countIn(counts, name) {
  counts[name] = (counts[name] ?? 0) + 1;
}

/** `faultLength` is how many messages each fault lasts. */
export async function soak({ version, messages, faultLength, onProgress = () => {} }) {
  const sent = [];
  const refusals = () => sent.flatMap(({ reply }) => /^550 .*\(id (\w+)/.exec(reply)?.[1] ?? []);
  const { smtpd, faults, pids, stop } = await startSite(version, refusals);
  const [suffered, files, pages] = [{}, {}, {}];
  const memory = [];
  let [answered, isOver] = [0, false];

  async function sendOne(smtp, number, isOutbound) {
    const from = isOutbound ? "ann@example.org" : `pat@host${number % 1000}.example`;
    const entry = { from, isOutbound, copies: 0, isIntact: true };
    sent[number] = entry;
    const mail = { from, to: recipientOf(number), message: messageOf(number, from) };
    if (!isDropped(number)) {
      entry.reply = await smtp.send(mail).catch((error) => error.message);
      return /^[245]/.test(entry.reply);
    }
    for (const line of [`MAIL FROM:<${from}>`, `RCPT TO:<${mail.to}>`, "DATA"]) await smtp.command(line);
    // All but the final dot.
    smtp.command(mail.message.replace(/^\./gm, "..").replaceAll("\n", "\r\n")).catch(() => {});
    await sleep(1);
    entry.reply = "dropped";
    return false;
  }

  async function client(index) {
    while (!isOver) {
      const isOutbound = index % 4 === 0;
      const smtp = await smtpd.connect({ address: isOutbound ? OFFICE : `192.0.2.${10 + (sent.length % 100)}` });
      for (let count = 0, isOpen = true; isOpen && count < MESSAGES_PER_CONNECTION && !isOver; count++, answered++) {
        isOpen = await sendOne(smtp, sent.length, isOutbound);
      }
      smtp.close();
    }
  }

  async function visitor() {
    const requests = Object.entries(PUBLIC_REQUESTS);
    for (let count = 0; !isOver; count++) {
      const [name, [make, expected]] = requests[count % requests.length];
      const isCalm = memory.length > 0;
      const socket = await smtpd.dial(PAGES_ENDPOINT).catch(() => undefined);
      const status = socket ? (await askPage(socket, make())).status : 0;
      const isExcused = !isCalm && [0, 503].includes(status);
      countIn(pages, status === expected ? GOOD_PAGES[0] : isExcused ? GOOD_PAGES[1] : `WRONG: ${status} for ${name}`);
      while (!isOver && answered < count * MESSAGES_PER_PAGE) await sleep(20);
    }
  }

  function collect() {
    for (const { to, message } of smtpd.relayed.splice(0)) {
      const number = Number(/\d+/.exec(to[0]));
      const entry = sent[number];
      entry.copies++;
      if (fileNameOf(number))
        countIn(files, /^X-Postern-Report: read/m.test(message) ? "read as a report" : fileNameOf(number));
      entry.isIntact &&=
        message.endsWith(messageOf(number, entry.from)) && /^DKIM-Signature:/m.test(message) === entry.isOutbound;
    }
  }

  async function reach(count) {
    while (answered < count) {
      const before = answered;
      await smtpd.until("another answer", () => answered > before);
      collect();
    }
  }

  async function direct() {
    do {
      for (const [name, begin, end] of faults) {
        await begin();
        await reach(answered + faultLength);
        await end?.();
        countIn(suffered, name);
      }
      onProgress(answered);
    } while (answered < messages * SHARE_WITH_FAULTS);
    const [calmFrom, calm] = [answered, Math.max(messages - answered, faultLength)];
    for (let sample = 1; sample <= MEMORY_SAMPLES; sample++) {
      await reach(calmFrom + (calm * sample) / MEMORY_SAMPLES);
      memory.push(Math.round(pssMb(pids())));
    }
    isOver = true;
  }

  try {
    await Promise.all([direct(), visitor(), ...Array.from({ length: SESSIONS }, (_, index) => client(index))]);
    const isQueueEmpty = async () => (await smtpd.run(["smtpctl", "show", "queue"])).stdout === "";
    await smtpd.until("an empty queue", isQueueEmpty);
    collect();
    const fates = {};
    for (const fate of sent.map(fateOf)) countIn(fates, fate);
    return { fates, files, pages, suffered, memory, smtpdRuns: smtpd.isRunning(), log: smtpd.log() };
  } finally {
    isOver = true;
    await stop();
  }
}

export const GOOD_PAGES = ["pages answered rightly", "pages away during a fault"];
export const GOOD_FATES = ["delivered once and intact", "deferred", "refused as spam", "dropped by the client"];

function fateOf({ reply, copies, isIntact, isOutbound }, number) {
  const isDeserved = isSpam(number) && !isOutbound;
  if (reply.startsWith("250")) {
    if (copies !== 1) return copies === 0 ? "LOST" : "REPEATED";
    return !isIntact ? "DAMAGED" : isDeserved ? "SPAM DELIVERED" : "delivered once and intact";
  }
  if (copies > 0) return "DELIVERED WITHOUT 250";
  if (reply === "dropped") return "dropped by the client";
  if (reply.startsWith("4")) return "deferred";
  return reply.startsWith("550") && isDeserved ? "refused as spam" : `UNDESERVED: ${reply.replace(/\(id.*/, "")}`;
}
