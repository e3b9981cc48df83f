import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const project = (name, include, isolate = true) => ({ extends: true, test: { name, include, isolate } });

export default defineConfig(({ mode }) => ({
  test: {
    // `npm run test:slow` and `npm run test:system` run the rest.
    projects: ["slow", "system"].includes(mode)
      ? [project(mode, [`test/${mode}/*.test.ts`])]
      : [
          // Loading the source anew for each file takes a fifth of the time. Only files that fake the clock need it.
          project("shared", ["test/!(slow|system|fleet)/**/*.test.ts", "examples/*.test.ts"], false),
          project("isolated", ["test/fleet/**/*.test.ts"]),
        ],
    setupFiles: ["test/support/setup.ts"],
    maxWorkers: Math.min(8, availableParallelism()),
    maxConcurrency: 2,
    // Only to catch a hang. Speed is measured by scripts/bench.js.
    testTimeout: 600_000,
    hookTimeout: 240_000,
  },
}));
