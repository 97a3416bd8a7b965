// Installs and builds what is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { changedAt, installDependencies, npm, root } from "./dependencies.js";

function isStale(sourceFolder, builtFolder) {
  return readdirSync(join(root, sourceFolder), { recursive: true })
    .filter((file) => /\.c?ts$/.test(file) && !file.endsWith(".d.ts"))
    .some((file) => changedAt(join(builtFolder, file.replace(/ts$/, "js"))) < changedAt(join(sourceFolder, file)));
}

function isCachedForAnotherNode() {
  const cache = join(root, "dist/code-cache/front");
  return existsSync(cache) && readFileSync(cache, "latin1").split(" ", 2)[1] !== process.version;
}

installDependencies();
if (isStale("src", "dist") || isStale("web", "dist/web")) npm("run", "--silent", "build");
else if (isCachedForAnotherNode()) await import("./code-cache.js");
