// When a manager that does not serve owners has come to its end.
import { Diagnosis } from "../../../models/as-built/simulation/no-order.js";
import type { ManagerParts } from "./parts.js";
import type { ManagedVehicle } from "./vehicle.js";

interface RunProgress {
  readonly isDone: boolean;
  /** Why the run ends with jobs for which no order was found. */
  readonly stuck?: string;
}

/** @throws InputError if a job is shown to be impossible, with no fault to blame that could end. */
export function progressOfRun(parts: ManagerParts, now: number): RunProgress {
  const { registry, controller, locator, ledger, closures, pauses, stops } = parts;
  let stuck: string | undefined;
  const onFloor = registry.vehicles.filter(({ saved }) => !saved.isOff);
  if (
    controller.isStuck &&
    locator.obstacles.all.length === 0 &&
    closures.all.length === 0 &&
    !onFloor.some((it) => pauses.has(it) || stops.has(it)) &&
    onFloor.every((it) => it.contact.state && !it.trouble(now) && locator.has(it))
  ) {
    const robots = onFloor.map((it) => ({
      ...it.controlled,
      fleet: it.fleet,
      from: locator.wayOf(it).place,
      takesRandomJobs: false,
      jobs: [],
    }));
    const diagnosis = new Diagnosis(parts.deployment.site.floor, robots, robots);
    diagnosis.requirePossible(controller.unplanned());
    stuck = diagnosis.noOrder(controller.unplanned()).message;
  }
  const isBusy = (it: ManagedVehicle): boolean =>
    controller.hasWork(it.id) || (locator.has(it) && locator.wayOf(it).edges.length > 0);
  const isDone =
    ledger.backlog === 0 &&
    (stuck !== undefined || (!onFloor.some(isBusy) && controller.pooled.length === 0));
  return { isDone, stuck };
}
