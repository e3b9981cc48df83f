import type { Scheduler } from "../proof/scheduler.js";

/** A sentence, and a test of it on fixed cases or on the kernel's text. A proof counts only if all of them pass. */
export type Check = readonly [sentence: string, passes: () => boolean];

/** Nothing if all the checks pass; otherwise what is known of the first that does not. */
export async function firstFailure(
  scheduler: Scheduler,
  checks: readonly Check[],
): Promise<string | undefined> {
  for (const [sentence, passes] of checks) {
    const failure = `the kernel fails the test that ${sentence}`;
    try {
      if (!(await scheduler.run("passing-checks", passes))) return failure;
    } catch (error) {
      return `${failure}: the code throws ${String(error)}`;
    }
  }
  return undefined;
}
