import { InputError } from "../../../models/io/input-error.js";
import type { Breakdown } from "../../../models/simulation/breakdowns.js";
import { paceOf, type Body } from "../bodies.js";
import type { Deployment } from "./deployment.js";
import { SiteMap } from "./site-map.js";

/** A virtual AGV on each vehicle's start. A breakdown is a silence, and its steps are the metres that the fastest could drive. */
export function virtualFleet(
  { site, vehicles }: Pick<Deployment, "site" | "vehicles">,
  fastest: number,
  breakdowns: readonly Breakdown[] = [],
): Body[] {
  for (const { robot, lift } of breakdowns) {
    if (lift)
      throw new InputError(
        `breakdown of robot ${robot}: only the operator's remove takes a vehicle off the floor`,
      );
    if (!vehicles.some(({ id }) => id === robot))
      throw new InputError(`--breakdown: there is no robot ${robot}`);
  }
  const map = new SiteMap(site);
  return vehicles.map(({ id, agv, from }) => {
    if (from === undefined) throw new InputError(`robot ${id} has no job and no parking place to start on`);
    const { mapId, ...position } = map.position(from);
    const silences = breakdowns
      .filter(({ robot }) => robot === id)
      .map(({ at, steps }) => ({ from: (1000 * at) / fastest, to: (1000 * (at + steps)) / fastest }));
    return { robot: id, agv, mapId, position, silences, ...paceOf(id, fastest, 1) };
  });
}
