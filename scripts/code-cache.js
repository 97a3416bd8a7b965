// Compiles the bundles for this Node. The build runs it, and so do `npm install` and `npm rebuild`.
// It never fails: without a cache, Postern only starts more slowly.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const inDist = (path) => fileURLToPath(new URL(`../dist/${path}`, import.meta.url));

function writeCaches(flags, bundles) {
  const code = "process.argv.slice(2).forEach(require(process.argv[1]).writeCodeCache)";
  const args = [...flags, "-e", code, inDist("process/launcher.cjs"), ...bundles];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) console.error(`Postern has no code cache, and will start more slowly:\n${stderr}`);
}

if (existsSync(inDist("bundles"))) {
  const { SERVICE_FLAGS, WORKER_FLAGS } = await import("../dist/process/child.js");
  writeCaches([], ["front", "loader", "commands"]);
  writeCaches(WORKER_FLAGS, ["worker", "signer"]);
  writeCaches(SERVICE_FLAGS, ["service"]);
}
