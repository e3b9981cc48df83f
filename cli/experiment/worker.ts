// A thread that answers each task with its row.
import { parentPort, workerData } from "node:worker_threads";
import { Bench, type Judge } from "../../models/experiments/bench.js";
import type { Settings, Task } from "../../models/experiments/design.js";
import type { ExperimentSite } from "../../models/experiments/sites.js";
import { TraceChecker } from "../../properties/network/trace-checker.js";
import { measureSite } from "./site-run.js";

const judge: Judge = (header, steps) => {
  const checker = new TraceChecker(header);
  for (const step of steps) checker.step(step);
  return checker.verdict();
};

const { settings, sites } = workerData as { settings: Settings; sites: readonly ExperimentSite[] };
const warmedUp = new Set<string>();
let bench: Bench | undefined;

parentPort?.on("message", (task: Task) => {
  const site = sites.find(({ floorId }) => floorId === task.floorId);
  if (site) return parentPort?.postMessage(measureSite(site.floor, task));
  // Otherwise a method's first run would be timed before its code is compiled.
  if (warmedUp.size < warmedUp.add(task.method).size)
    new Bench(51, settings, judge).measure({
      ...task,
      experiment: "baselines",
      width: 51,
      robots: 25,
      seed: 1,
    });
  if (bench?.width !== task.width) bench = new Bench(task.width, settings, judge);
  parentPort?.postMessage(bench.measure(task));
});

parentPort?.postMessage("ready");
