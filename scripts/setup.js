// Installs and builds what is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { changedAt, installDependencies, npm, root } from "./dependencies.js";

function isStale(sourceFolder, builtFolder) {
  return readdirSync(join(root, sourceFolder), { recursive: true })
    .filter((file) => /\.c?ts$/.test(file) && !file.endsWith(".d.ts"))
    .some((file) => changedAt(join(builtFolder, file.replace(/ts$/, "js"))) < changedAt(join(sourceFolder, file)));
}

installDependencies();
if (isStale("src", "dist") || isStale("web", "dist/web")) npm("run", "--silent", "build");
