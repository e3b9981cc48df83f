import { placeLabel } from "../../../models/as-built/floor/floor.js";
import { few } from "../../../models/math/lists.js";
import type { ManagerParts } from "./inbox.js";
import type { TooClose } from "./too-close.js";

/** What needs a person's attention now, by whom or what it is about. */
export function alarmsOf(
  { registry, controller, locator, ledger, channel }: ManagerParts,
  now: number,
  hasStarted: boolean,
  tooClose: readonly TooClose[],
): Map<string, string> {
  const { vehicles } = registry;
  const { obstacles, map } = locator;
  const alarms = new Map<string, string>();
  for (const [name] of obstacles.all)
    alarms.set(name, `is not among the vehicles on the floor${locator.blockedText(name)}`);
  for (const vehicle of vehicles.filter(({ saved }) => !saved.isOff)) {
    const { name, label, contact } = vehicle;
    const trouble = vehicle.trouble(now);
    const isUnknown = !hasStarted && !contact.state && obstacles.of(name).length === 0;
    const remedy = isUnknown ? "; nobody moves until it reports, or the operator removes it" : "";
    alarms.delete(name);
    if (trouble) alarms.set(label, `${trouble}${locator.blockedText(name)}${remedy}`);
  }
  for (const { robot, goal, inTheWay } of controller.isStuck ? controller.unplanned() : []) {
    const past = inTheWay.length > 0 ? ` past ${few(inTheWay.map((id) => registry.of(id).label))}` : "";
    const { label } = registry.of(robot);
    if (!alarms.has(label)) alarms.set(label, `has no way to ${placeLabel(map.site.floor, goal)}${past}`);
  }
  for (const {
    vehicles: [{ id, label }, other],
  } of tooClose)
    if (id < other.id && !alarms.has(label))
      alarms.set(
        label,
        `and ${other.label} are closer than their sizes and the tolerance allow, until one drives off`,
      );
  if (ledger.waitedFor(now) > 2 * channel.silence + 10 * channel.retry)
    alarms.set("the accountant", "sends no receipt");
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
