// Gives a robot of the trial its ROS node, in the robot's own process.
import type { Job, Network } from "../../models/index.js";
import { warn } from "../../models/io/warn.js";
import { Roads } from "../../models/network/roads.js";
import { Floor, type FloorOptions } from "../floor/floor.js";
import type { Drive } from "../robots/run-robot.js";
import { dockedAt, openRosDrive, topicsIn, type DriveOptions, type Topics } from "./drive.js";

/** Plain data, as it crosses to another process. */
export interface TrialDrive extends Pick<DriveOptions, "ros" | "tuning"> {
  readonly floor: FloorOptions;
}

/** In a namespace of the trial's own, so that no real robot on the same master is addressed. */
export const topicsOf = ({ id }: Job): Topics => topicsIn(`/sparcas_trial/robot${id}`);

export function openTrialDrive(job: Job, network: Network, trial: TrialDrive): Promise<Drive> {
  const floor = new Floor(new Roads(network), trial.floor);
  const origin = dockedAt(floor, job.from);
  return openRosDrive(floor, { ...trial, topics: topicsOf(job), origin, simTime: true }, warn);
}
