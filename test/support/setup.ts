// Runs before each test file.
import fc from "fast-check";
import { afterAll, vi } from "vitest";
import { removeScratch } from "./command.js";

fc.configureGlobal({ seed: 20_190_918 });

// The next file runs in the same process.
afterAll(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  removeScratch();
});
