import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    // `npm run test:slow` runs the rest.
    include: mode === "slow" ? ["test/slow/*.test.ts"] : ["test/!(slow)/*.test.ts", "examples/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    maxWorkers: Math.min(8, availableParallelism()),
    maxConcurrency: 2,
    // Only to catch a hang. Speed is measured by scripts/figures.js.
    testTimeout: 600_000,
    hookTimeout: 240_000,
  },
}));
