// npm runs this before it packs the sources, after `npm ci`, and twice when it installs from a git URL.
//
// For a git URL, npm runs `npm install` in a temporary clone and then packs that clone. Under -g the inner command
// inherits the flag. So it installs no compiler, and it replaces the package's global folder with a link to the clone,
// which is about to be deleted. Whatever npm had unpacked into that folder is lost. It is still empty only because
// package.json has `bundleDependencies`: npm unpacks such a package before its dependencies. Any one will do there
// that has no dependencies and that nothing else needs. With others, npm installs wrong versions and upgrades fail.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { hasCompiler, installDependencies, npm, root } from "./dependencies.js";

const { npm_command, npm_config_global_prefix = "", _PACOTE_NO_PREPARE_ } = process.env;
const isTemporaryClone = basename(root).startsWith("git-clone");

function replaceLinkToClone() {
  const folder = join(npm_config_global_prefix, "lib/node_modules/postern");
  if (!existsSync(folder) || !lstatSync(folder).isSymbolicLink() || realpathSync(folder) !== realpathSync(root)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

// The inner command has this variable. One build is enough, and the second call follows.
if (isTemporaryClone && _PACOTE_NO_PREPARE_) process.exit(0);

if (npm_command === "pack" || !hasCompiler()) installDependencies();
npm("run", "--silent", "build");
if (isTemporaryClone) replaceLinkToClone();
