// Postern as the benchmark runs it: the default configuration with a key, and trained.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { KEY } from "../../test/support/constants.js";
import { startFilter } from "./driver.js";

const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
const FILES_PER_RUN = 3000;

/** A `folder` that has been used before is not trained again. `profiles` is a folder for V8's CPU profiles. */
export function preparePostern(folder, lessons, { project = PROJECT, profiles } = {}) {
  const [key, file, state, trained] = ["key", "postern.conf", "state", "trained"].map((name) => join(folder, name));
  const bin = join(project, "bin/postern");
  mkdirSync(folder, { recursive: true });
  writeFileSync(key, KEY, { mode: 0o600 });
  const configure = (more = "", dns = "127.0.0.1") =>
    writeFileSync(
      file,
      `domains = "example.org"; state_dir = "state"; dns { nameserver = "${dns}"; }
      dkim_signing { domain { example.org { selector = "s1"; path = "key"; } } } ${more}`,
    );

  function learn(messages) {
    for (const kind of ["spam", "ham"]) {
      const paths = messages.filter(({ isSpam }) => isSpam === (kind === "spam")).map(({ path }) => path);
      while (paths.length > 0)
        execFileSync(bin, ["learn", kind, ...paths.splice(0, FILES_PER_RUN), "-c", file], {
          stdio: ["ignore", "ignore", 2],
        });
    }
  }

  const profiler = profiles ? [process.execPath, "--cpu-prof", `--cpu-prof-dir=${profiles}`] : [];
  const startAsItIs = (options) =>
    startFilter([...profiler, join(project, "filters/filter-postern"), "-c", file], options);

  function reset(more, dns) {
    rmSync(state, { recursive: true, force: true });
    configure(more, dns);
  }

  if (!existsSync(trained)) {
    reset();
    learn(lessons);
    cpSync(state, trained, { recursive: true });
  }
  return {
    bin,
    dkimsign: join(project, "filters/filter-postern-dkimsign"),
    file,
    key,
    trained,
    startAsItIs,
    learn,
    reset,
    /** Each start is from the state that the training left. `prepare` may add to it. */
    async start(more, { dns, prepare, isUntrained, keepsLog } = {}) {
      reset(more, dns);
      if (!isUntrained) cpSync(trained, state, { recursive: true });
      await prepare?.();
      return startAsItIs({ keepsLog });
    },
  };
}
