import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";

/**
 * A suite that needs something from outside the checkout. `missing` is undefined when it can run, else the reason.
 * It is then skipped with that reason, or fails where POSTERN_TEST_ALL is set, as in CI.
 */
export function describeUnless(missing, name, suite) {
  if (!missing) return describe(name, suite);
  if (process.env.POSTERN_TEST_ALL) {
    return test(name, () => {
      throw new Error(`cannot run: ${missing}`);
    });
  }
  process.stderr.write(`skipped: ${name}: ${missing}\n`);
  return test.skip(name, () => {});
}

/** A suite on third-party test data, which lives in the folder POSTERN_TEST_DATA. `suite` gets the path. */
export function describeWithData(relativePath, name, suite) {
  const path = join(process.env.POSTERN_TEST_DATA ?? "", relativePath);
  const found = process.env.POSTERN_TEST_DATA && existsSync(path);
  return describeUnless(found ? undefined : `needs ${relativePath} under POSTERN_TEST_DATA`, name, () => suite(path));
}

/** A suite on the SpamAssassin public corpus, whose folders of messages are under POSTERN_CORPUS. */
export function describeWithCorpus(name, suite) {
  const path = process.env.POSTERN_CORPUS;
  const found = path && existsSync(path);
  return describeUnless(found ? undefined : "needs the public corpus under POSTERN_CORPUS", name, () => suite(path));
}
