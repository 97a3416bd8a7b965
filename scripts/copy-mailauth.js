// mailauth declares Node 22 for its BIMI code and its command line, and npm would warn of that at every install.
// Postern loads neither. So the rest is copied to where dist/ finds it first, and mailauth is needed only to build.
// What that rest requires must be among our own dependencies.
import { cpSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { root } from "./dependencies.js";

const KEPT = /^(?:$|lib(?:\/|$)|package\.json$|index\.d\.ts$|LICENSE)/;
const NEEDS_NODE_22 = /^lib\/(?:bimi|mailauth\.js)/;

export function copyMailauth() {
  const [from, to] = [join(root, "node_modules/mailauth"), join(root, "dist/node_modules/mailauth")];
  const isWanted = (path) => KEPT.test(relative(from, path)) && !NEEDS_NODE_22.test(relative(from, path));
  rmSync(to, { recursive: true, force: true });
  cpSync(from, to, { recursive: true, dereference: true, filter: isWanted });
}
