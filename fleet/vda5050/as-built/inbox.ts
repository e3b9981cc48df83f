// What the manager does with each kind of message. Nothing is planned or released here.
import type { SiteController } from "../../../models/as-built/control/controller.js";
import { parseJson } from "../../../models/io/decode.js";
import { InputError } from "../../../models/io/input-error.js";
import type { nodeFinder } from "../../../models/layouts/robot-jobs.js";
import { sum } from "../../../models/math/statistics.js";
import { MAX_STEPS } from "../../../models/simulation/jobs.js";
import { readReceipt } from "../../accounting/entries.js";
import { MAX_VEHICLES } from "../../floor/roster.js";
import { BadMessage, reading, senderOf, topicTo } from "../../mqtt/wire.js";
import { agvName } from "../identities.js";
import { decodeState, quoted } from "../state.js";
import type { Deployment } from "./deployment.js";
import { allowedFor } from "./job-actions.js";
import type { LedgerQueue } from "./ledger-queue.js";
import type { Locator } from "./locator.js";
import type { Owners } from "./owners.js";
import type { VehicleRegistry } from "./registry.js";
import { decodeCommand, decodeJob, OPERATOR, OWNER, type Command } from "./requests.js";
import type { Channel, ManagedVehicle } from "./vehicle.js";

export interface ManagerParts {
  readonly deployment: Deployment;
  readonly channel: Channel;
  readonly registry: VehicleRegistry;
  readonly controller: SiteController;
  readonly locator: Locator;
  readonly owners: Owners;
  readonly ledger: LedgerQueue;
  readonly findNodes: ReturnType<typeof nodeFinder>;
}

/** Runs what a sender asked for, and returns why it is refused, if it is. */
function refusal(action: () => void): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message.slice(0, 1000);
    throw error;
  }
}

function hearJob(parts: ManagerParts, owner: string, text: string, step: number): void {
  const { deployment, channel, registry, controller, owners, findNodes } = parts;
  const fleet = registry.vehicles.filter(({ saved }) => saved.agv.owner === owner);
  let id: number | undefined;
  const reason = refusal(() => {
    const body = parseJson(text);
    const given = (Object(body) as { id?: unknown }).id;
    id = typeof given === "number" ? given : undefined;
    const request = decodeJob(body);
    if (fleet.length === 0) throw new InputError(`no vehicle has the owner ${quoted(owner)}`);
    const known = owners.recall(
      owner,
      request.id,
      new Map(fleet.map((it) => [it.id, controller.view(it.id).open])),
      controller.pooled,
    );
    if (known) return owners.tell(owner, known);
    const chosen = request.vehicle === undefined ? fleet : [registry.called(request.vehicle, fleet)];
    const candidates = chosen.filter((it): it is ManagedVehicle => it?.saved.isOff === false);
    if (candidates.length === 0)
      throw new InputError("vehicle: expected one of your own that is on the floor");
    const { from, to, weight, dwell: seconds, fromActions, toActions } = request;
    const dwell = seconds && Math.min(MAX_STEPS, Math.ceil((1000 * seconds) / deployment.step));
    const places = {
      from: from === undefined ? undefined : findNodes(from, "from"),
      to: findNodes(to, "to"),
    };
    let vehicle: number | undefined;
    if (fromActions ?? toActions) {
      const allowed = allowedFor(channel, candidates, request, places);
      controller.request({ id, owner, ...allowed, weight, drop: dwell, fromActions, toActions }, step);
    } else
      vehicle = controller.submit({ id, vehicles: candidates.map((it) => it.id), ...places, weight, dwell });
    owners.tell(owner, { id, status: "accepted", vehicle, paid: 0, got: 0 });
  });
  if (reason !== undefined) owners.tell(owner, { id, status: "refused", reason });
}

function obey({ registry, controller, locator }: ManagerParts, request: Command): void {
  const { done, ...cells } = request;
  const { command, vehicle: name } = cells;
  if (done !== undefined && command !== "resume") throw new InputError("done: it goes only with resume");
  const { length } = registry.vehicles;
  const vehicle = command === "add" ? registry.add(cells) : registry.called(name);
  if (!vehicle) {
    if (command === "remove" && String(name).includes("/")) return locator.obstacles.set(String(name), []);
    throw new InputError("vehicle: expected an id, a name, a serial number, or manufacturer/serialNumber");
  }
  if (registry.vehicles.length > length) controller.register(vehicle.controlled);
  if (command === "resume") return vehicle.resume(done === true);
  if (command === "remove") {
    locator.lift(vehicle);
    locator.obstacles.set(vehicle.name, []);
    if (!vehicle.saved.isOff)
      controller.remove(vehicle.id, "the operator has taken the vehicle off the floor");
  }
  vehicle.setOff(command === "remove");
}

function hearCommand(parts: ManagerParts, text: string): void {
  let request: Command | undefined;
  const reason = refusal(() => obey(parts, (request = decodeCommand(parseJson(text)))));
  const { command, vehicle } = request ?? {};
  const answer = { command, vehicle, status: reason === undefined ? "done" : "refused", reason };
  parts.channel.send(topicTo(OPERATOR, "manager"), JSON.stringify(answer));
}

/** A vehicle that is on no list is an obstacle wherever it reports itself. */
function hearStranger({ locator, registry }: ManagerParts, topic: string, text: string): void {
  const [manufacturer, serialNumber, kind] = topic.split("/").slice(-3);
  const name = agvName({ manufacturer, serialNumber });
  if (kind !== "state" || text === "") return;
  if (registry.vehicles.some((vehicle) => vehicle.name === name))
    throw new BadMessage("that vehicle is listed with another major version");
  if (locator.obstacles.all.length >= 2 * MAX_VEHICLES && locator.obstacles.of(name).length === 0)
    throw new BadMessage("too many unlisted vehicles are on the floor");
  locator.avoid(
    name,
    reading(() => decodeState(parseJson(text))),
  );
}

/** @throws BadMessage if the message is invalid, and its sender cannot be told so. */
export function dispatch(
  parts: ManagerParts,
  topic: string,
  text: string,
  isRetained: boolean,
  step: number,
): void {
  const sender = senderOf(topic);
  // The broker gives what it has retained to each new process, when it may no longer be true or wanted.
  if (isRetained) return;
  if (topic.startsWith("/")) return hearStranger(parts, topic, text);
  if (sender.startsWith(OWNER)) return hearJob(parts, sender.slice(OWNER.length).normalize(), text, step);
  if (sender === OPERATOR) return hearCommand(parts, text);
  if (sender !== "accountant")
    throw new BadMessage(`its sender is not ${OPERATOR}, ${OWNER}NAME or accountant`);
  const receipt = reading(() => readReceipt(text));
  const { ledger, registry, owners, controller } = parts;
  const rebates = new Map(receipt.rebates);
  const rebatedTo = (owner: string): number =>
    sum(registry.vehicles.map(({ id, saved }) => (saved.agv.owner === owner ? (rebates.get(id) ?? 0) : 0)));
  const booked = ledger.hear(receipt);
  for (const entry of booked) owners.booked(entry, rebatedTo);
  if (booked.length === 0 || !ledger.settleOldRebates()) return;
  for (const { id } of registry.vehicles) controller.correctRebates(id, rebates.get(id) ?? 0);
}
