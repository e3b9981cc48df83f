// One process of `sparcas live`: the clock, the accountant, or some robots.
import type { Job, Network, Simulation } from "../../models/index.js";
import { serveParent } from "../../fleet/launch/children.js";
import type { Connection } from "../../fleet/mqtt/host.js";
import type { AccountantOptions } from "../../fleet/accounting/run-accountant.js";
import type { ClockOptions } from "../../fleet/robots/run-clock.js";
import type { Drive } from "../../fleet/robots/run-robot.js";
import type { Tally } from "../../fleet/robots/tally.js";

/** A module whose `openDrive(job, network, options)` gives each robot its drive, in the robot's own process. */
export interface Driver {
  /** Its URL. */
  readonly module: string;
  /** Plain JSON data. */
  readonly options?: unknown;
}

type OpenDrive = (job: Job, network: Network, options: unknown) => Promise<Drive>;

interface Robots extends Omit<Simulation, "mechanism" | "onStep" | "onAuction"> {
  readonly role: "robots";
  /** A name or a file. */
  readonly mechanism: string;
  readonly folder: string;
  readonly driver?: Driver;
}

export type Task = { readonly connection: Omit<Connection, "warn" | "signal"> } & (
  Robots | ({ readonly role: "clock" } & ClockOptions) | ({ readonly role: "accountant" } & AccountantOptions)
);

async function driveRobots(task: Robots, connection: Connection): Promise<Tally[]> {
  const { fleetRules, runRobot } = await import("../../fleet/robots/run-robot.js");
  const { jobs, network, breakdowns, folder, driver } = task;
  const mechanism = await (await import("../../models/mechanism-by-name.js")).loadMechanism(task.mechanism);
  const rules = fleetRules({ ...task, mechanism });
  const openDrive = driver && ((await import(driver.module)) as { openDrive: OpenDrive }).openDrive;
  // The clock says whom the fleet waits for, so the others need not all say that they wait for the clock.
  const { THE_CLOCK } = await import("../../fleet/robots/service-requests.js");
  const warn = (text: string): void =>
    void (text.includes(`waiting for ${THE_CLOCK}`) || connection.warn(text));
  return Promise.all(
    jobs.map(async (job) => {
      const drive = await openDrive?.(job, network, driver?.options);
      const longest = { computing: 0, elapsed: 0 };
      const onAuction = ({ computing, elapsed }: typeof longest): void => {
        longest.computing = Math.max(longest.computing, computing);
        longest.elapsed = Math.max(longest.elapsed, elapsed);
      };
      try {
        // A power cut would end the whole demonstration, so the state need only outlive a kill.
        const options = { job, breakdowns, folder, flush: false, drive, onAuction };
        const { memory, counts, since } = await runRobot(rules, options, { ...connection, warn });
        return { ...counts, ...longest, steps: memory.t - since };
      } finally {
        await drive?.close?.();
      }
    }),
  );
}

serveParent(async (task: Task, signal, warn) => {
  const connection = { ...task.connection, signal, warn };
  if (task.role === "robots") return driveRobots(task, connection);
  if (task.role === "clock")
    await (await import("../../fleet/robots/run-clock.js")).runClock(task, connection);
  else await (await import("../../fleet/accounting/run-accountant.js")).runAccountant(task, connection);
  return undefined;
});
