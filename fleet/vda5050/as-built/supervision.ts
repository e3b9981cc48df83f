// What the manager checks of each vehicle between its reports and its orders.
import { hasLoad } from "../state.js";
import type { ManagerParts } from "./parts.js";
import { PAUSED, type ManagedVehicle } from "./vehicle.js";

/** Nobody moves until each vehicle has reported and has no order of an earlier layout, or has stayed away and is presumed somewhere. */
export function isEveryoneFound(parts: ManagerParts, now: number): boolean {
  const { registry, locator, stops } = parts;
  const { obstacles } = locator;
  if (registry.vehicles.some((it) => !it.saved.isOff && stops.isUnderWay(it))) return false;
  const missing = registry.vehicles.filter(
    (it) => !it.saved.isOff && !locator.has(it) && !it.contact.state?.agvPosition?.positionInitialized,
  );
  const unknown = missing.filter(({ name, contact, listed }) => {
    if (!contact.state && !contact.isGone && !contact.isSilent(now)) return true;
    if (obstacles.of(name).length > 0) return false;
    if (contact.retained) locator.avoid(name, contact.retained);
    if (listed?.from !== undefined && listed.jobs.length > 0)
      obstacles.set(name, [...obstacles.of(name), listed.from]);
    return obstacles.of(name).length === 0;
  });
  return unknown.length === 0;
}

/** Asks for the reports that are awaited, and acts on those that stay away. */
export function chaseReports(parts: ManagerParts, now: number, step: number): void {
  const { registry, locator, stops, removals } = parts;
  removals.freeSilent(now);
  for (const vehicle of registry.vehicles.filter(({ name }) => removals.has(name))) vehicle.ask(now, true);
  for (const vehicle of registry.vehicles.filter(({ saved }) => !saved.isOff)) {
    const { state } = vehicle.contact;
    // Another vehicle that was too close to it may have driven on.
    if (state && vehicle.astray) locator.follow(vehicle, state, now, step);
    const isAwaited =
      !state ||
      !locator.has(vehicle) ||
      !!vehicle.astray ||
      !!vehicle.work.due ||
      stops.has(vehicle) ||
      locator.wayOf(vehicle).edges.length > 0;
    vehicle.ask(now, isAwaited);
  }
}

/** Sends the cancellations and pauses that are due. A vehicle that drives on through its pause has its order cancelled instead. */
export function stopAndStart({ registry, controller, pauses, stops }: ManagerParts, now: number): void {
  for (const vehicle of registry.vehicles.filter(({ saved }) => !saved.isOff)) {
    pauses.follow(vehicle, now);
    if (pauses.isIgnoredBy(vehicle) && controller.view(vehicle.id).released.length > 0) stops.add(vehicle);
    stops.follow(vehicle, now);
  }
}

/** Holds a vehicle that is not expected to drive on, so that the others go round it. Returns whether more may be released to it. */
export function holdIfHindered(
  parts: ManagerParts,
  vehicle: ManagedVehicle,
  now: number,
  step: number,
): boolean {
  const { controller, locator, pauses, stops, stalls } = parts;
  const { id, contact, saved } = vehicle;
  const isPaused = pauses.has(vehicle);
  const trouble = vehicle.trouble(now);
  const hasTrouble = trouble !== undefined && !(isPaused && trouble === PAUSED);
  if (isPaused || hasTrouble || !contact.state) stalls.forget(vehicle);
  else stalls.note(vehicle, locator.wayOf(vehicle), now, step);
  // In and just after a pause of the whole site, going round each other would only cost vehicles their turns.
  const isWithSite =
    isPaused && !hasTrouble && (pauses.causeFor(vehicle) ?? "site") === "site" && !pauses.trouble(vehicle);
  const isHeld = isPaused || hasTrouble || saved.entry !== undefined || !!stalls.trouble(vehicle, now);
  // Until this process has heard from it, it stays as it was.
  if (!isWithSite && (isHeld || contact.state)) controller.hold(id, isHeld);
  return !isHeld && !!contact.state && !stops.has(vehicle);
}

/** Tells the controller of the vehicle's load, and of the end of its pick or drop. */
export function followWork(parts: ManagerParts, vehicle: ManagedVehicle, step: number): void {
  const { controller, locator, stops } = parts;
  const { id, work, contact } = vehicle;
  work.expect(locator.actionsDue(vehicle));
  if (!contact.state) return;
  const isEmpty = hasLoad(contact.state) === false && !stops.has(vehicle) && !work.due;
  if (isEmpty && controller.view(id).keepsLoad) controller.unload(id);
  controller.reportLoad(id, hasLoad(contact.state) === true);
  if (!work.isDone(contact.state)) return;
  controller.finishActions(id, step);
  work.forget();
}
