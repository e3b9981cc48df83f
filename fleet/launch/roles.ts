// One process of a run on one machine. Each role loads only its own code.
import type { Simulation } from "../../models/simulation/setup.js";
import type { AccountantOptions } from "../accounting/run-accountant.js";
import type { RosterOptions } from "../floor/roster.js";
import type { Connection } from "../mqtt/host.js";
import type { ClockOptions } from "../robots/run-clock.js";
import type { Measurements } from "../robots/measurements.js";
import type { StandInOptions } from "../ros/stand-in.js";
import type { TrialDrive } from "../ros/trial-robot.js";
import type { Deployment } from "../vda5050/as-built/deployment.js";
import type { Body } from "../vda5050/bodies.js";
import type { Dialect } from "../vda5050/dialect.js";
import type { Assignment } from "../vda5050/role.js";
import { serveParent } from "./children.js";

/** Messages between processes carry no functions, so a mechanism goes by its name or its file. */
type SentSimulation = Omit<Simulation, "mechanism"> & { readonly mechanism: string };

interface Robots {
  readonly simulation: SentSimulation;
  readonly folder: string;
  readonly drive?: TrialDrive;
}

interface Manager extends Omit<Assignment, "roster"> {
  readonly simulation: SentSimulation;
  readonly options: RosterOptions;
  readonly journal: string;
}

export type Role =
  | { readonly clock: ClockOptions }
  | { readonly accountant: AccountantOptions }
  | { readonly robots: Robots }
  | { readonly manager: Manager }
  | { readonly asBuilt: { readonly deployment: Deployment; readonly journal: string } }
  | {
      readonly agvs: { readonly bodies: readonly Body[]; readonly dialect: Dialect; readonly folder: string };
    };

type Message = { standIn: StandInOptions } | (Role & { connection: Omit<Connection, "warn" | "signal"> });

const revive = async (simulation: SentSimulation): Promise<Simulation> => ({
  ...simulation,
  mechanism: await (await import("../../models/mechanism-by-name.js")).loadMechanism(simulation.mechanism),
});

async function driveRobots(
  { simulation, folder, drive }: Robots,
  connection: Connection,
): Promise<Measurements[]> {
  const { fleetRules, runRobot } = await import("../robots/run-robot.js");
  const { jobs, network, breakdowns } = simulation;
  const rules = fleetRules(await revive(simulation));
  const ros = drive && (await import("../ros/trial-robot.js"));
  // Only the clock warns of whom the fleet waits for. Otherwise every robot would warn that it waits for the clock.
  const { THE_CLOCK } = await import("../robots/service-requests.js");
  const warn = (text: string): void =>
    void (text.includes(`waiting for ${THE_CLOCK}`) || connection.warn(text));
  return Promise.all(
    jobs.map(async (job) => {
      const openDrive = ros && (() => ros.openTrialDrive(job, network, drive));
      // A power cut would end the whole run, so the state need only outlive a kill.
      const options = { job, breakdowns, folder, flush: false, openDrive };
      return (await runRobot(rules, options, { ...connection, warn })).measured;
    }),
  );
}

async function manage(
  { simulation, options, journal, ...share }: Manager,
  connection: Connection,
): Promise<unknown> {
  const roster = (await import("../floor/roster.js")).rosterOf(await revive(simulation), options);
  return (await import("../vda5050/run-role.js")).runManager({ roster, ...share }, journal, connection);
}

serveParent(async (role: Message, signal, warn) => {
  // The stand-in's only warning is that it is ready.
  if ("standIn" in role)
    return (await import("../ros/stand-in.js")).runStandIn(role.standIn, signal, () => warn("ready"));
  const connection = { ...role.connection, signal, warn };
  if ("robots" in role) return driveRobots(role.robots, connection);
  if ("manager" in role) return manage(role.manager, connection);
  if ("asBuilt" in role) {
    const { runAsBuilt } = await import("../vda5050/as-built/run-manager.js");
    return runAsBuilt(role.asBuilt.deployment, role.asBuilt.journal, connection);
  }
  if ("clock" in role)
    return void (await (await import("../robots/run-clock.js")).runClock(role.clock, connection));
  if ("accountant" in role)
    return (await import("../accounting/run-accountant.js")).runAccountant(role.accountant, connection);
  const { runAgv } = await import("../vda5050/virtual.js");
  const { bodies, dialect, folder } = role.agvs;
  return Promise.all(bodies.map((body) => runAgv(body, dialect, connection, folder)));
});
