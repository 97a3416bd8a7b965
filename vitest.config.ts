import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** What is slow, or needs more than Node and the checkout. `npm test` leaves these to `npm run test:full`. */
const SLOW = ["test/**/*.full.test.ts", "test/real/**/*.test.ts"];
const DIST = fileURLToPath(new URL("dist/", import.meta.url));

export default defineConfig({
  // Tests run the built code, loaded by Node itself and once for each worker, even where they name the source.
  resolve: { alias: [{ find: /^(?:\.\.\/)+src\/(.*)\.[jt]s$/, replacement: `${DIST}$1.js` }] },
  test: {
    server: { deps: { external: [/\/dist\//] } },
    isolate: false,
    // Tests often wait for timers and other processes, so more of them run than there are cores.
    maxWorkers: "150%",
    // The time limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: SLOW } },
      { extends: true, test: { name: "slow", include: SLOW, sequence: { groupOrder: 1 } } },
    ],
  },
});
