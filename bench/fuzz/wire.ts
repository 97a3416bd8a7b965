// The targets that read what name servers and smtpd send.
import assert from "node:assert/strict";
import { PassThrough, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { encode } from "dns-packet";
import { readAnswer } from "../../dist/net/dns-answer.js";
import { startFront } from "../../dist/smtpd/front.js";

const NAME = "example.org";
const DNS_HEADER_BYTES = 12;
const RECORDS = {
  A: "192.0.2.1",
  AAAA: "2001:db8::1",
  TXT: ["v=spf1 ", "-all"],
  MX: { preference: 10, exchange: "mx.example.org" },
  PTR: "mail.example.net",
};

function answersOf([type, data]) {
  const packet = (answers) => encode({ type: "response", questions: [{ name: NAME, type }], answers });
  const plain = packet([{ name: NAME, type, data, ttl: 60 }]);
  // Servers point to the name in the question, and the library does not.
  const owner = DNS_HEADER_BYTES + NAME.length + 6;
  const pointer = Buffer.from([0xc0, DNS_HEADER_BYTES]);
  const alias = { name: NAME, type: "CNAME", data: "a.example" };
  return [
    Buffer.concat([plain.subarray(0, owner), pointer, plain.subarray(owner + NAME.length + 2)]),
    packet([alias, { name: alias.data, type, data }]),
  ];
}

function transcript(version, session) {
  const report = (event) => `report|${version}|1.0|smtp-in|${event.replace(/\||$/, `|${session}$&`)}\n`;
  const filter = (phase, text = "") => `filter|${version}|1.0|smtp-in|${phase}|${session}|00000000000000aa|${text}\n`;
  return [
    report("link-connect|a.example|pass|[2001:db8::1]:40000|192.0.2.1:25"),
    ...["link-greeting|mx.example.org", "link-identify|EHLO|a.example", "link-auth|pass|kim"].map(report),
    ...[filter("mail-from", "sam@example.net"), report("tx-begin|0a"), report("tx-mail|0a|ok|sam@example.net")],
    ...[filter("rcpt-to", "kim@example.org"), report("tx-rcpt|0a|ok|kim@example.org"), filter("data")],
    ...["Subject: a|b", "", "..Hello", "."].map((line) => filter("data-line", line)),
    ...[filter("commit"), ...["tx-commit|0a|20", "tx-reset|0a", "link-disconnect"].map(report)],
  ].join("");
}

const BACKEND = {
  interests: { phases: ["connect", "helo", "mail-from", "rcpt-to", "data"], outcomes: true },
  maxMessage: 20_000,
  run: async ({ message }) => (message ? { message: [Buffer.from("X-Seen: yes\r\n"), message] } : {}),
};
const ANSWER =
  /^filter-(result\|[\da-f]+\|[\da-f]+\|(proceed|reject\|[45]\d\d [ -~]+)$|dataline\|[\da-f]+\|[\da-f]+\|)/;

async function answersOfFront(chunks) {
  const output = new PassThrough();
  const written = buffer(output);
  const input = Readable.from([Buffer.from("config|smtpd-version|7.6.0\nconfig|ready\n"), ...chunks]);
  const front = startFront({ input, output, backend: () => BACKEND, log: () => {} });
  await front.ended;
  await front.drained();
  output.end();
  return (await written).toString("latin1").split("register|ready\n")[1].split("\n").slice(0, -1);
}

export const WIRE_TARGETS = {
  dns: () => ({
    seeds: Object.entries(RECORDS).flatMap(answersOf),
    words: ["\xc0\x0c", "\xc0\x1d", "\x01a", "\x3f", "\0\x05", "\0\x29", "\0\x2f"],
    read(bytes) {
      // The socket drops what is shorter.
      if (bytes.length < DNS_HEADER_BYTES) return;
      for (const [type, data] of Object.entries(RECORDS)) {
        const answer = readAnswer(bytes, NAME, type);
        if (typeof answer === "string") continue;
        assert(answer.seconds >= 0 && answer.seconds <= 3600, `it is kept for ${answer.seconds} s`);
        assert.equal(answer.records.length > 0, answer.code === undefined);
        for (const record of answer.records) assert.equal(record.constructor, data.constructor);
      }
    },
  }),
  front: () => ({
    seeds: [transcript("0.7", "00000000000000a1"), transcript("0.4", "00000000000000a2")],
    words: ["|.\n", "filter|", "config|ready\n"],
    async read(bytes) {
      const answers = await answersOfFront([bytes]);
      for (const line of answers) assert.match(line, ANSWER);
      const asked = bytes.toString("latin1").match(/(^|\n)filter\|/g) ?? [];
      assert(answers.filter((line) => line.startsWith("filter-result")).length <= asked.length, "an answer too many");
      const cut = bytes.reduce((sum, byte) => sum + byte, 0) % (bytes.length + 1);
      const inTwo = await answersOfFront([bytes.subarray(0, cut), bytes.subarray(cut)]);
      assert.deepEqual(inTwo.sort(), answers.sort(), "the answers depend on where the input is cut");
    },
  }),
};
