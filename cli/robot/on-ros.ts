import { existsSync, rmSync } from "node:fs";
import { rosterOf } from "../../fleet/floor/roster.js";
import { robotFile, type Drive } from "../../fleet/robots/run-robot.js";
import { dockedAt, openRosDrive, topicsIn } from "../../fleet/ros/drive.js";
import { findRos } from "../../fleet/ros/installation.js";
import { keptOrigin, originFile } from "../../fleet/ros/origin.js";
import { tuningFor } from "../../fleet/ros/steering.js";
import type { Job, Simulation } from "../../models/index.js";
import { InputError } from "../../models/io/input-error.js";
import { warn } from "../../models/io/warn.js";
import type { RosRobotFlags } from "../ros/options.js";
import type { Exit } from "../shared/exit.js";
import { loadFloorOptions } from "../shared/roster-input.js";
import { driveRobots, type RobotFlags } from "./robot.js";

/** `sparcas robot --ros`. */
export async function driveOnRos(flags: RobotFlags & RosRobotFlags): Promise<Exit> {
  // A robot that has been lifted off only tells the fleet that it leaves, so it gets no drive.
  if (flags.lift) return driveRobots(flags);
  if (flags.id?.length !== 1) throw new InputError("--ros drives one robot, so it needs one --id");
  const topics = topicsIn(flags.namespace ?? process.env.ROS_NAMESPACE ?? "/", flags.cmdVel, flags.odom);

  const open = async (job: Job, simulation: Simulation): Promise<Drive> => {
    const jobs = flags.from === undefined ? simulation.jobs : [job];
    const { floor, narrowest } = rosterOf(
      { ...simulation, jobs },
      loadFloorOptions(simulation.network, flags),
    );
    const tuning = tuningFor(narrowest?.metres ?? floor.stride, flags);
    const ros = await findRos(flags.master);
    const origin = keptOrigin(flags.state, job.id, dockedAt(floor, job.from), flags.odomOrigin);
    return openRosDrive(floor, { ros, topics, origin, tuning }, warn);
  };
  try {
    return await driveRobots(flags, open);
  } finally {
    const [id] = flags.id;
    if (!existsSync(robotFile(flags.state, id))) rmSync(originFile(flags.state, id), { force: true });
    // rosnodejs goes on calling a publisher that was killed, which would keep the process alive.
    setTimeout(() => process.exit(), 500).unref();
  }
}
