import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadConfig } from "../../dist/config/load.js";
import { configSchema } from "../../dist/settings/schema.js";
import { postern } from "../support/command.js";
import { folderWith, KEY } from "../support/filter.js";

/** Imports these files, and holds the result to `postern check`. */
async function imported(files, dir = ".") {
  const folder = folderWith(files);
  const file = join(folder, "postern.conf");
  const env = { ...process.env, DBDIR: join(folder, "db") };
  const { stdout, stderr } = await postern(["import", "rspamd", join(folder, dir), "-c", file, "--json"], { env });
  expect(stderr).toBe("");
  expect(await postern(["check", "-c", file])).toMatchObject({ status: 0, stderr: "" });
  const { left_out, notes } = JSON.parse(stdout);
  const config = JSON.parse(JSON.stringify(loadConfig(file, configSchema).values).replaceAll(`${folder}/`, ""));
  return {
    file,
    config,
    notes,
    reasons: left_out.map(({ reason }) => reason),
    leftOut: left_out.map(({ file, key }) => `${file} ${key ?? "*"}`),
  };
}

test("finds DKIM keys by sections, maps and the path's template", async () => {
  const { config, leftOut } = await imported({
    "local.d/dkim_signing.conf": `allow_username_mismatch = true;
      selector = "2024";
      selector_map = "/etc/rspamd/selectors.map";
      sign_networks = ["10.0.0.0/8", "$LOCAL_CONFDIR/nets.map"];
      domain {
        Example.ORG { selectors [ { path: "$LOCAL_CONFDIR/a.key", selector: "a" }, { selector: "b" } ] }
        gone.example { path = "/nowhere/$domain.key"; }
        "*" { selector = "all"; }
      }`,
    "selectors.map": "# domain selector\r\nexample.net  mail\r\n",
    "nets.map": "192.0.2.0/24 # office",
    "a.key": KEY,
    "db/dkim/example.org.b.key": KEY,
    "db/dkim/example.net.mail.key": KEY,
    "db/dkim/example.com.2024.key": KEY,
    "db/dkim/old.example.2019.key": KEY,
  });
  expect(config.dkim_signing.domain).toEqual({
    "example.org": {
      selectors: [
        { selector: "a", path: "a.key" },
        { selector: "b", path: "db/dkim/example.org.b.key" },
      ],
    },
    "example.net": { selector: "mail", path: "db/dkim/example.net.mail.key" },
    "example.com": { selector: "2024", path: "db/dkim/example.com.2024.key" },
  });
  expect(config).toMatchObject({
    domains: ["example.org", "example.net", "example.com"],
    trusted_networks: ["10.0.0.0/8", "192.0.2.0/24"],
  });
  expect(leftOut).toEqual(
    ["allow_username_mismatch", "domain.gone.example", "domain.*"].map((key) => `local.d/dkim_signing.conf ${key}`),
  );
});

test("carries actions, options and Redis, with override.d on top, and guards the password", async () => {
  const { config, leftOut, file } = await imported({
    "local.d/actions.conf":
      'reject = 20; "add header" = 5.50; rewrite_subject { score = 8; } greylist = 3; quarantine = 9; subject = "[$SPAM] %s";',
    "override.d/actions.conf": "reject = null;",
    "local.d/greylist.conf": "enabled = false; timeout = 2min;",
    "local.d/options.inc":
      'dns { nameserver = "master-slave:127.0.0.1:53:10,192.0.2.53:53:1"; timeout = 1s; }\nlocal_addrs = "10.0.0.0/8";\ntask_timeout = 90s;',
    "local.d/redis.conf":
      'write_servers = "/nonexistent/redis.sock"; read_servers = "127.0.0.1:2"; password = "007"; dbname = 2;',
  });
  expect(config).toMatchObject({
    actions: { reject: null, add_header: 5.5, rewrite_subject: 8, greylist: null, subject: "[$SPAM] %s" },
    greylist: { timeout: 120 },
    dns: { nameserver: ["127.0.0.1:53", "192.0.2.53:53"] },
    redis: { servers: ["/nonexistent/redis.sock"], password: "007", db: "2" },
    trusted_networks: [],
  });
  expect(leftOut.map((each) => each.split(" ")[1])).toEqual([
    "quarantine",
    "greylist",
    "dns.timeout",
    "local_addrs",
    "task_timeout",
    "read_servers",
  ]);
  expect(statSync(file).mode & 0o007).toBe(0);
});

