import { paper, sparcas } from "../../kernel/index.js";
import { plan, stepsOf, traceOf, type Planner } from "../baselines/plan.js";
import { PLANNERS } from "../baselines/planners.js";
import { RoadMap } from "../baselines/road-map.js";
import { grid } from "../network/grid.js";
import type { Job } from "../network/job.js";
import { randomJobs } from "../simulation/jobs.js";
import type { Network } from "../network/network.js";
import { setUp, type Site } from "../simulation/setup.js";
import { traceHeader, type TraceHeader, type TraceStep } from "../results/trace.js";
import type { Settings, Task } from "./design.js";
import { mechanismRun } from "./mechanism-run.js";
import type { Row } from "./row.js";
import { mean, sum } from "../math/statistics.js";
import { fastest, isBrief } from "./stopwatch.js";

/** The trace checker. It is handed in, since the models do not import what checks them. */
export type Judge = (
  header: TraceHeader,
  steps: readonly TraceStep[],
) => { readonly ok: boolean; readonly arrived: number; readonly violations: readonly unknown[] };

/** Makes runs on the workspace of one width. Their shared setup is done once, and is not timed. */
export class Bench {
  private readonly network: Network;
  private readonly sites: { paper?: Site; sparcas?: Site } = {};
  private map?: RoadMap;

  constructor(
    readonly width: number,
    private readonly settings: Settings,
    private readonly judge: Judge,
  ) {
    this.network = grid(width);
  }

  measure(task: Task): Row {
    const { experiment, method, robots, seed } = task;
    const jobs = randomJobs(this.network, {
      robots,
      seed,
      arrivals: experiment === "arrivals" ? this.width : 0,
    });
    if (method !== "paper" && method !== "sparcas" && method !== "first-come")
      return this.planned(task, PLANNERS[method as keyof typeof PLANNERS], jobs);
    const { run, steps, figures } = mechanismRun(
      task,
      this.site(method === "paper" ? method : "sparcas"),
      jobs,
    );
    const { ok, arrived, violations } = this.judge(traceHeader(this.network, run), steps);
    const { gridlock } = run.summary;
    // When a run is cut off, a robot that stands on its goal is home for the checker, and not yet docked.
    const isSound = violations.length === 0 && (ok || gridlock) && arrived >= run.summary.arrived;
    return { ...task, ...figures, outcome: !isSound ? "rejected" : gridlock ? "gridlock" : "done" };
  }

  private site(name: "paper" | "sparcas"): Site {
    return (this.sites[name] ??= setUp({ network: this.network, mechanism: { paper, sparcas }[name] }));
  }

  private planned(task: Task, planner: Planner, jobs: readonly Job[]): Row {
    const map = (this.map ??= new RoadMap(this.network));
    const caps = { seconds: this.settings.timeout, megabytes: this.settings.memory };
    const { result: paths, ms: wallMs } = fastest(
      () => plan(planner, map, jobs, caps),
      (ms, result) => isBrief(ms) && typeof result !== "string",
    );
    if (typeof paths === "string") return { ...task, outcome: paths, wallMs };
    const { header, steps } = traceOf(map, jobs, paths);
    const { ok, arrived } = this.judge(header, steps);
    const { router } = this.site("sparcas");
    return {
      ...task,
      outcome: ok ? "done" : "rejected",
      arrived,
      makespan: steps.length,
      meanTravel: (stepsOf(paths) - sum(jobs.map(({ start = 0 }) => start))) / jobs.length,
      meanShortest: mean(jobs.map(({ from, to }) => (router.route(from, to)?.length ?? NaN) + 1)),
      wallMs,
    };
  }
}
