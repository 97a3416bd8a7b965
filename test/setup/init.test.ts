import { appendFileSync, existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { postern } from "../support/command.js";
import { site } from "./support.js";

test("writes a valid set-up with an RSA key, and a second run changes nothing", async () => {
  const { file, folder, init } = site();
  const first = await init("Example.ORG.", "bücher.example");
  expect([first.status, first.stderr]).toEqual([0, ""]);
  expect(first.stdout).toContain("example.org. IN MX 10 mx.example.org.");
  expect(first.stdout).toMatch(/^s1\._domainkey\.xn--bcher-kva\.example\. IN TXT \( "v=DKIM1; k=rsa; p=MIIBIj/m);
  const [key, state] = ["dkim/example.org.s1.key", "state"].map((name) => join(folder, "new", name));
  expect([key, state].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
  expect(await postern(["check", "-c", file])).toMatchObject({ status: 0, stderr: "" });

  appendFileSync(file, "workers = 2;\n");
  const before = [file, key].map((path) => readFileSync(path, "utf8"));
  const second = await init("example.org", "bücher.example");
  expect([file, key].map((path) => readFileSync(path, "utf8"))).toEqual(before);
  expect(second.stdout).not.toContain("Made");
  expect(second.stdout.split("\n\n").slice(1)).toEqual(first.stdout.split("\n\n").slice(1));
});

test("for a further domain it makes the key, and prints lines that can be appended", async () => {
  const { file, init } = site();
  await init("example.org");
  appendFileSync(file, (await init("example.net")).stdout.split("\n\n")[2]);
  expect((await postern(["dkim", "record", "-c", file])).stdout.match(/^\S+/gm)).toEqual([
    "s1._domainkey.example.org.",
    "s1._domainkey.example.net.",
  ]);
});

test("prints no DMARC record that would override a parent domain's", async () => {
  const { stdout } = await site().init("example.co.uk", "lists.example.org");
  expect(stdout.match(/^_dmarc\S+/gm)).toEqual(["_dmarc.example.co.uk."]);
  expect(stdout).toContain("lists.example.org follows the DMARC record of example.org.");
});

test("puts Postern in rspamd's place and keeps other filters", async () => {
  const { init } = site();
  const [, lead, lines] = (await init("example.org")).stdout.split("\n\n");
  expect(lead.match(/:\d/g)).toEqual([":4", ":5", ":6"]);
  expect(lines.split("\n").slice(1)).toEqual([
    'filter "all-postern" chain { "rdns", "postern" }',
    'listen on 0.0.0.0 tls pki "mail" filter "all-postern"',
    'listen on :: tls pki "mail" filter "all-postern"',
    'listen on 0.0.0.0 port 587 filter "postern" \\',
    '  tls-require pki "mail" auth',
    'listen on socket filter "postern"',
  ]);
});

test.each(["kim@example.org", "localhost", "192.0.2.1", "../x.org", 'a".org'])(
  "refuses %s and writes nothing",
  async (domain) => {
    const { folder, init } = site();
    expect(await init(domain)).toMatchObject({ status: 1, stderr: expect.stringContaining("is not a domain name") });
    expect(existsSync(join(folder, "new"))).toBe(false);
  },
);
