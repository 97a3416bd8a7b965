// Root's mail, forwarding and left-over filters: what the doctor finds, and that the steps of `init` mend it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkForwarding } from "../../dist/cli/doctor/forwarding.js";
import { checkDelivery, checkListeners, checkRelaying } from "../../dist/cli/doctor/listeners.js";
import { checkPostmaster } from "../../dist/cli/doctor/postmaster.js";
import { smtpdSteps } from "../../dist/cli/init/smtpd-step.js";
import { readSmtpdConf } from "../../dist/cli/smtpd-conf/conf.js";
import { configSchema } from "../../dist/settings/schema.js";
import { folderWith, inProject } from "../support/filter.js";
import { linesOf, RSPAMD } from "./support.js";

const FILTER_LINE = 'filter "postern" proc-exec "/usr/local/bin/filter-postern"';
const README = /^table aliases[^`]*/m.exec(readFileSync(inProject("README.md"), "utf8"))[0];
const ALIASES = "postmaster: root\nroot: kim\nlee: Lee@example.net\n";
const DEBIAN = `table aliases file:/etc/aliases
listen on localhost
action "local" maildir alias <aliases>
action "relay" relay
match for local action "local"
match from local for any action "relay"
`;
const OPENBSD = `table aliases file:/etc/aliases
listen on socket
listen on lo0
action "local_mail" mbox alias <aliases>
action "outbound" relay
match from local for local action "local_mail"
match from local for any action "outbound"
`;

function site(text, { aliases = ALIASES, files = {}, ...settings } = {}) {
  const folder = folderWith({ aliases, mailname: "mx.example.org", ...files });
  const here = (lines) => lines.replaceAll("/etc/aliases", join(folder, "aliases"));
  writeFileSync(join(folder, "smtpd.conf"), here(text));
  const conf = readSmtpdConf(join(folder, "smtpd.conf"));
  const config = configSchema.parse({ domains: ["example.org"], ...settings });
  const users = ["root", "kim"].map((name, uid) => ({
    name,
    uid: uid * 1000,
    home: join(folder, name),
    shell: "/bin/sh",
  }));
  const wanted = { filterLine: FILTER_LINE, domains: config.domains, srsFile: "/etc/mail/srs.conf", config };
  const findings = [
    ...[...checkListeners(conf), ...checkRelaying(conf, config), ...checkDelivery(conf, config)],
    ...[...checkPostmaster(conf, config.domains, users), ...checkForwarding(conf, config, users)],
  ];
  return {
    ...linesOf(findings),
    /** The lines under the step of `init` whose words match. */
    step(words) {
      const found = smtpdSteps(conf, wanted).find((step) => words.test(step));
      return found && `${found.split("\n\n")[1].replaceAll(folder, "/etc")}\n`;
    },
  };
}

test("init prints the README's lines for Debian's own file, and they are sound", () => {
  expect(site(DEBIAN).step(/Replace all/)).toBe(README);
  const { faults, ok, step } = site(README);
  expect([faults, step(/Remove|at the end/)]).toEqual([[], undefined]);
  expect(ok.join()).toMatch(/port 11025 is signed.*root leads to someone.*seals it/);
});

test("on OpenBSD root has an mbox, and needs no alias", () => {
  const options = { aliases: "postmaster: root\n" };
  expect(site(OPENBSD, options).step(/root has no alias/)).toBeUndefined();
  expect(site(site(OPENBSD).step(/Replace all/), options).faults).toEqual([]);
});

test("a relay host in an otherwise stock file is kept", () => {
  const stock = DEBIAN.replace(/relay$/m, "relay host smtp://smtp.example.net");
  expect(site(stock).step(/Replace all/)).toContain('action "outbound" relay host smtp://smtp.example.net\n');
});

test.each([
  ["root without an alias", README, { aliases: "postmaster: root\n# root: kim" }, /accepted and then lost.*root: kim/],
  ["an alias of root to itself", README, { aliases: "postmaster: root\nroot: root" }, /accepted and then lost/],
  ["no postmaster", README, { aliases: "root: kim" }, /postmaster@example.org is refused.*postmaster: kim/],
  ["an alias to a user who is gone", README, { aliases: "postmaster: kim\nroot: gone" }, /no alias or user "gone"/],
  ["no rule for the host's name", README.replace(/.*for local.*/, ""), {}, /root@mx.example.org is lost.*for local/],
  ["a second domain", README, { domains: ["example.org", "example.com"] }, /domain "example.com" action "local"$/],
  ["an alias that no rule relays", README.replace(/^match .*"forward"/m, ""), {}, /"lee" in .* refused with 550/],
  ["forwarding past the filter", README.replace('any action "forward"', 'any action "outbound"'), {}, /junk too/],
  ["forwarding without SRS", README.replace(/ srs$/m, ""), {}, /lacks "srs"/],
  ["no listener for forwarding", README.replace(/^listen.*11026.*/m, ""), {}, /stays in the queue/],
  ["a proxy on the programs' port", README.replace("port 11025", "$& proxy-v2"), {}, /others can reach it/],
  [
    "a ~/.forward that no rule relays",
    README.replace(/^match .*"forward"/m, ""),
    { aliases: "postmaster: kim\nroot: kim", files: { "kim/.forward": '\\kim, "Kim <kim@example.net>"\r\n' } },
    /~kim\/.forward leads to kim@example.net/,
  ],
  ["rspamd's line", `filter "rspamd" proc-exec "filter-rspamd"\n${README}`, {}, /will exit.*smtpd.conf:1 \(filter/],
])("the doctor finds the fault: %s", (_, conf, options, fault) => {
  expect(site(conf, options).faults.at(0)).toMatch(fault);
});

test("root's ~/.forward will do, and a table that cannot be read is not vouched for", () => {
  expect(site(README, { aliases: "postmaster: root", files: { "root/.forward": "kim\n" } }).faults).toEqual([]);
  const { faults, ok } = site(README.replace("file:", "db:"), { aliases: "" });
  expect([faults, ok.filter((line) => line.startsWith("aliases"))]).toEqual([[], []]);
});

test("init names rspamd's filter and its chain for removal", () => {
  expect(site(RSPAMD).step(/Remove these lines/)).toBe(
    'filter "rspamd" proc-exec "filter-rspamd"\nfilter "all" chain { "rdns", "rspamd" }\n',
  );
});

const IN_USE = `table aliases file:/etc/aliases
table lists { dev = "max@example.net" }
${FILTER_LINE}
listen on 0.0.0.0 filter "postern"
listen on socket filter "postern"
action "box" maildir junk alias <aliases>
action "list" expand-only alias <lists>
action "members" relay mail-from "kim@example.org"
action "out" relay
match from any for domain "example.org" action "box"
match from any for domain "lists.example.org" action "list"
match for local action "box"
`;
const FOR_ALL = 'match from local for any action "out"\n';
const LAN = 'match from src { "local", "10.0.0.0/8" } for any action "out"\n';
const REJECT = "match from any for any reject\n";
const list = { "dev@lists.example.org": { owner: "kim@example.org" } };

test.each([
  ["logins alone", 'match from any auth for any action "out"\n', {}, ""],
  ["loopback", FOR_ALL, {}, ""],
  ["trusted loopback", FOR_ALL, { trusted_networks: ["127.0.0.1"] }, FOR_ALL],
  ["a network", LAN, {}, LAN],
  ["a last rule that refuses", FOR_ALL + REJECT, {}, REJECT],
  [
    "an alias list",
    'match from socket for any action "out"\nmatch from src "local" for any action "members"\n',
    { list },
    "",
  ],
])("the steps of init mend a site that relays for %s", (_, rules, settings, kept) => {
  const before = site(IN_USE + rules, settings);
  expect(before.faults).not.toEqual([]);
  const added = before.step(/at the end/);
  const after = site((IN_USE + rules).replace(before.step(/Remove these rules/), "") + added, settings);
  expect([after.faults, after.step(/Remove|at the end/)]).toEqual([[], undefined]);
  expect(added.endsWith(kept)).toBe(true);
  expect(added.includes('action "members"')).toBe("list" in settings);
});
