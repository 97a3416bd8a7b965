// It is JavaScript, like the scripts that use it, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** An npm that runs us hands down its own flags, such as -g. */
const IN_THIS_FOLDER = ["--global=false", "--location=project", "--dry-run=false"];

export function changedAt(path) {
  return existsSync(join(root, path)) ? statSync(join(root, path)).mtimeMs : 0;
}

export function npm(...args) {
  // Its output goes to stderr: stdout belongs to the command that the user asked for.
  const { status } = spawnSync("npm", [...IN_THIS_FOLDER, ...args], { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

export const hasCompiler = () => changedAt("node_modules/typescript") > 0;

/** Installs what package-lock.json names, unless that has been done. */
export function installDependencies() {
  if (hasCompiler() && changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json")) return;
  npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error");
}
