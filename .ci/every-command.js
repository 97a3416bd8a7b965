// For .ci/portable: runs `npm start` in a clone, and then both filters and every command of the installed package.
// It works in the current folder, and is JavaScript because Node runs it as it is.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";

const [clone, installed] = process.argv.slice(2);
const { loadProgram, withSubcommands } = await import(`${installed}/dist/cli/program.js`);
const { MockSmtpd } = await import(`${installed}/dist/cli/try/mock-smtpd.js`);
const { SMTPServer } = createRequire(`${installed}/`)("smtp-server");

const NODE_WARNING = /\(node:\d+\)|--trace-(?:warnings|deprecation)/;
const GTUBE = "XJS*C4JDBQADN1.NSBN3*2IDNEN*GTUBE-STANDARD-ANTI-UBE-TEST-EMAIL*C.34X";
const CONFIG = resolve("postern.conf");
const commandLines = [];

async function run(program, args, expected, { status = 0, input = "", cwd } = {}) {
  const child = spawn(program, args, { cwd });
  child.stdin.on("error", () => {}).end(input);
  const [[ending], ...streams] = await Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]);
  const output = streams.join("");
  const isRight = ending === status && expected.test(output) && !NODE_WARNING.test(output);
  assert(isRight, `${program} ${args.join(" ")} ended with ${ending}. Expected ${expected} in:\n${output}`);
  return output;
}

function postern(line, expected, options) {
  commandLines.push(line);
  return run("postern", [...line.split(" "), ...(line === "password" ? [] : ["-c", CONFIG])], expected, options);
}

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { flag: "a" });
}

const mail = (from, body) => `From: ${from}\r\nTo: kim@example.org\r\nSubject: ${body}\r\n\r\n${body}\r\n`;

function deliver(smtpd, sender, body, client) {
  const message = Buffer.from(mail(sender, body));
  return smtpd.deliver({ ...client, helo: "mx.sender.example", sender, recipients: ["kim@example.org"], message });
}

/** As smtpd starts it, which is as the owner of the state. */
async function withFilter(name, args, work) {
  const { uid, gid } = statSync("state");
  const smtpd = await MockSmtpd.attach(spawn(name, args, { uid, gid, cwd: "/" }));
  const { message } = await deliver(smtpd, "ann@example.org", "Hello");
  assert.match(message.toString(), /^DKIM-Signature:/m);
  await work?.(smtpd);
  await smtpd.stop();
  assert.doesNotMatch(smtpd.log.join("\n"), NODE_WARNING);
}

