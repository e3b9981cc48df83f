// A thread that answers each task with its run.
import { parentPort, workerData } from "node:worker_threads";
import type { RightOfWayRule } from "../../kernel/right-of-way.js";
import { isModulePath } from "../../models/io/module-path.js";
import { measureFleet, type SizingSite, type SizingTask } from "../../models/sizing/run.js";

const { sites, rules } = workerData as { sites: readonly SizingSite[]; rules: readonly string[] };
const ownRules = new Map<string, RightOfWayRule>();
for (const path of rules.filter(isModulePath))
  ownRules.set(path, await (await import("../../models/mechanism-by-name.js")).loadRule(path));

parentPort?.on("message", (task: SizingTask) =>
  parentPort?.postMessage(measureFleet(sites[task.site], task, ownRules.get(task.traffic))),
);

parentPort?.postMessage("ready");
