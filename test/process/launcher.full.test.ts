import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadConfig } from "../../dist/config/load.js";
import { SERVICE_FLAGS, WORKER_FLAGS } from "../../dist/process/child.js";
import { touchesRules } from "../../dist/settings/filter-settings.js";
import { configSchema } from "../../dist/settings/schema.js";
import { folderWith, inProject, mail, run } from "../support/filter.js";

const { version } = JSON.parse(readFileSync(inProject("package.json"), "utf8"));

/** Makes each `vm.Script` say what became of its cache. */
const SPY = `const vm = require("node:vm");
  vm.Script = class extends vm.Script {
    constructor(...args) {
      super(...args);
      console.error({ true: "rejected", false: "cached", undefined: "no cache" }[this.cachedDataRejected]);
      if (process.env.STOP) process.exit();
    }
  };`;

/** As much of the package as the command needs from its bundle. */
function copyOfPackage() {
  const folder = folderWith({ "spy.cjs": SPY });
  const parts = "cli/main.cjs process/launcher.cjs bundles/commands.js bundles/commands.js.lines code-cache/commands";
  for (const path of ["package.json", "bin", ...parts.split(" ").map((part) => `dist/${part}`)])
    cpSync(inProject(path), join(folder, path), { recursive: true });
  const change = (path, edit) =>
    writeFileSync(join(folder, path), edit(readFileSync(join(folder, path), "latin1")), "latin1");
  const postern = (...args) =>
    run(process.execPath, ["-r", join(folder, "spy.cjs"), join(folder, "bin/postern"), ...args]);
  return { folder, change, postern };
}

test.each([
  ["cli/main", []],
  ["filter/postern", []],
  ["filter/postern-loader", []],
  ["filter/postern-worker", WORKER_FLAGS],
  ["filter/postern-service", SERVICE_FLAGS],
  ["filter/dkimsign-worker", WORKER_FLAGS],
])("V8 takes the code cache of %s", async (program, flags) => {
  const spy = join(folderWith({ "spy.cjs": `process.env.STOP = "1"; ${SPY}` }), "spy.cjs");
  const { stderr } = await run(process.execPath, [...flags, "-r", spy, inProject(`dist/${program}.cjs`)]);
  expect(stderr).toBe("cached\n");
});

test.each([
  ["of another Node", "dist/code-cache/commands", (text) => text.replace(process.version, "v0.0.0"), "no cache"],
  ["of other code", "dist/bundles/commands.js", (text) => text.replace(/\w{16}/, "0".repeat(16)), "no cache"],
  ["that is empty", "dist/code-cache/commands", () => "", "no cache"],
  ["that is cut short", "dist/code-cache/commands", (text) => text.slice(0, 100_000), "rejected"],
])("a cache %s is not used, and not replaced", async (_, path, edit, outcome) => {
  const { folder, change, postern } = copyOfPackage();
  change(path, edit);
  const cache = () => readFileSync(join(folder, "dist/code-cache/commands"), "latin1");
  const before = cache();
  expect(await postern("-V")).toMatchObject({ stdout: `${version}\n`, stderr: `${outcome}\n` });
  expect(cache() === before).toBe(true);
});

test("where no bundle could be made, the modules run", async () => {
  const { folder, postern } = copyOfPackage();
  rmSync(join(folder, "dist/bundles"), { recursive: true });
  for (const path of ["cli/main.js"]) symlinkSync(inProject(`dist/${path}`), join(folder, "dist", path));
  expect(await postern("-V")).toMatchObject({ stdout: `${version}\n`, stderr: "" });
});

test("a plain error has no stack after the package has moved with its cache", async () => {
  const { folder, postern } = copyOfPackage();
  const { stderr } = await postern("init", "localhost", "-c", join(folder, "postern.conf"));
  expect(stderr).toBe('cached\n"localhost" is not a domain name such as example.org\n');
});

test("a stack names the line in src/, unless the package has been replaced meanwhile", async () => {
  const { folder, change, postern } = copyOfPackage();
  const statement = "const result = schema.safeParse(";
  const line = readFileSync(inProject("src/config/load.ts"), "utf8").split(statement)[0].split("\n").length;
  change("dist/bundles/commands.js", (text) =>
    text.replace(/\.safeParse(\(input, \{ error: plainWording)/, ".noSuch$1"),
  );
  writeFileSync(join(folder, "empty.conf"), "");
  const check = async () => (await postern("check", "-c", join(folder, "empty.conf"))).stderr;
  expect(await check()).toContain(`stack="loadConfig (${folder}/src/config/load.ts:${line}) < `);
  change("dist/bundles/commands.js.lines", (text) => text.replace(/\w{16}/, "0".repeat(16)));
  expect(await check()).toContain(`stack="loadConfig (${folder}/dist/bundles/commands.js:`);
});

test("the libraries in the bundles come with their licences", () => {
  expect(readdirSync(inProject("dist/bundles"))).toContain("LICENSES");
  const notices = readFileSync(inProject("dist/bundles/LICENSES"), "utf8");
  for (const name of ["mailauth", "pino", "tldts", "zod"]) expect(notices).toMatch(new RegExp(`^${name}\n\n`, "m"));
});

test("--version needs no bundle", async () => {
  expect(await copyOfPackage().postern("--version")).toMatchObject({ stdout: `${version}\n`, stderr: "" });
});

test("the bundle judges as the modules do, also with what its libraries load late", async () => {
  const japanese = { "Content-Type": "text/plain; charset=shift_jis", "Content-Transfer-Encoding": "base64" };
  const folder = folderWith({
    "postern.conf": 'state_dir = "state"; regexp { HELLO { re = "/\u3053\u3093/{mime}u"; score = 1; } }',
    "one.eml": mail(japanese, "grGC8YLJgr+CzQ==\n"),
  });
  const args = ["scan", "--offline", "--json", "--ip", "192.0.2.1", "--from", "sam@example.net"];
  const scan = (program) =>
    run(process.execPath, [inProject(program), ...args, "-c", join(folder, "postern.conf"), join(folder, "one.eml")]);
  const [bundled, plain] = await Promise.all([scan("bin/postern"), scan("dist/cli/main.js")]);
  expect(bundled.stdout).toContain("HELLO");
  expect(bundled).toEqual(plain);
});

test.each([
  ['domains = "example.org"; actions { reject = 20; }', false],
  ["symbols { NO_SUCH {} }", true],
  ['settings { one { rcpt = "kim@example.org"; } }', true],
  ['multimap { ONE { type = "ip"; map = "no.map"; } }', true],
])("the loader builds the rules for %s: %s", (text, expected) => {
  const file = join(folderWith({ "postern.conf": text }), "postern.conf");
  expect(touchesRules(loadConfig(file, configSchema))).toBe(expected);
});
