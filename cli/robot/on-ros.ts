import type { Job, Simulation } from "../../models/index.js";
import { InputError } from "../../models/io/input-error.js";
import { dockedAt, openRosDrive, topicsIn, type RosDrive } from "../../fleet/ros/drive.js";
import { findRos } from "../../fleet/ros/installation.js";
import { tuningFor } from "../../fleet/ros/steering.js";
import { rosterOf } from "../../fleet/floor/roster.js";
import type { Exit } from "../shared/exit.js";
import { driveRobots, type RobotFlags } from "./robot.js";
import { loadFloorOptions } from "../shared/roster-input.js";
import { warn } from "../../models/io/warn.js";
import type { RosRobotFlags } from "../ros/options.js";

/** `sparcas robot --ros`. */
export async function driveOnRos(flags: RobotFlags & RosRobotFlags): Promise<Exit> {
  // A robot that has been lifted off only takes its leave, and its wheels must not turn.
  if (flags.lift) return driveRobots(flags);
  if (flags.id?.length !== 1) throw new InputError("--ros drives one robot, so it needs one --id");
  const topics = topicsIn(flags.namespace ?? process.env.ROS_NAMESPACE ?? "/", flags.cmdVel, flags.odom);

  const open = async (job: Job, simulation: Simulation): Promise<RosDrive> => {
    const jobs = flags.from === undefined ? simulation.jobs : [job];
    const { floor, narrowest } = rosterOf(
      { ...simulation, jobs },
      loadFloorOptions(simulation.network, flags),
    );
    const tuning = tuningFor(narrowest?.metres ?? floor.stride, flags);
    const origin = flags.odomOrigin ?? dockedAt(floor, job.from);
    const drive = await openRosDrive(
      floor,
      { ros: await findRos(flags.master), topics, origin, tuning },
      warn,
    );
    // Taking leave of the broker can be slow, and the wheels must not wait for it.
    for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => drive.halt());
    return drive;
  };
  try {
    return await driveRobots(flags, open);
  } finally {
    // rosnodejs goes on calling a publisher that was killed, which would keep the process alive.
    setTimeout(() => process.exit(), 500).unref();
  }
}
