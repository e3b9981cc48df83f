// Which robots there are and where they start, for the simulator and the manager alike.
import { InputError } from "../../io/input-error.js";
import { withDemand } from "./demand-fleet.js";
import { withOwnJobs } from "./own-jobs.js";
import { withProblem } from "./problem-fleet.js";
import { withRandomJobs } from "./random-jobs.js";
import {
  robotsLabel,
  type FleetSetup,
  type FleetUse,
  type ListedRobot,
  type StartingFleet,
  type StartingRobot,
} from "./robots.js";

function fleetOf(setup: FleetSetup, use: FleetUse): StartingFleet<ListedRobot> {
  const { robots, jobs, owners, demand, problem } = setup;
  if (owners?.includes("")) throw new InputError("owners: expected a name for each");
  if (jobs && owners) throw new InputError("owners: these are for random jobs; a list of jobs names its own");
  if (jobs && robots !== undefined)
    throw new InputError("expected a number of robots or their jobs, not both");
  if (jobs && demand) throw new InputError("expected a demand or a list of jobs, not both");
  if (owners && setup.floor.vehicles?.some(({ owner }) => owner !== undefined))
    throw new InputError("owners: the vehicles file names its own");
  if (problem && (robots ?? jobs ?? demand) !== undefined)
    throw new InputError("expected a problem alone, with no robots, jobs or demand");
  if (problem) return withProblem(setup, problem);
  if (demand) return withDemand(setup, demand);
  return jobs ? withOwnJobs(setup, jobs, use) : withRandomJobs(setup, use);
}

/**
 * The fleet of a manager. A vehicle for which no parking place is left has no `from`, and joins where it reports.
 * @throws InputError if the files disagree, or the robots with jobs do not fit on the floor.
 */
export const managedFleet = (setup: FleetSetup, isResumed = false): StartingFleet<ListedRobot> =>
  fleetOf(setup, isResumed ? "resumed manager" : "manager");

const hasStart = (robot: ListedRobot): robot is StartingRobot => robot.from !== undefined;

/** @throws InputError if the files disagree, or the robots do not fit on the floor. */
export function placedFleet(setup: FleetSetup): StartingFleet {
  const fleet = fleetOf(setup, "simulator");
  const { robots } = fleet;
  if (robots.every(hasStart)) return { ...fleet, robots };
  throw new InputError(
    `no parking place is left for ${robotsLabel(robots.filter((it) => !hasStart(it)))} of the vehicles file; give each a home or a row in --jobs, or take it out of the file`,
  );
}
