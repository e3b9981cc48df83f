import { once, setMaxListeners } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { Settings, Task } from "../experiments/design.js";
import type { Row } from "../experiments/row.js";

/** Beyond a search's own tables, a thread holds a network, a trace and its garbage. */
const SPARE_MEGABYTES = 4096;

/** Shares the tasks among threads until all are done, or until `signal` says to stop. */
export async function runTasks(
  tasks: readonly Task[],
  { settings, workers, signal }: { settings: Settings; workers: number; signal: AbortSignal },
  onRow: (row: Row) => void,
): Promise<void> {
  const file = createRequire(import.meta.url).resolve("#dist/cli/experiment/worker.js");
  const resourceLimits = { maxOldGenerationSizeMb: settings.memory + SPARE_MEGABYTES };
  const threads = tasks
    .slice(0, workers)
    .map(() => new Worker(file, { workerData: settings, resourceLimits }));
  setMaxListeners(workers, signal);
  const queue = tasks.values();
  const serve = async (thread: Worker): Promise<void> => {
    for (const task of queue) {
      thread.postMessage(task);
      onRow(((await once(thread, "message", { signal })) as [Row])[0]);
    }
  };
  try {
    await Promise.all(threads.map(serve));
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    await Promise.all(threads.map((thread) => thread.terminate()));
  }
}
