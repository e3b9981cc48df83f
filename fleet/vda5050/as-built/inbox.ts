// What the manager does with each kind of message. Nothing is planned or released here.
import { parseJson } from "../../../models/io/decode.js";
import { InputError } from "../../../models/io/input-error.js";
import { readReceipt } from "../../accounting/entries.js";
import { MAX_VEHICLES } from "../../floor/roster.js";
import { BadMessage, reading, senderOf, topicTo } from "../../mqtt/wire.js";
import { agvName } from "../identities.js";
import { decodeState, quoted } from "../state.js";
import type { Books } from "./books.js";
import type { Channel, Driver } from "./driver.js";
import type { Jobs } from "./jobs.js";
import type { Owners } from "./owners.js";
import { decodeCommand, decodeJob, OPERATOR, OWNER, type Command } from "./requests.js";
import type { VehicleRegistry } from "./registry.js";
import type { Traffic } from "./traffic.js";

/** The parts of a manager. */
export interface ManagerParts {
  readonly channel: Channel;
  readonly registry: VehicleRegistry;
  readonly traffic: Traffic;
  readonly jobs: Jobs;
  readonly owners: Owners;
  readonly books: Books;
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

function hearJob({ registry, jobs, owners, traffic }: ManagerParts, owner: string, text: string): void {
  const fleet = registry.drivers.filter(({ saved }) => saved.agv.owner === owner);
  let id: number | undefined;
  const reason = refusal(() => {
    const body = parseJson(text);
    const given = (Object(body) as { id?: unknown }).id;
    id = typeof given === "number" ? given : undefined;
    const request = decodeJob(body);
    if (fleet.length === 0) throw new InputError(`no vehicle has the owner ${quoted(owner)}`);
    const known = owners.recall(owner, request.id, fleet);
    if (known) return owners.tell(owner, known);
    const chosen = request.vehicle === undefined ? fleet : [registry.called(request.vehicle, fleet)];
    const candidates = chosen.filter((it): it is Driver => it?.saved.isOff === false);
    if (candidates.length === 0)
      throw new InputError("vehicle: expected one of your own that is on the floor");
    owners.tell(owner, {
      id,
      status: "accepted",
      vehicle: jobs.accept(request, candidates).id,
      paid: 0,
      got: 0,
    });
    traffic.isDirty = true;
  });
  if (reason !== undefined) owners.tell(owner, { id, status: "refused", reason });
}

function obey({ registry, traffic, jobs, books }: ManagerParts, request: Command): void {
  const { command, vehicle } = request;
  const driver = command === "add" ? registry.add(request) : registry.called(vehicle);
  traffic.isDirty = true;
  if (!driver) {
    if (command === "remove" && String(vehicle).includes("/")) return traffic.block(String(vehicle), []);
    throw new InputError("vehicle: expected an id, a name, a serial number, or manufacturer/serialNumber");
  }
  const { saved } = driver;
  if (command === "add") saved.isOff = false;
  else if (command === "resume") {
    saved.order &&= { ...saved.order, isForgiven: true };
    driver.mayBeMoved = true;
  } else {
    jobs.totals.lifted += saved.isOff ? 0 : 1;
    traffic.lift(driver);
    traffic.block(driver.name, []);
    jobs.dropAll(driver, "the operator has taken the vehicle off the floor");
    if (saved.hasJoined) books.add({ kind: "leave", id: saved.id });
    // If it is added again, it must say anew where it is.
    [saved.isOff, saved.hasJoined, driver.astray, driver.contact.state] = [true, false, undefined, undefined];
  }
}

function hearCommand(parts: ManagerParts, text: string): void {
  let request: Command | undefined;
  const reason = refusal(() => obey(parts, (request = decodeCommand(parseJson(text)))));
  const { command, vehicle } = request ?? {};
  const answer = { command, vehicle, status: reason === undefined ? "done" : "refused", reason };
  parts.channel.send(topicTo(OPERATOR, "manager"), JSON.stringify(answer));
}

/** A vehicle that is on no list is an obstacle wherever it reports itself. */
function hearStranger({ traffic, registry }: ManagerParts, topic: string, text: string): void {
  const [manufacturer, serialNumber, kind] = topic.split("/").slice(-3);
  const name = agvName({ manufacturer, serialNumber });
  if (kind !== "state" || text === "") return;
  if (registry.drivers.some((driver) => driver.name === name))
    throw new BadMessage("that vehicle is listed with another major version");
  if (traffic.obstacles.all.length >= 2 * MAX_VEHICLES && traffic.obstacles.of(name).length === 0)
    throw new BadMessage("too many unlisted vehicles are on the floor");
  traffic.avoid(
    name,
    reading(() => decodeState(parseJson(text))),
  );
}

/** @throws BadMessage if the message is invalid, and its sender cannot be told so. */
export function dispatch(parts: ManagerParts, topic: string, text: string, isRetained: boolean): void {
  const sender = senderOf(topic);
  // The broker gives what it has retained to each new process, when it may no longer be true or wanted.
  if (isRetained) return;
  if (topic.startsWith("/")) return hearStranger(parts, topic, text);
  if (sender.startsWith(OWNER)) return hearJob(parts, sender.slice(OWNER.length).normalize(), text);
  if (sender === OPERATOR) return hearCommand(parts, text);
  if (sender !== "accountant")
    throw new BadMessage(`its sender is not ${OPERATOR}, ${OWNER}NAME or accountant`);
  const receipt = reading(() => readReceipt(text));
  const { books, registry, owners, traffic } = parts;
  const booked = books.hear(receipt);
  if (booked.length === 0) return;
  const rebates = new Map(receipt.rebates);
  for (const { saved } of registry.drivers) saved.rebate = rebates.get(saved.id) ?? 0;
  for (const entry of booked) owners.booked(entry, registry.drivers);
  traffic.isDirty = true;
}
