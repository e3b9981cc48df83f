import { availableParallelism } from "node:os";
import { demandParking } from "../../models/as-built/robots/demand-fleet.js";
import { placedFleet } from "../../models/as-built/robots/starting-fleet.js";
import { counted } from "../../models/io/figure.js";
import { requireWhole, within } from "../../models/io/input-error.js";
import { isModulePath } from "../../models/io/module-path.js";
import { warn } from "../../models/io/warn.js";
import { seeded } from "../../models/math/random.js";
import { sum } from "../../models/math/statistics.js";
import { MAX_ROBOTS } from "../../models/simulation/jobs.js";
import type { SizingRun, SizingSite, SizingTask } from "../../models/sizing/run.js";
import { sizeFleets } from "../../models/sizing/sizing.js";
import { withRunner, type Run } from "../experiment/runner.js";
import { durationSteps, loadDemand, SHIFT_SECONDS, warmUpSteps } from "../shared/demand-input.js";
import type { DemandFlags } from "../shared/demand-options.js";
import { Exit } from "../shared/exit.js";
import { checkOutputs, writeWhole } from "../shared/files.js";
import { loadFloor, type AsBuiltFlags, type LoadedFloor } from "../shared/floor-input.js";
import { sizingJson, type SizingReport } from "./report.js";
import { sizingText } from "./text.js";

interface SizeFlags extends AsBuiltFlags, DemandFlags {
  readonly layouts: readonly string[];
  readonly demand: string;
  readonly robots?: readonly number[];
  readonly traffic?: readonly string[];
  readonly price?: number;
  readonly owners?: readonly string[];
  readonly duration?: number;
  readonly seeds?: number;
  readonly seed?: number;
  readonly workers?: number;
  readonly html?: string;
  readonly json?: boolean;
}

function siteOf(
  layout: string,
  loaded: LoadedFloor,
  flags: SizeFlags,
  seconds: number,
  warmUp: number,
): SizingSite {
  const { floor } = loaded;
  const { layouts, robots = [1], price } = flags;
  const read = (): SizingSite["demand"] =>
    loadDemand(flags.demand, loaded, flags, layout === layouts[0] ? warn : () => undefined);
  const demand = layouts.length > 1 ? within(layout, read) : read();
  const steps = durationSteps(floor, seconds);
  const owners = flags.owners?.map((name) => name.normalize("NFC"));
  within(layout, () => {
    const most = robots[robots.length - 1];
    const { length } = demandParking(floor, demand, most).places;
    // It refuses the fleet, with the count that fits.
    if (length < robots[0]) placedFleet({ floor, demand, owners, robots: robots[0] });
    if (length < most) warn(`${layout}: it holds ${counted(length, "vehicle")}, so no larger fleet is tried`);
  });
  return { floor, demand, steps, warmUp: warmUpSteps(floor, warmUp, steps), owners, price };
}

export async function runSizing(flags: SizeFlags): Promise<number> {
  const { layouts, robots: fleets, traffic: rules = ["auction"], seeds: count = 4, seed = 1, html } = flags;
  const {
    workers = availableParallelism(),
    duration: seconds = SHIFT_SECONDS,
    warmUp = seconds / 10,
  } = flags;
  requireWhole("--seeds", count, 1, 1000);
  requireWhole("--workers", workers, 1, 1024);
  for (const robots of fleets ?? []) requireWhole("--robots", robots, 1, MAX_ROBOTS);
  const seeds = Array.from({ length: count }, (_, i) => seed + i);
  seeds.forEach((it) => seeded(it));
  const ownRules = rules.filter(isModulePath);
  const inputs = [...layouts, flags.demand, flags.vehicles, ...ownRules];
  checkOutputs([html], inputs);
  for (const path of ownRules) await (await import("../../models/mechanism-by-name.js")).loadRule(path);
  const floors: LoadedFloor[] = [];
  for (const layout of layouts) floors.push(await loadFloor(layout, flags));
  const sites = floors.map((loaded, i) => siteOf(layouts[i], loaded, flags, seconds, warmUp));
  const demandPerHour = sum(sites[0].demand.map(({ perHour }) => perHour));

  const threads = { module: "#dist/cli/size/worker.js", workers, workerData: { sites, rules } };
  const ending = await withRunner(threads, (run: Run<SizingTask, SizingRun>) =>
    sizeFleets({ sites, rules, seeds, fleets, workers }, layouts, run),
  );
  if (!("result" in ending)) return ending.exit ?? Exit.undecided;
  const report: SizingReport = {
    demand: flags.demand,
    demandPerHour,
    seconds,
    warmUpSeconds: warmUp,
    seeds,
    layouts: ending.result,
    sites: sites.map(({ demand }, i) => ({ ...floors[i], demand })),
  };
  if (html !== undefined) {
    const page = (await import("./page.js")).sizingPage(report);
    writeWhole(html, inputs, (write) => write(page));
  }
  console.log(flags.json ? JSON.stringify(sizingJson(report)) : sizingText(report));
  return Exit.held;
}
