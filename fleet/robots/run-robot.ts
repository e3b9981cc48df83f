import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../../models/io/input-error.js";
import { onAbort, scoped } from "../../models/io/scope.js";
import type { Job } from "../../models/network/job.js";
import type { Breakdown } from "../../models/simulation/breakdowns.js";
import { policyOf } from "../../models/simulation/driving.js";
import { robotFor } from "../../models/simulation/run-lifecycle.js";
import { setUpLive, type Simulation } from "../../models/simulation/setup.js";
import { canonical } from "../accounting/entries.js";
import { host, type Connection } from "../mqtt/host.js";
import { digestOf, idOf, MAX_OWNER, robotName } from "../mqtt/wire.js";
import { readState, StateFile, type StateOptions } from "../storage/state-file.js";
import type { Order } from "./move.js";
import { RobotMachine, type RobotPort, type RobotRules } from "./robot-machine.js";
import { RobotState, newRobotState } from "./robot-state.js";
import { Refusal } from "./service-requests.js";
import type { Measurements } from "./measurements.js";

/** What turns a robot's moves into motion. */
export interface Drive {
  /** Resolves on arrival. After a restart the last order may come again, with the robot under way or there. */
  go(order: Order): Promise<void>;
  /** Stops the robot at once and for good. */
  halt(): void;
  close(): Promise<void> | void;
}

export interface RobotOptions extends StateOptions {
  readonly job: Job;
  readonly breakdowns?: readonly Breakdown[];
  /** By default a robot arrives at once. */
  readonly openDrive?: () => Promise<Drive>;
}

/** What a robot drives by, and the digest of the part that the whole fleet must share. */
export type FleetRules = RobotRules & { readonly digest: string };

export function fleetRules(simulation: Omit<Simulation, "jobs">): FleetRules {
  const site = setUpLive(simulation);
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

const STATE_FORMAT = "sparcas-robot-state";

/** The first of these robots, or of all in the folder, that has a trip to go on with, and the digest of its rules. */
export function unfinishedIn(
  folder: string,
  ids?: readonly number[],
): { path: string; digest: string } | undefined {
  try {
    for (const id of ids ?? readdirSync(folder).flatMap((name) => idOf(basename(name, ".jsonl")) ?? [])) {
      const path = robotFile(folder, id);
      const old = readState(path, STATE_FORMAT, RobotState);
      if (old && !old.isEnded && !old.isRefused) return { path, digest: old.rules };
    }
  } catch {
    // No such folder, or no state. The robot whose file it is will say why.
  }
  return undefined;
}

function recall(
  file: StateFile<RobotState>,
  rules: FleetRules,
  { job, breakdowns = [] }: RobotOptions,
): RobotState {
  const old = file.read();
  const fresh = newRobotState(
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

/** Keeps the times of the longest auction in `longest`. */
function timing(longest: { computing: number; elapsed: number }): RobotPort["onAuction"] {
  const times = { bid: 0, heard: 0, decided: 0 };
  return (moment) => {
    times[moment] = performance.now();
    longest.computing = Math.max(longest.computing, times.decided - times.heard);
    longest.elapsed = Math.max(longest.elapsed, times.decided - times.bid);
  };
}

/** Runs a robot, from its state file if it has one, until it has left the fleet or the signal ends it. */
export const runRobot = (
  rules: FleetRules,
  options: RobotOptions,
  connection: Connection,
): Promise<{ state: RobotState; measured: Measurements }> =>
  scoped(async (own) => {
    const { job, folder, flush, openDrive } = options;
    const drive = openDrive && own(await openDrive());
    // The drive halts first, since disconnecting from the broker can be slow.
    onAbort(own, connection.signal, () => drive?.halt());
    checkOwner(job);
    const file = own(new StateFile(robotFile(folder, job.id), STATE_FORMAT, RobotState, flush));
    let state = recall(file, rules, options);
    const [since, longest] = [state.t, { computing: 0, elapsed: 0 }];
    const { counts } = await host(robotName(job.id), connection, (port, _, act) => {
      const fail = (error: Error): void =>
        act(() => {
          throw error;
        });
      const go = (order: Order, onArrival: () => void): void =>
        drive ? void drive.go(order).then(() => act(onArrival), fail) : onArrival();
      const save = (next: RobotState): void => file.write((state = next));
      return new RobotMachine(rules, { ...port, save, drive: go, onAuction: timing(longest) }, state);
    }).catch((error: unknown) => {
      if (error instanceof Refusal && state.stage === "joining") file.write({ ...state, isRefused: true });
      throw error;
    });
    return { state, measured: { ...counts, ...longest, steps: state.t - since } };
  });