test("carries rules and scores, and drops whole what it cannot honour, with all that rests on it", async () => {
  const { config, leftOut } = await imported(
    {
      "local.d/multimap.conf": `FRIENDS { type = "from"; filter = "email:domain"; map = "\${LOCAL_CONFDIR}/local.d/friends.map"; score = -4.0; }
        SUBJECTS { type = "header"; header = "Subject"; map = "regexp;file:///etc/rspamd/local.d/subjects.map"; }
        ABROAD { type = "country"; map = ["xx"]; score = 2; }`,
      "local.d/friends.map": "example.net",
      "local.d/subjects.map": "/cheap/i",
      "local.d/composites.conf": `SHOUTING_FRIEND { expression = "FRIENDS & SUBJ_ALL_CAPS"; score = 1; }
        AT_HOME { expression = "!ABROAD & FRIENDS"; score = -9; }
        VERY_MUCH_SO { expression = "AT_HOME & MAILLIST"; }
        INDEPENDENT_SIGNS { enabled = false; }`,
      "local.d/groups.conf":
        'symbols { "SUBJECTS" { weight = 3; } "ASN" { weight = 1; } }\ngroup "headers" { max_score = 7; symbol "MISSING_MID" { score = 0.5; } }',
      "local.d/policies_group.conf": 'symbols = { "R_SPF_FAIL" { weight = 4.0; } }',
      "local.d/neural_group.conf": "max_score = 3;",
    },
    "local.d",
  );
  expect(config.multimap).toMatchObject({
    FRIENDS: { map: "local.d/friends.map", score: -4 },
    SUBJECTS: { map: "regexp;local.d/subjects.map" },
  });
  expect(Object.keys(config.composites)).toEqual(["SHOUTING_FRIEND"]);
  expect(config.symbols).toEqual({
    SUBJECTS: { weight: 3 },
    MISSING_MID: { weight: 0.5 },
    R_SPF_FAIL: { weight: 4 },
    INDEPENDENT_SIGNS: { enabled: false },
  });
  expect(config.group.headers.max_score).toBe(7);
  expect(leftOut).toEqual([
    "local.d/composites.conf AT_HOME",
    "local.d/composites.conf VERY_MUCH_SO",
    "local.d/groups.conf symbols.ASN",
    "local.d/multimap.conf ABROAD",
    "local.d/neural_group.conf max_score",
  ]);
});

test("leaves out a threshold that would refuse clean mail", async () => {
  const { config, reasons } = await imported({ "local.d/actions.conf": "reject = 0; add_header = 7;" });
  expect(config.actions).toMatchObject({ reject: 15, add_header: 7 });
  expect(reasons).toEqual([expect.stringContaining("null to turn the action off")]);
});

test("never makes a settings block match more mail than it did", async () => {
  const { config, leftOut } = await imported({
    "local.d/settings.conf": `sales { priority = high; rcpt = "sales@example.org"; rcpt = "@shop.example";
        apply "default" { actions { reject = null; "add header" = 9; } RDNS_NONE = 0; ASN = 1; symbols_disabled = ["MAILLIST", "DCC_BULK"]; } }
      abuse { rcpt = "abuse@example.org"; whitelist = yes; }
      logins { authenticated = yes; ip = "192.0.2.0/24"; want_spam = yes; }
      by_id { id = "x"; want_spam = yes; }
      pattern { user = "/^k/"; want_spam = yes; }`,
  });
  expect(config.settings).toEqual({
    sales: {
      priority: 3,
      rcpt: ["sales@example.org", "@shop.example"],
      want_spam: false,
      apply: { actions: { reject: null, add_header: 9 }, RDNS_NONE: 0, symbols_disabled: ["MAILLIST"] },
    },
    abuse: { priority: 1, rcpt: ["abuse@example.org"], want_spam: true, apply: {} },
  });
  expect(leftOut.map((each) => each.split(" ")[1])).toEqual([
    "sales.apply.default.ASN",
    "sales.apply.default.symbols_disabled",
    "logins",
    "by_id",
    "pattern",
  ]);
});

test("lists other modules and broken files without their values, and goes on", async () => {
  const { config, leftOut, reasons } = await imported({
    "local.d/actions.conf": Buffer.from("\ufeffreject = 12;\r\n", "utf16le"),
    "local.d/groups.conf": "symbols {",
    "local.d/worker-controller.inc": 'password = "hunter22";',
    "rspamd.local.lua": "return",
  });
  expect(config.actions.reject).toBe(12);
  expect(leftOut).toEqual(["local.d/groups.conf *", "local.d/worker-controller.inc password", "rspamd.local.lua *"]);
  expect(reasons[0]).toContain("line 1: the bracket opened on this line is never closed");
  expect(reasons.join()).not.toContain("hunter22");
});

test("prints unless given a file, never overwrites, and refuses a wrong folder", async () => {
  const folder = folderWith({ "local.d/actions.conf": "reject = 12;\nfoo = 1;", "empty/readme": "" });
  const printed = await postern(["import", "rspamd", folder]);
  expect(printed.stdout).toContain("reject = 12;  # local.d/actions.conf:1");
  expect(printed.stderr).toContain("local.d/actions.conf:2: foo: Postern has no such setting");
  const file = join(folder, "postern.conf");
  writeFileSync(file, "mine");
  expect(await postern(["import", "rspamd", folder, "-c", file])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("exists"),
  });
  expect(readFileSync(file, "utf8")).toBe("mine");
  for (const name of ["empty", "none"])
    expect((await postern(["import", "rspamd", join(folder, name)])).status).toBe(1);
});
