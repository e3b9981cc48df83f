import { placeLabel } from "../../../models/as-built/floor/floor.js";
import { few } from "../../../models/math/lists.js";
import { quoted } from "../state.js";
import type { ManagerParts } from "./parts.js";
import { isAtAction } from "./stalls.js";
import type { TooClose } from "./too-close.js";
import { PAUSED, type ManagedVehicle } from "./vehicle.js";

/** What is amiss with a vehicle, whether or not it holds anybody up. */
function troubleOf(parts: ManagerParts, vehicle: ManagedVehicle, now: number): string | undefined {
  const { controller, locator, pauses, stops, stalls } = parts;
  const [own, cause] = [vehicle.trouble(now), pauses.causeFor(vehicle)];
  if (own && !(own === PAUSED && pauses.has(vehicle))) return own;
  const disobeyed = pauses.trouble(vehicle) ?? stops.trouble(vehicle);
  if (cause === "occupied")
    return `has ${few(locator.occupiersOf(vehicle))} on its released track, and ${disobeyed ?? "is paused until that is clear"}`;
  if (disobeyed) return disobeyed;
  if (cause === "operator") return "is paused by the operator";
  const { keepsLoad, open } = controller.view(vehicle.id);
  const load = `may still carry the load of a cancelled job, and takes no pickup; its owner can send a drop, or the operator a resume with "done": true once it is off`;
  return (
    stalls.trouble(vehicle, now) ??
    (keepsLoad && !stops.has(vehicle) && !open.at(0)?.loaded ? load : undefined)
  );
}

/** Why a vehicle with no fault stands at the head of a queue. Nothing, if it drives or is about to. */
function standstillOf({ controller, locator }: ManagerParts, vehicle: ManagedVehicle): string | undefined {
  const { floor } = locator.map.site;
  const { state, stretch = [] } = controller.activityOf(vehicle.id);
  const { place, lastDone, open } = controller.view(vehicle.id);
  const at = placeLabel(floor, place as number);
  const edge = stretch.map((it) => placeLabel(floor, it)).join(" to ");
  if (vehicle.work.due || (vehicle.contact.state && isAtAction(vehicle.contact.state)))
    return `is still at an action at or after ${at}`;
  if (["dwelling", "picking", "dropping"].includes(state)) {
    const job =
      lastDone === undefined ? "" : ` for job ${lastDone} of ${quoted(vehicle.saved.agv.owner ?? "")}`;
    return `dwells at ${at}${job}, which the operator's cancel ends`;
  }
  if (state === "closed") return `waits at ${at}, as the edge from ${edge} is closed`;
  if (state === "blocked") return `waits at ${at}, as the edge from ${edge} is blocked`;
  if (state === "no-route")
    return `has no way from ${at} to ${placeLabel(floor, open[0].via ?? open[0].to)}${edge && `, as the edge from ${edge} cannot be entered`}`;
  return ["driving", "making-way", "parking", "ready"].includes(state) ? undefined : `stands at ${at}`;
}

/** What needs a person's attention now, by whom or what it is about. */
export function alarmsOf(
  parts: ManagerParts,
  now: number,
  hasStarted: boolean,
  tooClose: readonly TooClose[],
): Map<string, string> {
  const { registry, controller, locator, ledger, channel, pauses, stalls, removals } = parts;
  const { obstacles, map } = locator;
  const alarms = new Map<string, string>();
  if (pauses.isSitePaused) alarms.set("the site", "is paused by the operator");
  const isLedgerLate = ledger.waitedFor(now) > 2 * channel.silence + 10 * channel.retry;
  if (ledger.trouble ?? isLedgerLate) alarms.set("the accountant", ledger.trouble ?? "sends no receipt");
  for (const [name] of obstacles.all) {
    const cause = removals.has(name)
      ? "is removed, but has reported lately"
      : "is not among the vehicles on the floor";
    alarms.set(name, `${cause}${locator.blockedText(name)}`);
  }
  const stuck = new Map((controller.isStuck ? controller.unplanned() : []).map((it) => [it.robot, it]));
  const stuckText = (id: number): string | undefined => {
    const { goal, inTheWay = [] } = stuck.get(id) ?? {};
    const past = inTheWay.length > 0 ? ` past ${few(inTheWay.map((it) => registry.of(it).label))}` : "";
    return goal === undefined ? undefined : `has no way to ${placeLabel(map.site.floor, goal)}${past}`;
  };
  const queues = stalls.queues(now);
  for (const vehicle of registry.vehicles.filter(({ saved }) => !saved.isOff)) {
    const { id, name, label, contact } = vehicle;
    const queue = queues.get(id);
    const trouble =
      troubleOf(parts, vehicle, now) ?? (queue && standstillOf(parts, vehicle)) ?? stuckText(id);
    alarms.delete(name);
    if (!trouble) continue;
    const behind = (queue ?? []).flatMap((it) => (it === id ? [] : registry.of(it).label));
    const heldUp = behind.length > 0 ? `; it holds up ${few(behind)}` : "";
    const isUnknown = !hasStarted && !contact.state && obstacles.of(name).length === 0;
    const remedy = isUnknown ? "; nobody moves until it reports, or the operator removes it" : "";
    alarms.set(label, `${trouble}${heldUp}${locator.blockedText(name)}${remedy}`);
  }
  for (const {
    vehicles: [{ id, label }, other],
  } of tooClose)
    if (id < other.id && !alarms.has(label))
      alarms.set(
        label,
        `and ${other.label} are closer than their sizes and the tolerance allow, until one drives off`,
      );
  return alarms;
}

/** Says each alarm when it is raised and when it ends. One that only gives another position is the same alarm. */
export class AlarmLog {
  private kinds = new Map<string, string>();

  constructor(private readonly say: (message: string) => void) {}

  /** Returns whether any was raised or has ended. */
  update(alarms: ReadonlyMap<string, string>): boolean {
    const old = this.kinds;
    this.kinds = new Map(
      [...alarms].map(([subject, text]) => [subject, text.replace(/-?\d+\.\d+|; it blocks .*/g, "")]),
    );
    const raised = [...alarms].filter(([subject]) => old.get(subject) !== this.kinds.get(subject));
    const ended = [...old.keys()].filter((subject) => !alarms.has(subject));
    for (const [subject, text] of raised) this.say(`alarm: ${subject} ${text}`);
    for (const subject of ended) this.say(`the alarm for ${subject} has ended`);
    return raised.length + ended.length > 0;
  }
}
