import { generateKeyPairSync } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import dnsPacket from "dns-packet";
import { expect, onTestFinished, test, vi } from "vitest";
import { serversLacking } from "../../dist/cli/dkim/published.js";
import { startDnsServer } from "../../dist/net/dns-server.js";
import { CommandSocket } from "../../dist/process/command-socket.js";
import { postern } from "../support/command.js";
import { KEY } from "../support/constants.js";
import { folderWith } from "../support/filter.js";

/** Quick to make, unlike RSA. */
const ED_KEY = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });
const SIGNING = 'dkim_signing { domain { example.org { selector = "e1"; path = "e1.key"; } } }\n';
const DAY_MS = 86_400_000;

async function makeSite(signing = SIGNING, others = {}) {
  const zone = { "e1._domainkey.example.org": { TXT: ["v=DKIM1; k=ed25519; p=AAAA"] } };
  const dns = await startDnsServer(zone);
  onTestFinished(() => dns.close());
  const folder = folderWith({
    "postern.conf": `state_dir = "state"; dns { nameserver = "${dns.address}"; }\n.include "signing.conf"\n`,
    "signing.conf": signing,
    "e1.key": ED_KEY,
    "s1.key": KEY,
    ...others,
  });
  const path = (name) => join(folder, name);
  for (const name of ["e1.key", "s1.key"]) chmodSync(path(name), 0o600);
  const run = (...args) => postern([...args, "-c", path("postern.conf")]);
  const rotate = (...args) => run("dkim", "rotate", ...args);
  /** Starts a rotation, and gives its records as [name, value]. */
  async function begin(...args) {
    const { stdout } = await rotate(...args);
    return Array.from(stdout.matchAll(/^(\S+)\. IN TXT[\s\S]*?^(v=DKIM1.*)/gm), ([, name, value]) => [name, value]);
  }
  const publish = (records) =>
    Object.assign(zone, Object.fromEntries(records.map(([name, value]) => [name, { TXT: [value] }])));
  return { zone, dns, folder, path, run, rotate, begin, publish, signing: () => readFileSync(path("signing.conf")) };
}

function passDays(days) {
  vi.setSystemTime(Date.now() + days * DAY_MS);
  onTestFinished(() => vi.useRealTimers());
}

const selectorOf = ([name]) => name.split(".")[0];

test("a daily run takes a key through every step, and starts anew after 180 days", async () => {
  const site = await makeSite();
  const records = await site.begin();
  expect(site.dns.queries).toEqual([]);
  expect(await site.begin("--again")).toEqual(records);
  expect(String(site.signing())).toBe(SIGNING);

  site.publish(records);
  expect((await site.rotate()).stdout).toMatch(/now names e\d{8}.*Keep e1._domainkey.example.org in DNS until/s);
  expect((await site.run("dkim", "record")).stdout).toContain(records[0][1]);
  expect(await site.rotate("--quiet")).toEqual({ status: 0, stdout: "", stderr: "" });

  passDays(8);
  expect((await site.rotate("--quiet")).stdout).toContain("Remove e1._domainkey.example.org from DNS");
  site.zone["e1._domainkey.example.org"].TXT = ["v=DKIM1; p="];
  expect((await site.rotate()).stdout).toContain(`complete. Delete ${site.path("e1.key")}`);
  expect((await site.rotate("--quiet")).stdout).toBe("");
  expect((await site.rotate()).stdout).toContain("The next rotation is due on");

  passDays(175);
  const later = await site.begin();
  expect(later).toHaveLength(1);
  expect(later[0][0]).not.toBe(records[0][0]);
});

test("it does not switch on a record that receivers could not use, or without DNS", async () => {
  const site = await makeSite();
  const [[name, value]] = await site.begin();
  const other = `v=DKIM1; k=ed25519; p=${Buffer.alloc(32, 9).toString("base64")}`;
  for (const [entry, expected] of [
    [{ TXT: [value.slice(0, -9)] }, "cut short"],
    [{ TXT: [other] }, "another key"],
    [{ TXT: [value, other] }, "several records"],
    [{ TXT: [`"${value}"`] }, "quotes"],
    [{ TXT: [value.replace("k=ed25519; ", "")] }, "not switched"],
    [{ TXT: [value.replace("k=", "h=sha1; k=")] }, "not switched"],
    [{ TXT: [value.replace("k=", "s=web; k=")] }, "not switched"],
    ["SERVFAIL", "DNS gave no answer"],
  ]) {
    site.zone[name] = entry;
    expect(await site.rotate()).toMatchObject({ status: 1, stderr: expect.stringContaining(expected) });
  }
  expect(String(site.signing())).toBe(SIGNING);
});

test("each key keeps its kind, and one domain does not wait for another", async () => {
  const site = await makeSite(`dkim_signing { domain {
    example.org { selectors = [{ selector = s1; path = s1.key }, { selector = e1; path = e1.key }] }
    example.net { selector = e1; path = e1.key }
  } }`);
  const [rsa, ed, ...rest] = await site.begin();
  expect([rsa[1], ed[1], rest.length]).toEqual([
    expect.stringContaining("k=rsa"),
    expect.stringContaining("k=ed25519"),
    1,
  ]);
  site.publish([rsa, ed]);
  site.zone[rest[0][0]] = "SERVFAIL";
  expect((await site.rotate()).status).toBe(1);
  const names = (await site.run("dkim", "record")).stdout.match(/^\S+(?=\. IN)/gm);
  expect(names).toEqual([rsa[0], ed[0], "e1._domainkey.example.net"]);
  expect(statSync(site.path(`example.org.${selectorOf(rsa)}.key`)).mode & 0o777).toBe(0o600);
});

