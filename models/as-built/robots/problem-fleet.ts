// The robots of a problem, which start on given places and share one list of tasks.
import { InputError, requireWhole } from "../../io/input-error.js";
import { MAX_ROBOTS } from "../../simulation/jobs.js";
import { restingSearch } from "../floor/parking.js";
import { requireOwnStarts } from "./own-jobs.js";
import type { FleetSetup, StartingFleet, TaskProblem } from "./robots.js";

export function withProblem({ floor, owners }: FleetSetup, { starts, tasks }: TaskProblem): StartingFleet {
  requireWhole("number of robots", starts.length, 1, MAX_ROBOTS);
  if (tasks.length === 0 || tasks.some(({ length }) => length === 0))
    throw new InputError("tasks: expected at least one, each with at least one place");
  const stations = [...new Set([...tasks.flat(), ...starts])];
  for (const place of stations) requireWhole("place", place, 0, floor.places.length - 1);
  const robots = starts.map((from, i) => ({
    id: i + 1,
    from,
    fleet: 0,
    owner: owners?.at(i % owners.length),
    jobs: [],
    takesRandomJobs: false,
  }));
  requireOwnStarts(floor, robots);
  // As for a jobs file, the places of rest keep the way open to all that the tasks use.
  const { places } = restingSearch(stations.length < 2 ? floor : { ...floor, stations }, 2 * robots.length);
  return { robots, parking: floor.fleets.map(() => places), stations: floor.fleets.map(() => stations) };
}
