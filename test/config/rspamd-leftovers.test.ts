import { join } from "node:path";
import { expect, test } from "vitest";
import { postern } from "../support/command.js";
import { folderWith } from "../support/filter.js";

const check = (text, others = {}, name = "postern.conf") =>
  postern(["check", "-c", join(folderWith({ [name]: text, ...others }), name)]);

test.each([
  ['state_dir = "$DBDIR/postern";', /conf:1: state_dir holds \$DBDIR.*"\/var\/db\/postern"/],
  ['logging { filename = "$\x7bLOGDIR}/a.log"; }', /holds \$\{LOGDIR\}.*\/var\/log\/rspamd/],
  ['multimap { A { type = "from"; map = ["file://$LOCAL_CONFDIR/a.map"]; } }', /multimap.A.map holds \$LOCAL_CONFDIR/],
  ['dkim_signing { domain { example.org { selector = s1; path = "/keys/$domain.key"; } } }', /for each domain/],
  ["spamassassin { ruleset = '$CONFDIR/a.cf'; }", /double quotes/],
  ['controller { bind_socket = "/run/postern/$NAME.sock"; }', /holds \$NAME/],
  ['controller { bind_socket = ["127.0.0.1:11334", "systemd:1"]; }', /from systemd.*"127.0.0.1:11334"/],
])("check refuses %s", async (text, expected) => {
  expect(await check(text)).toMatchObject({ status: 1, stderr: expect.stringMatching(expected) });
});

test("a folder that really has such a name gets only a warning", async () => {
  const result = await check('state_dir = "$DBDIR";', { "$DBDIR/file": "" });
  expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(/warning.*It stands for/) });
});

test("a dollar sign in text, in a map's entry or in the configuration's own folder is no variable", async () => {
  const text = `state_dir = "$CONFDIR/state"; actions { subject = "$SPAM %s"; }
    multimap { A { type = "header"; header = "Subject"; regexp = true; map = ['/US\\$D|$x/']; score = 1; }
    B { type = "from"; map = ["a$b@example.net"]; score = 1; } }`;
  expect(await check(text, {}, "$HOME/postern.conf")).toMatchObject({ status: 0, stderr: "" });
});
