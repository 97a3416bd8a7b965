// Installs and builds what is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function changedAt(path) {
  return existsSync(join(root, path)) ? statSync(join(root, path)).mtimeMs : 0;
}

function npm(...args) {
  // Its output goes to stderr: stdout belongs to the command that the user asked for.
  const { status } = spawnSync("npm", args, { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (
  !changedAt("node_modules/typescript") ||
  changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")
) {
  npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error");
}

const sources = readdirSync(join(root, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
const builtAt = (source) => changedAt(join("dist", source.replace(/\.ts$/, ".js")));
if (sources.some((source) => builtAt(source) < changedAt(join("src", source)))) npm("run", "--silent", "build");
