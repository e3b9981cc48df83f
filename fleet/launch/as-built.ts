// A run in which one manager drives virtual AGVs on a site as built, and this process watches their reports.
import { join } from "node:path";
import * as Schema from "effect/Schema";
import { stepSeconds } from "../../models/as-built/floor/time.js";
import { decoder, parseJson } from "../../models/io/decode.js";
import { whenAborted } from "../../models/io/scope.js";
import type { Breakdown } from "../../models/simulation/breakdowns.js";
import { siteTopics, Whole } from "../mqtt/wire.js";
import type { Deployment } from "../vda5050/as-built/deployment.js";
import type { ManagerResult } from "../vda5050/as-built/run-manager.js";
import { STATUS_TOPIC } from "../vda5050/as-built/status.js";
import { virtualFleet } from "../vda5050/as-built/virtual-fleet.js";
import { ClashMonitor } from "../vda5050/clash-monitor.js";
import { launch } from "./launch.js";
import { agvRoles, retryFor, type ManagersOptions } from "./managers.js";
import { watchVehicles } from "./watch-vehicles.js";

export interface AsBuiltOptions extends ManagersOptions {
  readonly trace: string;
  /** How many times faster than real time the site runs. */
  readonly timeLapse: number;
  readonly breakdown?: readonly Breakdown[];
  /** The manager is killed when so many jobs are done, and started again. */
  readonly killManager?: readonly number[];
}

const decodeStatus = decoder(Schema.Struct({ step: Whole, arrived: Whole }), "ignore");

/** The result is missing if the run was interrupted, or stood still for too long. */
export function launchAsBuilt(
  untimed: Omit<Deployment, "step" | "silence" | "retry">,
  options: AsBuiltOptions,
): Promise<{ monitor: ClashMonitor; arrived: number; result?: ManagerResult }> {
  const { site, vehicles, random } = untimed;
  const { timeLapse, retry = retryFor(options, vehicles.length), trace, folder } = options;
  const bodies = virtualFleet(untimed, options.breakdown, timeLapse);
  const lengths = site.floor.edges.map(({ length }) => length).sort((a, b) => a - b);
  const slowest = Math.min(...bodies.map(({ speed }) => speed));
  const silence = options.silence
    ? 1000 * options.silence
    : retry + (3000 * lengths[lengths.length >> 1]) / slowest;
  const total =
    random?.count ?? (random ? vehicles.length : vehicles.reduce((sum, { jobs }) => sum + jobs.length, 0));
  let kills = options.killManager ?? [];
  return launch({}, { ...options, retry }, async ({ connection, start, advance, kill }, own) => {
    const dialect = options.dialectAt(connection.site);
    const seen = { monitor: new ClashMonitor(), arrived: 0 };
    let step = 0;
    const onStatus = (text: string): void => {
      ({ arrived: seen.arrived, step } = decodeStatus(parseJson(text)));
      if (kills.some((count) => count <= seen.arrived)) kill("manager");
      kills = kills.filter((count) => count > seen.arrived);
    };
    const onMove = (): void =>
      random?.steps === undefined
        ? advance("jobs", seen.arrived, total)
        : advance("steps", step, random.steps);
    const more = new Map([[siteTopics(connection.site).full(STATUS_TOPIC), onStatus]]);
    const ready = watchVehicles(own, connection, dialect, bodies, { monitor: seen.monitor, onMove, more });
    const ended = whenAborted(own, options.ending.signal);
    if (!(await Promise.race([ready.then(() => true), ended]))) return seen;
    const deployment = {
      ...untimed,
      dialect,
      step: (1000 * stepSeconds(site.floor)) / timeLapse,
      silence,
      retry,
      trace,
    };
    const [manager] = start<ManagerResult>([
      ["manager", { asBuilt: { deployment, journal: join(folder, "journal.jsonl") } }],
      ...agvRoles(bodies, dialect, options),
    ]);
    const result = (await Promise.race([manager, ended])) ?? undefined;
    return { ...seen, result };
  });
}
