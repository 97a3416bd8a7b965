// What the built-in rules cost: on the public corpus, and on input made to be slow.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { savedSession } from "../dist/cli/scan-session.js";
import { parseMessage } from "../dist/mail/message.js";
import { builtInRules } from "../dist/scan/rules/index.js";
import { rulesShape } from "../dist/scan/rules/schema.js";
import { corpusFolder } from "./fetch-corpus.js";

const ROUNDS = 5;
const BATCH = 10;
const rules = builtInRules(z.strictObject(rulesShape).parse({}));
const auth = { dkim: [], dmarc: { status: "temperror", domain: "" }, arc: { status: "none" }, limitsHit: [] };

/** Reads all that is read lazily, so that the parser's time is not counted. */
function mailOf(text) {
  const message = parseMessage(Buffer.from(text.replace(/\r?\n/g, "\r\n"), "latin1"));
  const read = [message.texts.map((part) => part.text), message.links, message.attachments, message.from];
  return {
    message,
    read,
    auth,
    variables: new Map(),
    ...savedSession(message, {}),
    isOurs: () => false,
    symbols: () => [],
    hasHit: () => false,
  };
}

function cpuMs(texts) {
  let microseconds = 0;
  for (let start = 0; start < texts.length; start += BATCH) {
    const mails = texts.slice(start, start + BATCH).map(mailOf);
    const before = process.cpuUsage();
    for (const mail of mails) for (const rule of rules) if (rule.onlyIf?.(mail) ?? true) rule.check(mail);
    const { user, system } = process.cpuUsage(before);
    microseconds += user + system;
  }
  return microseconds / 1000 / texts.length;
}

const best = (texts, rounds) => Math.min(...Array.from({ length: rounds }, () => cpuMs(texts)));

const folder = corpusFolder();
const corpus = readdirSync(folder, { recursive: true })
  .filter((path) => path.endsWith(".txt"))
  .map((path) => readFileSync(join(folder, path), "latin1").replace(/^From .*\n/, ""));
console.log(`${rules.length} rules, ${corpus.length} messages: ${best(corpus, ROUNDS).toFixed(2)} ms of CPU each`);

const before = process.cpuUsage();
for (const text of corpus) mailOf(text);
const { user, system } = process.cpuUsage(before);
console.log(`for scale, reading them: ${((user + system) / 1000 / corpus.length).toFixed(2)} ms each`);

const PIECES = [
  ..."a| |\n|\n |a.|1|1,|a@|> a\n|--- \n|\n at a(|<|<a |a<b |&#97;|(c) |dear |\xe2\x80\x8b|a\xd0\xb0|id ".split("|"),
  ...["your account ", "million fund bank urgent ", "href=mailto:a@gmail.com>", "<font ", "http://a.example/1a "],
];
const PLACES = {
  text: (filler) => `\n${filler}`,
  html: (filler) => `Content-Type: text/html; charset=utf-8\n\n${filler}`,
  link: (filler) => `Content-Type: text/html\n\n<a href="http://a.example/${filler}">${filler}</a>`,
  fields: (filler) =>
    "From To Subject Reply-To Message-ID Date Received X-Mailer DKIM-Signature Authentication-Results"
      .split(" ")
      .map((name) => `${name}: ${filler.slice(0, filler.length / 10).replaceAll("\n", "\n ")}\n`)
      .join(""),
};
for (const size of [100_000, 1_000_000]) {
  const cases = Object.entries(PLACES).flatMap(([place, build]) =>
    PIECES.map((piece) => ({ place, piece, ms: best([build(piece.repeat(size / piece.length))], 2) })),
  );
  const [{ place, piece, ms }] = cases.sort((a, b) => b.ms - a.ms);
  console.log(
    `slowest of ${cases.length} inputs of ${size} bytes: ${ms.toFixed(0)} ms (${JSON.stringify(piece)} in ${place})`,
  );
}
