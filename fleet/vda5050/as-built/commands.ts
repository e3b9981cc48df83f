// What the manager does with the operator's commands.
import { parseJson } from "../../../models/io/decode.js";
import { InputError } from "../../../models/io/input-error.js";
import { few } from "../../../models/math/lists.js";
import { topicTo } from "../../mqtt/wire.js";
import { quoted } from "../state.js";
import { cancelJob, statusOf } from "./owner-messages.js";
import type { ManagerParts } from "./parts.js";
import { decodeCommand, OPERATOR, refusal, type Command } from "./requests.js";
import type { ManagedVehicle } from "./vehicle.js";

/** Each returns what the operator should know beyond that it is done. @throws InputError if it is refused. */
type Obey = (parts: ManagerParts, command: Command, now: number) => string | undefined;

const BY_OPERATOR = "the operator has cancelled it";

function vehicleOf({ registry }: ManagerParts, { vehicle: name }: Command): ManagedVehicle {
  const vehicle = name === undefined ? undefined : registry.called(name);
  if (vehicle) return vehicle;
  throw new InputError("vehicle: expected an id, a name, a serial number, or manufacturer/serialNumber");
}

const add: Obey = ({ registry, controller }, command) => {
  const { length } = registry.vehicles;
  const vehicle = registry.add(command);
  if (registry.vehicles.length > length) controller.register(vehicle.controlled);
  vehicle.setOff(false);
  return undefined;
};

const remove: Obey = (parts, command, now) => {
  const { registry, controller, locator, removals, pauses } = parts;
  const isStranger = String(command.vehicle).includes("/") && !registry.called(String(command.vehicle));
  const vehicle = isStranger ? undefined : vehicleOf(parts, command);
  if (vehicle && !vehicle.saved.isOff) {
    locator.liftAndBlock(vehicle);
    controller.remove(vehicle.id, "the operator has taken the vehicle off the floor");
    pauses.set(vehicle, false);
    vehicle.setOff(true);
  }
  const name = vehicle?.name ?? String(command.vehicle);
  removals.add(name, now);
  if (!removals.has(name)) return undefined;
  return `it has reported lately, so its places are freed only if it now stays silent, goes offline or reports from elsewhere${locator.blockedText(name)}`;
};

const pause: Obey = (parts, command) => {
  parts.pauses.set(command.vehicle === undefined ? undefined : vehicleOf(parts, command), true);
  return undefined;
};

const resume: Obey = (parts, command) => {
  const { controller, registry, pauses } = parts;
  if (command.vehicle === undefined && command.done === undefined) {
    pauses.set(undefined, false);
    const left = registry.vehicles.filter((it) => pauses.causeFor(it) === "operator");
    return left.length > 0 ? `these stay paused by name: ${few(left.map(({ label }) => label))}` : undefined;
  }
  const vehicle = vehicleOf(parts, command);
  // With a load left on it, `done` says that the load has been taken off.
  if (command.done && controller.view(vehicle.id).keepsLoad && !vehicle.work.due)
    controller.unload(vehicle.id);
  else vehicle.resume(command.done === true);
  pauses.set(vehicle, false);
  return pauses.isSitePaused ? "the site stays paused until a resume with no vehicle" : undefined;
};

const cancel: Obey = (parts, command) => {
  const { owner: name, id, vehicle, jobNumber: number } = command;
  if (name !== undefined && id !== undefined && (vehicle ?? number) === undefined) {
    const owner = name.normalize();
    const job = statusOf(parts, owner, id);
    if (!job) throw new InputError(`id: ${quoted(owner)} has no job ${id} that is open or remembered`);
    const isCancelled = cancelJob(parts, owner, id, BY_OPERATOR) || job.status === "cancelled";
    return isCancelled ? undefined : `the job was ${job.status} already, and any dwell of it is over now`;
  }
  if (vehicle === undefined || (name ?? id) !== undefined)
    throw new InputError("expected an owner and an id, or else a vehicle with or without a jobNumber");
  const { id: robot } = vehicleOf(parts, command);
  if (number === undefined) parts.controller.endDwell(robot);
  else if (!parts.controller.cancel({ vehicle: robot, number }, BY_OPERATOR))
    throw new InputError(`jobNumber: the vehicle has no open job ${number}`);
  return undefined;
};

const closeOrOpen: Obey = ({ registry, controller, closures, stops, findNodes }, command) => {
  const [from, to] = (["from", "to"] as const).map((key) => {
    const nodes = command[key] === undefined ? [] : findNodes(command[key], key);
    if (nodes.length === 1) return nodes[0];
    throw new InputError(`${key}: expected the name or id of one node`);
  });
  const before = closures.entries;
  closures.set([from, to], command.command === "close");
  const isNewlyClosed = (edge: number): boolean => closures.entries.has(edge) && !before.has(edge);
  const bound = registry.vehicles.filter(({ id }) => controller.view(id).released.some(isNewlyClosed));
  for (const vehicle of bound) stops.add(vehicle);
  if (bound.length === 0) return undefined;
  return `it was released to ${few(bound.map(({ label }) => label))} before; each is told to stop, and one that is on the edge by then drives on to its end`;
};

const acceptLoss: Obey = ({ ledger, controller, registry }) => {
  const members = controller.snapshot().vehicles.filter(({ isInFleet }) => isInFleet);
  ledger.acceptLoss(new Set(members.map(({ id }) => id)), (id) => registry.of(id).saved.agv.owner);
  return undefined;
};

const COMMANDS: Record<Command["command"], Obey> = {
  add,
  remove,
  pause,
  resume,
  cancel,
  close: closeOrOpen,
  open: closeOrOpen,
  "accept-loss": acceptLoss,
};

export function hearOperator(parts: ManagerParts, text: string, now: number): void {
  let request: Partial<Command> = {};
  let note: string | undefined;
  const reason = refusal(() => {
    const command = (request = decodeCommand(parseJson(text)));
    note = COMMANDS[command.command](parts, command, now);
  });
  const { command, vehicle, from, to, id, jobNumber } = request;
  const about = {
    command,
    vehicle,
    from,
    to,
    owner: id === undefined ? undefined : request.owner,
    id,
    jobNumber,
  };
  const answer = { ...about, status: reason === undefined ? "done" : "refused", reason, note };
  parts.channel.send(topicTo(OPERATOR, "manager"), JSON.stringify(answer));
}