async function setUp() {
  await postern("init example.org", /proc-exec "\/\S+\/node \/\S+\/filter-postern /);
  write(
    CONFIG,
    `rbl { enabled = false; } held { smtp = "127.0.0.1:2525"; } classifier { min_learns = 5; }
    dns { nameserver = "127.0.0.1:53"; timeout = 0.1; retransmits = 0; }
    summary { daily = "@example.org"; }
    controller { bind_socket = "127.0.0.1:783"; secure_ip = "127.0.0.1"; }
    lists { lmtp_socket = "state/lists.sock"; } list "dev@example.org" { owner = "kim@example.org"; }\n`,
  );
  write("smtpd.conf", `filter "postern" proc-exec "${installed}/filters/filter-postern -c ${CONFIG}"\n`);
  write("members.txt", "lee@example.net\n");
  write("minimalist/old/list", "lee@example.net\n");
  write("vsmlist/older@example.org.ini", "[setup]\nadmin = kim@example.org\n[subscribers]\nlee@example.net\n");
  write("mlmmj/a/control/listaddress", "a@example.org\n");
  write("mlmmj/a/subscribers.d/l", "lee@example.net\n");
  write("mlmmj/a/archive/1", mail("lee@example.net", "An old post"));
  write("sympa/example.org/b/member.dump", "email lee@example.net\n");
  write("rspamd/local.d/actions.conf", "reject = 17;\n");
  for (const word of ["one", "two", "three", "four", "five", "six", "seven", "eight"]) {
    write(`spam/${word}.eml`, mail("pat@sender.example", `Buy ${word} cheap watches`));
    write(`ham/${word}.eml`, mail("lee@example.net", `Shall we meet at ${word}`));
  }
}

async function filters() {
  await withFilter("filter-postern", ["-c", CONFIG], async (smtpd) => {
    const { id, refusal } = await deliver(smtpd, "pat@sender.example", GTUBE, { ip: "192.0.2.7" });
    assert.match(refusal, /^5/);
    await postern("reload", /has reloaded/);
    await postern("history", /pat@sender\.example/);
    await postern("held list", new RegExp(id));
    await postern(`held show ${id}`, /GTUBE/);
    await postern("summary list", /daily +kim@example\.org, 1 held/);
    await postern("summary show kim@example.org", /1 message refused/);
    await postern("summary send kim@example.org", /Sent to kim@/);
    await postern(`held release ${id}`, /is released/);
    // The faults are those of the smtpd.conf above, which has no listener.
    const findings = /ok +filter: .* starts.*ok +store: .*ok +running: /s;
    await postern("doctor --offline --smtpd-conf smtpd.conf", findings, { status: 1 });
  });
  await withFilter("filter-postern-dkimsign", [
    "-d",
    "example.org",
    "-s",
    "s1",
    "-k",
    resolve("dkim/example.org.s1.key"),
  ]);
}

async function serve() {
  commandLines.push("serve");
  const child = spawn("postern", ["serve", "-c", CONFIG]);
  const log = text(child.stderr);
  while (child.exitCode === null && !existsSync(`state/serve-${child.pid}.sock`))
    await new Promise((go) => setTimeout(go, 50));
  try {
    await postern("reload", /has reloaded/);
    const answer = await fetch("http://127.0.0.1:783/checkv2", { method: "POST", body: readFileSync("spam/one.eml") });
    assert.match(await answer.text(), /"action"/);
  } finally {
    child.kill();
    assert.doesNotMatch(await log, NODE_WARNING);
  }
}

async function stateCommands() {
  for (const kind of ["allow", "block"]) {
    await postern(`${kind} add sam@other.example`, /sam@/);
    await postern(`${kind} list`, /sam@/);
    await postern(`${kind} remove sam@other.example`, /sam@/);
  }
  await postern("adjust junk 5", /junk threshold is now 5/);
  await postern("adjust --undo junk", /junk threshold is now 6/);
  await postern("learn spam spam", /Learned 8/);
  await postern("learn ham ham", /Learned 8/);
  await postern("learn forget ham/one.eml", /Forgot 1/);
  await postern("learn evaluate --spam spam --ham ham", /spam/);
  const heading = "<date_range><begin>1700000000</begin><end>1700086400</end></date_range>";
  const policy = "<policy_published><domain>example.org</domain></policy_published>";
  write("report.xml.gz", gzipSync(`<feedback><report_metadata>${heading}</report_metadata>${policy}</feedback>`));
  await postern("reports add report.xml.gz", /Added 1/);
  await postern("reports show --offline", /1 DMARC report/);
  await postern("learn ham imap://kim@127.0.0.1:143/INBOX", /cannot connect/, { status: 1, input: "a-password" });
  await postern("scan --offline spam/one.eml", /score/);
  await postern("list add dev sam@example.net", /Added 1/);
  await postern("list import dev members.txt", /Added 1/);
  await postern("list mode dev lee@example.net writer", /^$/);
  await postern("list addresses dev lee@example.net lee@work.example", /lee@work/);
  await postern("list remove dev sam@example.net", /Removed 1/);
  await postern("list show", /members: 1/);
  await postern("list members dev", /lee@/);
  await postern("list export dev", /lee@/);
  await postern("list held", /held|waits/i);
  for (const verb of ["view", "approve", "reject"]) {
    await postern(`list ${verb} 3f9c0a7d51e2b846`, /3f9c0a7d51e2b846/, { status: 1 });
  }
  await postern("import minimalist minimalist --domain example.org --owner kim@example.org", /Added 1/);
  await postern("import vsmlist vsmlist", /Added 1/);
  await postern("import mlmmj mlmmj --owner kim@example.org", /Added 1.*Copied 1/s);
  assert.equal(statSync("state/archive/a@example.org/new").uid, statSync("state").uid);
  await postern("import sympa sympa --owner kim@example.org", /Added 1/);
  await postern("import mailman members.txt --list c@example.org --owner kim@example.org", /Added 1/);
  // The editor is root's, though the store is opened as its owner.
  process.env.VISUAL = "echo user$(id -u)@example.net >>";
  await postern("list edit dev", /\+ user0@example\.net/);
}

async function otherCommands() {
  await run("npm", ["start"], /550.*DKIM-Signature/s, { cwd: clone });
  commandLines.push("try");
  await postern("check", /OK/);
  await postern("rules", /GTUBE/);
  await postern("dkim keygen example.net -t ed25519", /Wrote/);
  await postern("dkim record", /v=DKIM1/);
  await postern("password", /^scrypt/, { input: "a-long-password\n" });
  await postern("list password", /password = /, { input: "a-long-password\n" });
  await postern("list templates", /EOD/);
  commandLines.push("import rspamd");
  await run("postern", ["import", "rspamd", "rspamd"], /reject = 17/);
}

const sink = new SMTPServer({
  disabledCommands: ["AUTH", "STARTTLS"],
  disableReverseLookup: true,
  onData: (stream, _, done) => stream.on("end", done).resume(),
});
sink.listen(2525, "127.0.0.1").unref();

await setUp();
await Promise.all([filters().then(serve), otherCommands(), stateCommands()]);
await postern("list create new@example.org --owner kim@example.org --smtpd-conf smtpd.conf", /Added new@.*lmtp/s);
await postern("list smtpd --smtpd-conf smtpd.conf", /file:.*lmtp/s);
await postern("store export backup.jsonl", /Exported/);
await postern("store copy copy.db", /Copied/);
await postern("store import --replace backup.jsonl", /Imported/);
await postern("dkim rotate", /Publish this DNS record/);
await postern("backup site.backup", /Saved/);
await postern("restore --replace site.backup", /Restored/);
await postern("stats", /Learned: 8 spam, 7 ham.*working/s);

const nameOf = (command) => (command.parent.parent ? `${nameOf(command.parent)} ${command.name()}` : command.name());
const names = withSubcommands(await loadProgram())
  .filter(({ commands }) => commands.length === 0)
  .map(nameOf);
const untried = names.filter((name) => !commandLines.some((line) => `${line} `.startsWith(`${name} `)));
assert.deepEqual(untried, [], `These commands were not tried: ${untried}`);
console.log(`npm start, both filters and all ${names.length} commands work on Node ${process.version}.`);
