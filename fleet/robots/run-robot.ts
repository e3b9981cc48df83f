import { join } from "node:path";
import type { Breakdown } from "../../models/simulation/breakdowns.js";
import { robotFor } from "../../models/simulation/run-lifecycle.js";
import { policyOf } from "../../models/simulation/driving.js";
import { InputError } from "../../models/io/input-error.js";
import type { Job } from "../../models/simulation/jobs.js";
import { setUp, type Simulation } from "../../models/simulation/simulate.js";
import { canonical } from "../accounting/entries.js";
import { host, type Connection } from "../mqtt/host.js";
import { Refusal } from "./service-requests.js";
import type { Link } from "../mqtt/link.js";
import { Memory, newMemory } from "./robot-state.js";
import type { Order } from "./move.js";
import { Pilot, type PilotPort, type PilotRules } from "./robot-machine.js";
import { StateFile, type Keeping } from "../storage/state-file.js";
import { digestOf, MAX_OWNER, robotName } from "../mqtt/wire.js";

/** What turns a robot's moves into motion. */
export interface Drive {
  /** Resolves on arrival. After a restart the last order may come again, with the robot under way or there. */
  go(order: Order): Promise<void>;
  close?(): Promise<void> | void;
}

/** How long one auction took one of its bidders, in milliseconds. */
export interface AuctionTime {
  readonly t: number;
  readonly ring: number;
  /** From having every bid to having the outcome. */
  readonly computing: number;
  /** From reporting its bid to having the outcome, so with the messages and the wait for the others. */
  readonly elapsed: number;
}

export interface RobotOptions extends Keeping {
  readonly job: Job;
  readonly breakdowns?: readonly Breakdown[];
  /** By default a robot arrives at once. */
  readonly drive?: Drive;
  readonly onAuction?: (time: AuctionTime) => void;
}

/** What a robot drives by, and the digest of the part that the whole fleet must share. */
export type FleetRules = PilotRules & { readonly digest: string };

export function fleetRules(simulation: Omit<Simulation, "jobs">): FleetRules {
  const site = setUp(simulation);
  const policy = policyOf(site.mechanism, simulation.metering);
  const { rings, lanes } = simulation.network;
  const map = [rings, lanes.map(({ from, cells, to }) => [from, cells, to])];
  const digest = digestOf(JSON.stringify([map, site.mechanism.name, policy.guard, policy.metering]));
  return { ...site, policy, digest, stays: simulation.steps !== undefined };
}

export function checkOwner({ id, owner = "" }: Job): void {
  if (owner.length > MAX_OWNER)
    throw new InputError(`robot ${id}: on a live run, an owner's name has at most ${MAX_OWNER} characters`);
}

export const robotFile = (folder: string, id: number): string => join(folder, `${robotName(id)}.jsonl`);

function recall(file: StateFile<Memory>, rules: FleetRules, { job, breakdowns = [] }: RobotOptions): Memory {
  const old = file.read();
  const fresh = newMemory(
    robotFor(rules, job),
    Math.max(Date.now(), (old?.life ?? 0) + 1),
    rules.digest,
    breakdowns,
  );
  if (!old && rules.isLifted)
    throw new InputError(`--lift needs the robot's state, and there is no ${file.path}`);
  if (!old) return fresh;
  // The recorder has set the ends and the start of any trip after the first.
  const trip =
    old.trip === job.id ? job : { ...job, from: old.job.from, to: old.job.to, start: old.job.start };
  if (old.rules === rules.digest && canonical(trip) === canonical(old.job))
    return { ...old, isRefused: undefined };
  if (old.isEnded || old.isRefused) return fresh;
  throw new InputError(
    `${file.path}: it holds an unfinished trip with another job, map, mechanism or metering`,
  );
}

function timing(onAuction: RobotOptions["onAuction"]): PilotPort["onAuction"] {
  const times = { bid: 0, heard: 0, decided: 0 };
  return (moment, t, ring) => {
    const now = (times[moment] = performance.now());
    if (moment === "decided")
      onAuction?.({ t, ring, computing: now - times.heard, elapsed: now - times.bid });
  };
}

/** Runs a robot, from its state file if it has one, until it has left the fleet or the signal ends it. `counts` are from step `since` on. */
export async function runRobot(
  rules: FleetRules,
  options: RobotOptions,
  connection: Connection,
): Promise<{ memory: Memory; counts: Link["counts"]; since: number }> {
  const { job, folder, flush, drive } = options;
  checkOwner(job);
  const file = new StateFile(robotFile(folder, job.id), "sparcas-robot-state", Memory, flush);
  try {
    let memory = recall(file, rules, options);
    const since = memory.t;
    const counts = await host(robotName(job.id), connection, (port, act) => {
      const go = (order: Order, onArrival: () => void): void => {
        if (!drive) return onArrival();
        drive.go(order).then(
          () => act(onArrival),
          (error: Error) =>
            act(() => {
              throw error;
            }),
        );
      };
      const save = (next: Memory): void => file.write((memory = next));
      return new Pilot(rules, { ...port, save, drive: go, onAuction: timing(options.onAuction) }, memory);
    }).catch((error: unknown) => {
      if (error instanceof Refusal && memory.stage === "joining") file.write({ ...memory, isRefused: true });
      throw error;
    });
    return { memory, counts, since };
  } finally {
    file.close();
  }
}
