// A run in which managers hold the auctions for virtual AGVs, and this process watches the vehicles' reports.
import { join } from "node:path";
import { requireWhole } from "../../models/io/input-error.js";
import { whenAborted } from "../../models/io/scope.js";
import type { LoadedRoster } from "../floor/roster.js";
import { bodiesOf, type Body } from "../vda5050/bodies.js";
import { ClashMonitor } from "../vda5050/clash-monitor.js";
import type { RingOutcome } from "../vda5050/manager-sync.js";
import type { Dialect } from "../vda5050/dialect.js";
import { shareRings } from "../vda5050/ring-set.js";
import type { State } from "../vda5050/state.js";
import { dealt, launch, type LaunchOptions } from "./launch.js";
import type { Role } from "./roles.js";
import { watchVehicles } from "./watch-vehicles.js";

export interface ManagersOptions extends LaunchOptions {
  readonly managers?: number;
  readonly speed?: number;
  /** In seconds. */
  readonly silence?: number;
  /** Given the run's site. */
  readonly dialectAt: (site: string) => Dialect;
}

const MOST_MANAGERS = 16;
const CELLS_A_SECOND = 30;

export const retryFor = ({ drop }: ManagersOptions, vehicles: number): number =>
  (drop ? 20 : 250) + 2 * vehicles;

export const agvRoles = (
  bodies: readonly Body[],
  dialect: Dialect,
  { folder, processes = 2 }: ManagersOptions,
): [string, Role][] =>
  dealt(bodies, processes).map((bodies, part) => [`agvs-${part + 1}`, { agvs: { bodies, dialect, folder } }]);

/** The outcomes are missing if the run was interrupted, or stood still for too long. */
export function launchManagers(
  { roster, options: rosterOptions }: LoadedRoster,
  options: ManagersOptions,
): Promise<{ monitor: ClashMonitor; home: ReadonlySet<number>; outcomes?: RingOutcome[] }> {
  const { vehicles, floor } = roster;
  const {
    retry = retryFor(options, vehicles.length),
    managers = 1,
    speed = CELLS_A_SECOND * floor.stride,
  } = options;
  const simulation = { ...roster.simulation, mechanism: options.mechanism };
  const ringCount = simulation.network.rings.length;
  requireWhole("--managers", managers, 1, Math.min(MOST_MANAGERS, ringCount));
  const bodies = bodiesOf(roster, speed);
  // The slowest vehicle takes three times as long for a move as the fastest.
  const silence = options.silence ? 1000 * options.silence : retry + (3000 * floor.stride) / speed;
  const goals = new Map(vehicles.map(({ job, path }) => [job.id, path.at(-1)?.nodeId]));
  return launch(roster.simulation, { ...options, retry }, async ({ connection, start, advance }, own) => {
    const dialect = options.dialectAt(connection.site);
    const roles = shareRings(ringCount, managers).map((rings): [string, Role] => {
      const [first] = rings;
      const journal = join(options.folder, `journal-${first}.jsonl`);
      return [
        `manager-${first}`,
        { manager: { simulation, options: rosterOptions, rings, dialect, silence, journal } },
      ];
    });
    const [monitor, home] = [new ClashMonitor(), new Set<number>()];
    const onMove = (robot: number, { lastNodeId }: State): void => {
      if (lastNodeId === goals.get(robot)) home.add(robot);
      advance("vehicles home", home.size, vehicles.length);
    };
    const ready = watchVehicles(own, connection, dialect, bodies, { monitor, onMove });
    const ended = whenAborted(own, options.ending.signal);
    if (!(await Promise.race([ready.then(() => true), ended]))) return { monitor, home };
    const started = start<RingOutcome[]>([...roles, ...agvRoles(bodies, dialect, options)]);
    const results = await Promise.race([Promise.all(started.slice(0, managers)), ended]);
    return { monitor, home, outcomes: results?.[0] };
  });
}
