// New lists on a running smtpd, at a site whose mail leaves through a relay host.
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { smtpdLines } from "../../dist/cli/list/smtpd-lines.js";
import { SINK_URL, startSmtpd } from "../support/smtpd.js";
import { describeOnSmtpd } from "../support/smtpd-suite.js";
import { ACCEPTED, CONFIG_PATH, letter } from "./site.js";

const OWNER = "kim@example.org";
const LISTS = { lmtp_socket: "/var/db/postern/lists.sock", smtp_server: "127.0.0.1:10027", delimiter: "+" };
const CONFIG = `domains = ["example.org"]; dns { nameserver = ["127.0.0.1:53"]; }
lists { lmtp_socket = "${LISTS.lmtp_socket}"; }
list "board@example.org" { owner = "${OWNER}"; } # no line end`;
const TABLES = ["/etc/mail/postern-list-addresses", "/etc/mail/postern-list-recipients"];
const ZONE = { "sender.example": { TXT: ["v=spf1 ip4:192.0.2.10 -all"] } };

const confWith = (lines) => `filter "postern" proc-exec "/usr/local/bin/filter-postern"
listen on 0.0.0.0 port 25 filter "postern"
listen on socket filter "postern"
action "mailbox" maildir
action "outbound" relay \\
  host "${SINK_URL}"
${lines.replace("# After them:", 'match from any for domain "example.org" action "mailbox"')}
match from socket for any action "outbound"\n`;

async function start(version, lines, files) {
  const site = await startSmtpd({ version, conf: confWith(lines), files, zone: ZONE });
  onTestFinished(site.stop);
  async function list(...args) {
    const { status, stdout, stderr } = await site.run(["postern", "list", ...args]);
    expect([status, stderr]).toEqual([0, ""]);
    return stdout;
  }
  return { site, list };
}

describeOnSmtpd("postern list create", (version) => {
  test("tables in smtpd.conf are replaced once, and then a list needs no edit and no restart", {
    timeout: 120_000,
  }, async () => {
    const inline = smtpdLines({ lists: LISTS, list: { "board@example.org": { owner: OWNER } } }, { user: "opensmtpd" });
    const old = await start(version, inline.join("\n"), { [CONFIG_PATH]: CONFIG });
    expect(await old.list("create", "team@example.org", "--owner", OWNER)).toMatch(
      /no mail yet.*in place of the tables at \S+:7 and \S+:11.*\n\ntable "list-addresses" "file:.*\ntable .*\n\nBut .* relay host/,
    );
    const lines = await old.list("smtpd");
    expect(lines).toContain(`action "list-copies" relay host "${SINK_URL}"\n`);
    const files = [CONFIG_PATH, ...TABLES].map((path) => [path, readFileSync(old.site.path(path))]);

    const { site, list } = await start(version, lines, Object.fromEntries(files));
    const post = letter({ to: "dev@lists.example.org" });
    expect(await site.send(post)).toMatch(/^5/);
    expect(await list("create", "Dev@lists.example.org", "--owner", OWNER)).toContain("It takes mail now.");
    await list("add", "dev", "pat@sender.example", "lee@example.net");
    expect(await site.send(post)).toMatch(ACCEPTED);
    await site.until("both copies", () => site.relayed.filter(({ message }) => message.includes(post.id)).length === 2);
    for (const to of ["dev+help@lists.example.org", "team-request@example.org", OWNER]) {
      expect(await site.send(letter({ to }))).toMatch(ACCEPTED);
    }
  });
});
