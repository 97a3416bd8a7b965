import { execFile } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { spawnServe, TRUSTING } from "./control/support.js";
import { describeUnless } from "./support/outside.js";

const CHECKOUT = fileURLToPath(new URL("..", import.meta.url));
const INSTALL_TIMEOUT_MS = 600_000;
const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";

/** `npm test` puts the checkout's own tools on the PATH, where they would hide a missing dependency. */
const env = {
  ...process.env,
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":"),
  npm_config_prefer_offline: "true",
};

async function run(cwd, program, args, input = "") {
  const running = promisify(execFile)(program, args, { cwd, env });
  running.child.stdin.on("error", () => {}).end(input);
  return (await running).stdout;
}

/** Packing builds, and other tests are using the checkout's dist/. */
async function copySources(to) {
  const listed = await run(CHECKOUT, "git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]);
  for (const file of listed.split("\0")) {
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(to, file));
  }
}

async function asTarball(sources) {
  const output = await run(sources, "npm", ["pack", "--silent"]);
  return join(sources, output.trim().split("\n").at(-1));
}

async function asGitUrl(sources) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
  await run(sources, "git", ["init", "--quiet"]);
  await run(sources, "git", ["add", "."]);
  await run(sources, "git", [...identity, "commit", "--quiet", "--message=Sources"]);
  return `git+${pathToFileURL(sources)}`;
}

/** What smtpd writes to a filter for one message from `sendmail`, which needs no DNS. */
function localSession() {
  const report = (event, fields) => `report|0.7|1.0|smtp-in|${event}|0000000000000001|${fields}`;
  const request = (phase, text) => `filter|0.7|1.0|smtp-in|${phase}|0000000000000001|0000000000000002|${text}`;
  const message = ["From: ann@example.org", "To: lee@example.net", "Subject: Hello", "", "Hello.", "."];
  const lines = [
    "config|smtpd-version|7.6.0",
    "config|ready",
    report("link-connect", "mx.example.org|pass|unix:/run/smtpd.sock|unix:/run/smtpd.sock"),
    report("tx-begin", "00000001"),
    report("tx-mail", "00000001|ok|ann@example.org"),
    report("tx-rcpt", "00000001|ok|lee@example.net"),
    ...message.map((line) => request("data-line", line)),
    request("commit", ""),
  ];
  return `${lines.join("\n")}\n`;
}

function installedFrom(publish) {
  let folder;
  let warnings;
  const runInstalled = (program, args, input) => run(folder, join(folder, "site/bin", program), args, input);

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "postern-install-"));
    const [sources, site] = [join(folder, "sources"), join(folder, "site")];
    await copySources(sources);
    mkdirSync(site);
    const flags = ["--global", `--prefix=${site}`, "--loglevel=warn", "--no-audit", "--no-fund"];
    const install = promisify(execFile)("npm", ["install", ...flags, await publish(sources)], { cwd: site, env });
    warnings = (await install).stderr;
    rmSync(sources, { recursive: true });

    const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
    const key = join(folder, "dkim.key");
    writeFileSync(key, privateKey.export({ type: "pkcs8", format: "pem" }), { mode: 0o600 });
    const signing = `dkim_signing { domain { example.org { selector = "s1"; path = "${key}"; } } }`;
    writeFileSync(join(folder, "postern.conf"), `state_dir = "${folder}";\n${signing}\n`);
  }, INSTALL_TIMEOUT_MS);

  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test("npm does not ask for a newer Node", () => expect(warnings).not.toContain("EBADENGINE"));

  test("postern try shows a refusal, a signature and a wrapped post", async () => {
    const output = await runInstalled("postern", ["try"]);
    for (const expected of ["550", "DKIM-Signature", "message/rfc822"]) expect(output).toContain(expected);
  });

  test("postern try takes a user's file", async () => {
    writeFileSync(join(folder, "my.eml"), `From: pat@sender.example\nSubject: Test\n\n${GTUBE}\n`);
    expect(await runInstalled("postern", ["try", "my.eml"])).toContain("GTUBE");
  });

  test("postern serve has the page, and every file that the page loads", async () => {
    const { url } = await spawnServe(TRUSTING, { program: join(folder, "site/bin/postern") });
    const paths = new Set(["/"]);
    for (const path of paths) {
      const response = await fetch(new URL(path, url));
      expect([path, response.status]).toEqual([path, 200]);
      const named = (await response.text()).matchAll(/(?:src=|href=|from |import )"\.?\/?([\w-]+\.(?:js|css|svg))"/g);
      for (const [, name] of named) paths.add(`/${name}`);
    }
    expect([...paths]).toEqual(expect.arrayContaining(["/app.js", "/dom.js", "/base.css", "/icon.svg"]));
  });

  test.each([
    ["filter-postern", ["-c", "postern.conf"]],
    ["filter-postern-dkimsign", ["-d", "example.org", "-s", "s1", "-k", "dkim.key"]],
  ])("%s signs a message", async (program, args) => {
    const output = await runInstalled(program, args, localSession());
    expect(output).toMatch(/^register\|ready$.*\|DKIM-Signature:.*d=example\.org.*\|proceed\n$/ms);
  });
}

const missing = process.env.POSTERN_TEST_ALL ? undefined : "needs the npm registry; set POSTERN_TEST_ALL=1";
describeUnless(missing, "installed outside the checkout", () => {
  describe("from npm pack", () => installedFrom(asTarball));
  describe("from a git URL", () => installedFrom(asGitUrl));
});
