import { defineConfig } from "vitest/config";

export default defineConfig({
  // Most tests start real processes, so the limits only catch a hang.
  test: { include: ["test/**/*.test.js"], testTimeout: 60_000, hookTimeout: 120_000 },
});
