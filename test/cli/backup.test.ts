import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { written } from "../store/backups.js";
import { postern } from "../support/command.js";
import { KEY } from "../support/constants.js";
import { folderWith } from "../support/filter.js";

const FILES = {
  "conf.d/keys.conf": 'dkim_signing { domain { example.org { selector = "s1"; path = "../dkim/s1.key"; } } }',
  "dkim/s1.key": KEY,
  "maps/senders.map": "pat@sender.example\n",
  "rules/local.cf": "include more.inc\n",
  "rules/more.inc": "body WATCHES /watches/\nscore WATCHES 1\n",
};

const on =
  (folder) =>
  (command, ...args) =>
    postern([...command.split(" "), ...args, "-c", join(folder, "postern.conf")]);
const restoreTo = (folder, ...args) => on(folder)("restore", "--owner", userInfo().username, ...args);
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .sort();

async function savedSite(extra = "", others = {}) {
  const folder = folderWith({ ...FILES, "smtpd.conf": "", ...others });
  chmodSync(join(folder, "dkim/s1.key"), 0o600);
  writeFileSync(
    join(folder, "postern.conf"),
    `state_dir = "${folder}/state"; # ours\n.include(glob=true) "conf.d/*.conf"
    multimap { KNOWN { type = "from"; map = "maps/senders.map"; score = 1; } } spamassassin { ruleset = "rules"; }\n${extra}`,
  );
  const backup = join(folderWith({}), "site.backup");
  await on(folder)("allow add", "lee@example.net");
  const saved = await on(folder)("backup", backup);
  expect(saved).toMatchObject({ status: 0, stderr: "" });
  return { folder, backup, saved };
}

test("a site comes back whole in another folder, with a store of its own", async () => {
  const { folder, backup, saved } = await savedSite();
  expect(saved.stdout).toContain("Not included: smtpd.conf");
  expect(statSync(backup).mode & 0o777).toBe(0o600);
  rmSync(folder, { recursive: true });

  const target = join(folderWith({}), "mail");
  expect((await restoreTo(target, backup)).stderr).toBe("");
  expect(filesIn(target).filter((name) => !name.startsWith("state/"))).toEqual(
    [...Object.keys(FILES), "postern.conf"].sort(),
  );
  expect(statSync(join(target, "dkim/s1.key")).mode & 0o777).toBe(0o600);
  expect((await on(target)("check")).status).toBe(0);
  expect((await on(target)("allow list")).stdout).toContain("lee@example.net");
  expect(existsSync(folder)).toBe(false);
});

test("nothing is replaced without --replace, and what is replaced is kept", async () => {
  const { folder, backup } = await savedSite();
  const map = join(folder, "maps/senders.map");
  await on(folder)("allow add", "sam@example.net");
  rmSync(map);
  expect((await restoreTo(folder, backup)).stderr).toMatch(/holds data. Add --replace.*Nothing was changed/s);
  expect(existsSync(map)).toBe(false);
  writeFileSync(map, "newer@sender.example\n");
  expect((await restoreTo(folder, backup)).stderr).toContain(map);

  const { stdout } = await restoreTo(folder, backup, "--replace");
  const [keptFiles, keptStore] = stdout.match(/(?<=kept in )\S+(?=[.,]\s)/g);
  expect(readFileSync(map, "utf8")).toBe(FILES["maps/senders.map"]);
  expect(readFileSync(join(keptFiles, map), "utf8")).toBe("newer@sender.example\n");
  expect((await on(folder)("allow list")).stdout).not.toContain("sam@");
  await on(folder)("store import", "--replace", keptStore);
  expect((await on(folder)("allow list")).stdout).toContain("sam@");
});

test("a damaged or cut backup changes nothing", async () => {
  const { backup } = await savedSite();
  const text = readFileSync(backup, "utf8");
  const target = folderWith({});
  const cuts = [...text.matchAll(/\n(?=.)/g)].map(({ index }) => text.slice(0, index + 1));
  for (const input of [...cuts, "", text.slice(0, -9), text.replace("senders.map", "renders.map"), text + text]) {
    writeFileSync(backup, input);
    expect(await restoreTo(target, backup)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Nothing was changed"),
    });
  }
  expect(readdirSync(target)).toEqual([]);
});

test("no file is written outside the configuration's folder unless that is asked for", async () => {
  const [target, elsewhere] = [folderWith({}), folderWith({})];
  symlinkSync(elsewhere, join(target, "link"));
  const access = { mode: 0o644, user: "root", group: "root" };
  const backup = join(folderWith({}), "site.backup");
  const line = (path, text) => ({ site: { path, isConfig: false, access, folder: access, content: btoa(text) } });
  const restoreWith = (path, ...flags) => {
    const lines = [
      { site: { config: "/old/postern.conf" } },
      line("/old/postern.conf", 'state_dir = "state";'),
      line(path, ""),
    ];
    writeFileSync(backup, written({ postern_site: 1 }, ...lines));
    return restoreTo(target, backup, ...flags);
  };
  for (const path of [`/old/../${elsewhere}/a`, "../a"])
    expect((await restoreWith(path, "--outside")).stderr).toContain("is damaged");
  for (const path of [`${elsewhere}/a`, "/old/link/a"])
    expect((await restoreWith(path)).stderr).toContain("add --outside");
  expect([readdirSync(target), readdirSync(elsewhere)]).toEqual([["link"], []]);
  expect((await restoreWith(`${elsewhere}/a`, "--outside")).status).toBe(0);
  expect(readdirSync(elsewhere)).toEqual(["a"]);
});

test("the store's own commands neither spoil a site's backup nor mistake one", async () => {
  const { folder, backup } = await savedSite();
  expect((await on(folder)("store export", backup)).stderr).toContain("holds keys and configuration too");
  expect((await on(folder)("store import", "--replace", backup)).stdout).toContain("Imported 2 entries");
  expect((await on(folder)("backup", join(folder, "postern.conf"))).stderr).toContain("is not a backup");
  expect((await on(folder)("backup", folder)).stderr).toContain("is a folder");
  await on(folder)("store export", `${backup}.jsonl`);
  expect((await restoreTo(folder, `${backup}.jsonl`)).stderr).toContain('Use "postern store import"');
});

test("an empty store is saved night after night, but not over a backup with data", async () => {
  const { folder, backup } = await savedSite();
  rmSync(join(folder, "state"), { recursive: true });
  expect((await on(folder)("backup", backup)).stderr).toContain("The store is empty");
  for (const night of [1, 2]) expect([night, (await on(folder)("backup", `${backup}.new`)).status]).toEqual([night, 0]);
});