const FUSSY = (selector, file) =>
  `# Schlüssel e1: selector = "e1"; path = "e1.key"\r\ndkim_signing { domain "Example.ORG" {\r\n` +
  `  PATH: "$CONFDIR/${file}" /* é */ ,\r\n  selector =\r\n '${selector}' # e1\r\n} }`;

test.each([
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
])("only the two values change in a linked file saved as %s", async (_, save) => {
  const site = await makeSite(save(FUSSY("e1", "e1.key")));
  renameSync(site.path("signing.conf"), site.path("real.conf"));
  symlinkSync("real.conf", site.path("signing.conf"));
  chmodSync(site.path("real.conf"), 0o640);
  const records = await site.begin();
  site.publish(records);
  await site.rotate();
  const selector = selectorOf(records[0]);
  expect(site.signing()).toEqual(save(FUSSY(selector, `example.org.${selector}.key`)));
  expect(lstatSync(site.path("signing.conf")).isSymbolicLink()).toBe(true);
  expect(statSync(site.path("real.conf")).mode & 0o777).toBe(0o640);
});

test("domains that include one file switch together, once all have the record", async () => {
  const shared = '{ .include "key.conf" }';
  const site = await makeSite(`dkim_signing { domain { example.org ${shared} example.net ${shared} } }`, {
    "key.conf": 'selector = "e1"; path = "e1.key";',
  });
  const records = await site.begin("example.org");
  site.publish(records.slice(0, 1));
  expect((await site.rotate()).stdout).toContain("example.net: not switched");
  site.publish(records);
  await site.rotate();
  expect((await site.run("dkim", "record")).stdout.match(/^\S+(?=\. IN)/gm)).toEqual(records.map(([name]) => name));
});

test("the value in force is changed, and not one that it overrides", async () => {
  const site = await makeSite(`${SIGNING}.include(priority=1) "local.conf"`, { "local.conf": SIGNING });
  site.publish(await site.begin());
  await site.rotate();
  expect(String(site.signing())).toContain(SIGNING);
  expect(readFileSync(site.path("local.conf"), "utf8")).toMatch(/selector = "e\d{8}"/);
});

test("the old key is not retired until the filter has taken up the new one", async () => {
  const site = await makeSite();
  let reply = { file: site.path("postern.conf"), error: "a map is missing" };
  const filter = new CommandSocket("filter", async () => ({ pid: 1, ...reply }));
  onTestFinished(() => filter.close());
  mkdirSync(site.path("state"), 0o700);
  filter.listenIn(site.path("state"));
  site.publish(await site.begin());
  expect(await site.rotate()).toMatchObject({ status: 1, stderr: expect.stringContaining("a map is missing") });
  passDays(30);
  reply = { file: site.path("signing.conf") };
  expect((await site.rotate()).stderr).toContain("the filter runs on");
  reply = { file: site.path("postern.conf") };
  expect((await site.rotate()).stdout).toContain("The running filter signs with it");
  expect((await site.rotate()).stdout).toContain("Keep e1._domainkey");
});

test("a switch that was cut off between two files is finished", async () => {
  const site = await makeSite('dkim_signing { domain { example.org { path = "e1.key"; .include "s.conf" } } }', {
    "s.conf": "selector = e1",
  });
  const records = await site.begin();
  site.publish(records);
  writeFileSync(site.path("s.conf"), `selector = ${selectorOf(records[0])}`);
  expect(await site.begin()).toEqual([]);
  expect((await site.run("dkim", "record")).stdout).toBe(`${records[0][0]}. IN TXT ( "${records[0][1]}" )\n`);
});

test("a lost new key is made anew, and a lock of a dead run is no obstacle", async () => {
  const site = await makeSite();
  const [first] = await site.begin();
  rmSync(site.path(readdirSync(site.folder).find((name) => name.startsWith("example.org."))));
  writeFileSync(site.path("postern.conf.rotation.lock"), String(process.pid));
  expect((await site.rotate()).stderr).toContain("Another rotation is running");
  writeFileSync(site.path("postern.conf.rotation.lock"), "2147483647");
  const [second] = await site.begin();
  expect(second[1]).not.toBe(first[1]);
  expect((await site.rotate("example.com")).stderr).toContain("These have one: example.org");
});

test("a name server of the domain that lacks the record is named", async () => {
  const socket = createSocket("udp4");
  onTestFinished(() => socket.close());
  const NXDOMAIN = 3;
  const known = {
    "NS example.org": "ns2.example.org",
    "A ns2.example.org": "127.0.0.1",
    "TXT old._domainkey.example.org": "p=x",
  };
  socket.on("message", (packet, client) => {
    const { id, questions } = dnsPacket.decode(packet);
    const data = known[`${questions[0].type} ${questions[0].name}`];
    const answers = data ? [{ ...questions[0], data }] : [];
    socket.send(
      dnsPacket.encode({ type: "response", id, questions, answers, flags: data ? 0 : NXDOMAIN }),
      client.port,
      client.address,
    );
  });
  await once(socket.bind(0, "127.0.0.1"), "listening");
  const { port } = socket.address();
  const options = { nameserver: [`127.0.0.1:${port}`], timeout: 20 };
  expect(await serversLacking("new._domainkey.example.org", options, port)).toEqual(["ns2.example.org"]);
  expect(await serversLacking("old._domainkey.example.org", options, port)).toEqual([]);
});
