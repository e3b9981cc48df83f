// Gives a robot of the trial its ROS node, in the robot's own process.
import type { Job, Network } from "../../models/index.js";
import type { Drive } from "../robots/run-robot.js";
import { Roads } from "../../models/network/roads.js";
import { dockedAt, openRosDrive, topicsIn, type DriveOptions, type Topics } from "./drive.js";
import { Floor, type Spot } from "../floor/floor.js";
import { warn } from "../../models/io/warn.js";

type Surveyed = readonly [number, Partial<Spot>][];

/** Plain data, as it crosses to another process. */
export interface TrialDrive extends Pick<DriveOptions, "ros" | "tuning"> {
  readonly scale?: number;
  readonly cells: Surveyed;
  readonly docks: Surveyed;
}

/** In a namespace of the trial's own, so that no real robot on the same master is addressed. */
export const topicsOf = ({ id }: Job): Topics => topicsIn(`/sparcas_trial/robot${id}`);

export function openDrive(
  job: Job,
  network: Network,
  { ros, tuning, scale, cells, docks }: TrialDrive,
): Promise<Drive> {
  const floor = new Floor(new Roads(network), {
    scale,
    survey: { cells: new Map(cells), docks: new Map(docks) },
  });
  const options = { ros, tuning, topics: topicsOf(job), origin: dockedAt(floor, job.from), simTime: true };
  return openRosDrive(floor, options, warn);
}
