// Compiles src/ and web/. TypeScript 7 is a native program, which exists only for some machines and on Linux needs /proc.
// Where it does not run, TypeScript 6 does the work: that is JavaScript, and so slow that it is spared the checking.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "./bundle.js";
import { copyMailauth } from "./copy-mailauth.js";

const cwd = fileURLToPath(new URL("..", import.meta.url));

// Both packages bring a `tsc`, so the one on the PATH may be either.
const programOf = (name, path) => join(dirname(createRequire(import.meta.url).resolve(`${name}/package.json`)), path);
const run = (args, stdio) => spawnSync(process.execPath, args, { cwd, stdio }).status ?? 1;

const native = [programOf("typescript", "bin/tsc")];
const runsHere = run([...native, "--version"], "ignore") === 0;
const compiler = runsHere ? native : [programOf("@typescript/typescript6", "bin/tsc6"), "--noCheck"];
copyMailauth();
process.exitCode = run(compiler, "inherit") || run([...compiler, "-p", "web"], "inherit");

/** By this `postern doctor` tells whether a running filter is the code that is installed. The same code gives the same id. */
function writeBuildId() {
  const built = readdirSync(join(cwd, "dist"), { recursive: true }).filter((file) => /\.c?js$/.test(file));
  const hash = createHash("sha256");
  for (const file of ["package.json", ...built.sort().map((name) => join("dist", name))])
    hash.update(readFileSync(join(cwd, file)));
  writeFileSync(join(cwd, "dist/build-id"), `${hash.digest("hex").slice(0, 16)}\n`);
}

if (process.exitCode === 0) {
  await bundle();
  run(["scripts/code-cache.js"], "inherit");
  writeBuildId();
  rmSync(join(cwd, "dist/tables"), { recursive: true, force: true });
  (await import("../dist/scan/rules/wording/phrases/index.js")).writePhraseTables();
}
