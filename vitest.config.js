import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    maxWorkers: Math.min(8, availableParallelism()),
    maxConcurrency: 2,
    // Only to catch a hang. Speed is measured by scripts/figures.js.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
