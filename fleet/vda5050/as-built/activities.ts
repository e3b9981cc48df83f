import type { Activity } from "../../../models/as-built/control/activity.js";
import type { ManagerParts } from "./parts.js";
import { isAtAction } from "./stalls.js";

export interface Moment {
  /** In the milliseconds of the manager's clock. */
  readonly now: number;
  readonly step: number;
  /** Whether every vehicle has been found, so that they may move. */
  readonly hasStarted: boolean;
}

const AT_ACTION = "has stopped on its way to carry out an action";
const NOT_DRIVING = "has been given its way, and reports that it is not driving";

/** What each vehicle is doing: the controller's account, with the manager's reason where it holds the vehicle. */
export function activitiesOf(
  { registry, controller, locator, pauses, stops, stalls, channel }: ManagerParts,
  { now, hasStarted }: Moment,
): Map<number, Activity> {
  const activities = new Map<number, Activity>();
  for (const vehicle of registry.vehicles) {
    const { id, saved, contact } = vehicle;
    const activity = (): Activity => {
      const held = (trouble: string): Activity => ({ state: "held", trouble });
      if (saved.isOff) return held("has been removed by the operator");
      const cause = pauses.causeFor(vehicle);
      if (cause === "occupied") return held("is paused, since another vehicle stands on its released track");
      if (cause) return { state: "paused" };
      const trouble = vehicle.trouble(now) ?? stalls.trouble(vehicle, now);
      if (trouble !== undefined) return held(trouble);
      if (!contact.state || !locator.has(vehicle)) return held("has yet to report where it is");
      if (stops.has(vehicle))
        return held("has been told to cancel its order, and keeps its way until it has stopped");
      if (!hasStarted) return held("waits until every vehicle has reported where it is");
      const hasWay = locator.wayOf(vehicle).edges.length > 0;
      if (hasWay && !contact.state.driving && now - vehicle.sentAt > channel.silence)
        return { state: "late", trouble: isAtAction(contact.state) ? AT_ACTION : NOT_DRIVING };
      return saved.entry === undefined ? controller.activityOf(id) : { state: "driving" };
    };
    activities.set(id, activity());
  }
  return activities;
}
