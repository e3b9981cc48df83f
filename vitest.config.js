import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    // `npm run test:slow` and `npm run test:system` run the rest.
    include: ["slow", "system"].includes(mode)
      ? [`test/${mode}/*.test.ts`]
      : ["test/!(slow|system)/**/*.test.ts", "examples/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    maxWorkers: Math.min(8, availableParallelism()),
    maxConcurrency: 2,
    // Only to catch a hang. Speed is measured by scripts/bench.js.
    testTimeout: 600_000,
    hookTimeout: 240_000,
  },
}));
