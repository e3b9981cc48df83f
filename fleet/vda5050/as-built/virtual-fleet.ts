import { stepSeconds } from "../../../models/as-built/floor/time.js";
import { InputError } from "../../../models/io/input-error.js";
import type { Breakdown } from "../../../models/simulation/breakdowns.js";
import type { Body } from "../bodies.js";
import type { Deployment } from "./deployment.js";
import { SiteMap } from "./site-map.js";

/** A virtual AGV arrives only on a tick. With this many to a step, that costs it little time. */
const TICKS_IN_A_STEP = 20;
const MOST_TICKS = 200;

/**
 * A virtual AGV on each vehicle's start, which drives at the speed that the manager expects. A breakdown is a silence.
 * @param timeLapse How many times faster than real time the site runs.
 */
export function virtualFleet(
  { site, vehicles }: Pick<Deployment, "site" | "vehicles">,
  breakdowns: readonly Breakdown[] = [],
  timeLapse = 1,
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
  const step = stepSeconds(site.floor) / timeLapse;
  const tickRate = Math.max(5, Math.min(MOST_TICKS, TICKS_IN_A_STEP / step));
  return vehicles.map(({ id, agv, from, speed = site.floor.usualSpeed ?? 1 }) => {
    if (from === undefined) throw new InputError(`robot ${id} has no job and no parking place to start on`);
    const { mapId, ...position } = map.position(from);
    const silences = breakdowns
      .filter(({ robot }) => robot === id)
      .map(({ at, steps }) => ({ from: 1000 * step * at, to: 1000 * step * (at + steps) }));
    return { robot: id, agv, mapId, position, silences, speed: speed * timeLapse, tickRate, timeLapse };
  });
}
