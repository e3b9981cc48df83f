import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

const QUICK = ["test/!(slow|system)/**/*.test.ts", "examples/*.test.ts"];

/** Vitest starts with the largest files. These are small and take long, so one core would end up waiting for them. */
const LONG_FILES = [
  "properties/verify",
  "cli/commands",
  "cli/live",
  "slow/verdicts",
  "slow/rules",
  "slow/pages",
  "slow/vda5050-as-built-schedules",
  "slow/first-screen",
  "slow/mechanisms",
  "slow/every-claim",
  "slow/as-built-sites",
  "slow/vda5050-as-built",
  "slow/live-schedules",
  "system/vda5050",
  "system/ros-trial",
];

class LongFilesFirst extends BaseSequencer {
  async sort(files) {
    const long = LONG_FILES.flatMap((name) =>
      files.filter(({ moduleId }) => moduleId.endsWith(`/test/${name}.test.ts`)),
    );
    return [...new Set([...long, ...(await super.sort(files))])];
  }
}

export default defineConfig(({ mode }) => {
  // `npm run test:slow` and `npm run test:system` run the rest.
  const isQuick = !["slow", "system"].includes(mode);
  return {
    test: {
      include: isQuick ? QUICK : [`test/${mode}/*.test.ts`],
      // Loading the source anew for each quick file would take a fifth of the time.
      isolate: !isQuick,
      // What scripts import is built already, so Node loads it as it is.
      server: { deps: { external: [/\/dist\/(kernel|models|properties|fleet|cli)\//] } },
      sequence: { sequencer: LongFilesFirst },
      setupFiles: ["test/support/setup.ts"],
      maxWorkers: Math.min(8, availableParallelism()),
      maxConcurrency: 2,
      // Only to catch a hang. Speed is measured by scripts/bench.js.
      testTimeout: 600_000,
      hookTimeout: 240_000,
      expect: { poll: { timeout: 120_000 } },
    },
  };
});
