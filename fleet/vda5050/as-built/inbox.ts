// What the manager does with each kind of message. Nothing is planned or released here.
import { parseJson } from "../../../models/io/decode.js";
import { sum } from "../../../models/math/statistics.js";
import { readReceipt } from "../../accounting/entries.js";
import { MAX_VEHICLES } from "../../floor/roster.js";
import { BadMessage, reading, senderOf } from "../../mqtt/wire.js";
import { agvName } from "../identities.js";
import { decodeState } from "../state.js";
import { hearOperator } from "./commands.js";
import { hearOwner } from "./owner-messages.js";
import type { ManagerParts } from "./parts.js";
import { OPERATOR, OWNER } from "./requests.js";

/** A vehicle that is on no list is an obstacle wherever it reports itself. */
function hearStranger(
  { locator, registry, removals }: ManagerParts,
  topic: string,
  text: string,
  now: number,
): void {
  const [manufacturer, serialNumber, kind] = topic.split("/").slice(-3);
  const name = agvName({ manufacturer, serialNumber });
  if (kind === "connection" && /"(OFFLINE|CONNECTION_?BROKEN)"/.test(text)) removals.noteOffline(name);
  if (kind !== "state" || text === "") return;
  if (registry.vehicles.some((vehicle) => vehicle.name === name))
    throw new BadMessage("that vehicle is listed with another major version");
  if (locator.obstacles.all.length >= 2 * MAX_VEHICLES && locator.obstacles.of(name).length === 0)
    throw new BadMessage("too many unlisted vehicles are on the floor");
  locator.avoid(
    name,
    reading(() => decodeState(parseJson(text))),
  );
  removals.noteReport(name, now);
}

/** @throws BadMessage if the message is invalid, and its sender cannot be told so. */
export function dispatch(
  parts: ManagerParts,
  topic: string,
  text: string,
  isRetained: boolean,
  now: number,
  step: number,
): void {
  const sender = senderOf(topic);
  // The broker gives what it has retained to each new process, when it may no longer be true or wanted.
  if (isRetained) return;
  if (topic.startsWith("/")) return hearStranger(parts, topic, text, now);
  if (sender.startsWith(OWNER)) return hearOwner(parts, sender.slice(OWNER.length).normalize(), text, step);
  if (sender === OPERATOR) return hearOperator(parts, text, now);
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
