// The server of smtpd.conf.example, with the real filter, and the world around it.
import { execFileSync } from "node:child_process";
import { createPrivateKey, createPublicKey, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect } from "vitest";
import { KEY } from "../support/constants.js";
import { verifyWithDkimpy } from "../support/dkimpy.js";
import { CLIENT, SINK_URL, startSmtpd } from "../support/smtpd.js";

export const CONFIG_PATH = "/etc/mail/postern.conf";
export const KEY_PATH = "/etc/mail/dkim/example.org.s1.key";
export const LIST = "dev@lists.example.org";
export const LOGIN = ["ann", "correct horse"];
export const ACCEPTED = /^250 /;
export const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";
export const OUR_SIGNATURE = { domain: "example.org", selector: "s1", valid: true };

export const CONFIG = `domains = ["example.org"];
state_dir = "/var/db/postern";
dns { nameserver = ["127.0.0.1:53"]; timeout = 2s; }
actions { greylist = 4; add_header = 6; reject = 15; }
dkim_signing { domain { example.org { selector = "s1"; path = "${KEY_PATH}"; } } }
list "${LIST}" { owner = "kim@example.org"; dmarc = "wrap"; }
`;

const EXAMPLE = readFileSync(new URL("../../smtpd.conf.example", import.meta.url), "utf8");

/** One key serves every domain here; the signature's d= tells them apart. */
export const PRIVATE_KEY = createPrivateKey(KEY).export({ type: "pkcs1", format: "pem" });
const KEY_RECORD = `v=DKIM1; k=rsa; p=${createPublicKey(KEY).export({ type: "spki", format: "der" }).toString("base64")}`;
export const KEY_RECORDS = {
  "s1._domainkey.example.org": KEY_RECORD,
  "author._domainkey.sender.example": KEY_RECORD,
  "author._domainkey.strict.example": KEY_RECORD,
};

const sendsFromClient = { TXT: [`v=spf1 ip4:${CLIENT.address} -all`], MX: [{ priority: 10, exchange: CLIENT.name }] };
const ZONE = {
  "sender.example": sendsFromClient,
  "_dmarc.sender.example": { TXT: ["v=DMARC1; p=none"] },
  "strict.example": sendsFromClient,
  "_dmarc.strict.example": { TXT: ["v=DMARC1; p=reject"] },
  ...Object.fromEntries(Object.entries(KEY_RECORDS).map(([name, record]) => [name, { TXT: [record] }])),
};

/** The example runs as shipped, but that it relays to the sink. `edit` may change it further. */
export function startSite(version, { config = CONFIG, example = EXAMPLE, edit = (conf) => conf } = {}) {
  const hash = execFileSync("openssl", ["passwd", "-6", LOGIN[1]], { encoding: "utf8" });
  return startSmtpd({
    version,
    conf: edit(example.replace(/^action "[\w-]+" relay(?! host)/gm, `$& host "${SINK_URL}"`)),
    files: { [CONFIG_PATH]: config, "/etc/mail/logins": `${LOGIN[0]} ${hash}` },
    secrets: { [KEY_PATH]: PRIVATE_KEY },
    zone: ZONE,
  });
}

/** One site for a whole suite. The object returned is filled in before the first test. */
export function useSite(version, options) {
  const site = {};
  beforeAll(async () => {
    Object.assign(site, await startSite(version, options));
  });
  afterAll(() => site.stop?.());
  return site;
}

/** An ordinary message with its envelope. `id` finds it again. A field given as undefined is left out. */
export function letter({ from = "pat@sender.example", to = "kim@example.org", fields, body } = {}) {
  const id = randomUUID();
  const header = Object.entries({
    From: `Pat Doe <${from}>`,
    To: [to].flat().join(", "),
    Subject: "Minutes of the meeting",
    Date: new Date().toUTCString().replace("GMT", "+0000"),
    "Message-ID": `<${id}@${from.split("@")[1]}>`,
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=utf-8",
    Comments: id,
    ...fields,
  }).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${value}\n`));
  return { id, from, to, message: `${header.join("")}\n${body ?? "Here are the minutes. See you on Thursday.\n"}` };
}

/** Sends a letter that must be accepted, and returns it as found in a maildir. */
export async function deliver(site, mail, client) {
  expect(await site.send(mail, client)).toMatch(ACCEPTED);
  return site.waitForDelivered(mail.id);
}

/** The header fields of a message, each with its folding, and what follows them. */
function splitMessage(message) {
  const end = message.indexOf("\n\n") + 1;
  return { fields: message.slice(0, end).split(/(?<=\n)(?![ \t])/), rest: message.slice(end) };
}

/** The unfolded values of the fields of that name. */
export function fieldValues(message, name) {
  return splitMessage(message)
    .fields.filter((field) => field.toLowerCase().startsWith(`${name.toLowerCase()}:`))
    .map((field) =>
      field
        .slice(name.length + 1)
        .replace(/\s+/g, " ")
        .trim(),
    );
}

/** `delivered` is `sent`, byte for byte, below smtpd's own fields and those named in `ours`. */
export function expectIntact(delivered, sent, ours = ["Authentication-Results"]) {
  // Not toBe: a diff of megabytes takes minutes.
  expect(delivered.endsWith(sent), `the message has changed:\n${delivered.slice(0, 2000)}`).toBe(true);
  const added = delivered.slice(0, -sent.length).match(/^\S+(?=:)/gm);
  expect(added.toSorted()).toEqual(["Return-Path", "Delivered-To", "Received", ...ours].toSorted());
}

export function toWireBytes(message) {
  return Buffer.from(message.replaceAll("\n", "\r\n"), "latin1");
}

export function signaturesOf(message) {
  return verifyWithDkimpy(toWireBytes(message), KEY_RECORDS);
}
