// The simulator's docks hold any number of robots. A real one holds one vehicle.
import { InputError } from "../../models/io/input-error.js";
import type { Job } from "../../models/network/job.js";
import { placeName } from "../../models/network/network.js";
import { componentsOf } from "../../models/network/components.js";
import { seeded } from "../../models/math/random.js";
import type { Simulation, Site } from "../../models/simulation/setup.js";
import { run } from "../../models/simulation/simulate.js";
import { Neighbourhood, type Floor } from "./floor.js";

/** Refuses jobs that share a dock, unless one vehicle has left it at an earlier step than the other comes. */
export function requireOwnDocks(site: Site, simulation: Simulation, floor: Floor): void {
  const { jobs, network, breakdowns, metering } = simulation;
  const dockText = (a: number, b: number): string =>
    `dock ${placeName(network, a)}${a === b ? "" : `, which is the same place as ${placeName(network, b)}`}`;
  const [starts] = (["from", "to"] as const).map((end) => {
    const taken = new Neighbourhood<Job>(floor.clearance);
    for (const job of jobs) {
      const other = taken.near(floor.dock(job[end])).at(0);
      if (other)
        throw new InputError(
          `robots ${other.id} and ${job.id} would both ${end === "from" ? "start" : "end"} on ${dockText(other[end], job[end])}; a dock holds one vehicle`,
        );
      taken.add(floor.dock(job[end]), job);
    }
    return taken;
  });

  const relays = jobs.flatMap((comer) => starts.near(floor.dock(comer.to)).map((goer) => ({ comer, goer })));
  // A vehicle that ends where it starts could be sent back onto the road by a late copy of its first order.
  for (const { comer } of relays.filter(({ comer, goer }) => comer === goer))
    throw new InputError(`robot ${comer.id} would end where it starts, on ${dockText(comer.from, comer.to)}`);
  if (relays.length === 0) return;

  const trips = new Map(run(site, { jobs, breakdowns, metering }).trips.map((trip) => [trip.key, trip]));
  for (const { comer, goer } of relays) {
    const docksAt = (trips.get(comer.id)?.arrivedAt ?? Infinity) + 1;
    const leavesAt = (goer.start ?? 0) + (trips.get(goer.id)?.dockWait ?? 0) + 1;
    if (leavesAt >= docksAt)
      throw new InputError(
        `robot ${comer.id} would end at step ${docksAt} on ${dockText(comer.to, goer.from)}, before robot ${goer.id} has left it; a dock holds one vehicle`,
      );
  }
}

/** Random jobs, with each dock that an earlier job uses drawn again. */
export function withOwnDocks(jobs: readonly Job[], floor: Floor, seed = 1): Job[] {
  const random = seeded(seeded(seed)(2 ** 32));
  const taken = new Neighbourhood<true>(floor.clearance);
  const spare = componentsOf(floor.roads.network).largest.map(({ cell }) => cell);
  const claim = (wish: number): number => {
    for (let cell = wish; ; [cell] = spare.splice(random(spare.length), 1)) {
      // No other docks are drawn, since a journal's fingerprint covers the jobs.
      const spot = floor.dockBeside(cell);
      if (spot && taken.near(spot).length === 0) {
        taken.add(spot, true);
        return cell;
      }
      if (spare.length === 0)
        throw new InputError(
          `robots: the site has too few docks to give ${jobs.length} vehicles two each; use fewer, or a jobs file`,
        );
    }
  };
  return jobs.map((job) => ({ ...job, from: claim(job.from), to: claim(job.to) }));
}
