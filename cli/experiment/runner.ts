// Shares runs among threads, and shows their progress.
import { createRequire } from "node:module";
import { whenAborted } from "../../models/io/scope.js";
import { WorkerPool, type PoolOptions } from "../../models/io/worker-pool.js";
import { ProgressBar } from "../shared/progress.js";
import { interruptible, signalExit } from "../shared/signals.js";

export type Run<Task, Result> = (task: Task) => Promise<Result>;

/** Ctrl-C, or a scheduler's notice, ends the work early. It then gives the shell's exit code for that signal. */
export const withRunner = <Task, Result, T>(
  threads: Pick<PoolOptions<Task, Result>, "module" | "workers" | "workerData" | "resourceLimits">,
  work: (run: Run<Task, Result>) => Promise<T>,
): Promise<{ result: T } | { exit: number | undefined }> =>
  interruptible(({ signal }, own) => {
    const bar = new ProgressBar();
    let redraw: NodeJS.Immediate | undefined;
    own({
      close() {
        clearImmediate(redraw);
        bar.stop();
      },
    });
    const pool = new WorkerPool<Task, Result | Error>({
      ...threads,
      module: createRequire(import.meta.url).resolve(threads.module),
      ahead: 1,
      otherwise: (why) => (why instanceof Error ? why : new Error(`a run was ${why}`)),
    });
    own(pool);
    let [done, asked] = [0, 0];
    // The end of a run may lead to more, so the bar waits to count those too.
    const show = (): void => {
      clearImmediate(redraw);
      redraw = setImmediate(() => bar.update("runs", done, asked));
    };
    const run = async (task: Task): Promise<Result> => {
      asked++;
      show();
      const result = await pool.run(task);
      if (result instanceof Error) throw result;
      done++;
      show();
      return result;
    };
    return Promise.race([
      work(run).then((result) => ({ result })),
      whenAborted(own, signal).then(() => ({ exit: signalExit(signal) })),
    ]);
  });
