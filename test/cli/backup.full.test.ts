// What needs a process of its own: plugins, Redis, and root's change of user.
import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, mkdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { KEY } from "../support/constants.js";
import { folderWith, inProject } from "../support/filter.js";
import { describeUnless } from "../support/outside.js";
import { describeWithRedis, redisSection, startRedis } from "../support/redis.js";

function postern(folder, line, input) {
  const args = [inProject("bin/postern"), ...line.split(" "), "-c", join(folder, "postern.conf")];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", cwd: folder, input });
  expect(status, stderr).toBe(0);
  return stdout;
}

describeWithRedis("a site with Redis and a plugin", () => {
  test("goes through a pipe to a new folder, with what the plugin imports and opens", async () => {
    const redis = await startRedis();
    onTestFinished(() => redis.stop());
    const folder = folderWith({
      "postern.conf": `state_dir = "state"; ${redisSection(redis.settings)} plugins { own { path = "plugins/own.js"; } }`,
      "plugins/package.json": '{ "type": "module" }',
      "plugins/own.js": `import { map } from "./lib/names.js";
        export default { setup: async ({ openMap }) => (await openMap("key", map), []) };`,
      "plugins/lib/names.js": 'export const map = "words.map";',
      "words.map": "watches\n",
    });
    postern(folder, "allow add lee@example.net");
    const backup = postern(folder, "backup -");
    postern(folder, "allow remove lee@example.net");
    rmSync(folder, { recursive: true });

    const target = folderWith({});
    postern(target, `restore --replace --owner ${userInfo().username} -`, backup);
    expect(postern(target, "check")).toContain("OK");
    expect(postern(target, "allow list")).toContain("lee@example.net");
  });
});

describeUnless(process.getuid() === 0 ? undefined : "needs root", "run by root", () => {
  test("a restore gives the filter's files to its new user, and leaves root's with root", () => {
    const signing = 'dkim_signing { domain { example.org { selector = "s1"; path = "s1.key"; } } }';
    const folder = folderWith({ "postern.conf": `state_dir = "state"; ${signing}`, "s1.key": KEY });
    const [nobody, daemon] = ["nobody", "daemon"].map((name) => Number(spawnSync("id", ["-u", name]).stdout));
    mkdirSync(join(folder, "state"));
    for (const name of ["state", "s1.key"]) chownSync(join(folder, name), nobody, 0);
    for (const name of ["postern.conf", "s1.key"]) chmodSync(join(folder, name), 0o600);
    const target = folderWith({});
    for (const each of [folder, target]) chmodSync(each, 0o755);
    postern(folder, "allow add lee@example.net");
    postern(folder, "backup site.backup");

    postern(target, `restore --owner daemon ${folder}/site.backup`);
    const kept = /kept in (\S+),/.exec(postern(target, `restore --replace --owner daemon ${folder}/site.backup`))[1];
    expect(readFileSync(kept, "utf8")).toContain("lee@example.net");
    const ownerOf = (name) => statSync(join(target, name)).uid;
    expect(["postern.conf", "s1.key", "state", "state/sqlite/store.db"].map(ownerOf)).toEqual([
      0,
      daemon,
      daemon,
      daemon,
    ]);
    expect(statSync(join(folder, "site.backup")).uid).toBe(0);
  });
});
