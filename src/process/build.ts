import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Which code a process runs. The version number cannot say: it stays the same between releases. */
export interface Build {
  /** The digest that scripts/build.js writes. */
  readonly id: string;
  /** Where the package is installed. */
  readonly folder: string;
}

/** What is on the disk now. A process that is to tell what it runs must ask when it starts. */
export function installedBuild(): Build {
  const folder = fileURLToPath(new URL("../..", import.meta.url));
  try {
    return { id: readFileSync(`${folder}dist/build-id`, "utf8").trim(), folder };
  } catch {
    return { id: "unknown", folder };
  }
}
