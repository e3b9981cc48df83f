// What the manager does with an owner's jobs and cancellations.
import { parseJson } from "../../../models/io/decode.js";
import { InputError } from "../../../models/io/input-error.js";
import { MAX_STEPS } from "../../../models/simulation/jobs.js";
import { canonical } from "../../accounting/entries.js";
import { digestOf } from "../../mqtt/wire.js";
import { quoted } from "../state.js";
import { allowedFor } from "./job-actions.js";
import type { JobStatus } from "./owners.js";
import type { ManagerParts } from "./parts.js";
import { decodeCancellation, decodeJob, refusal, type JobRequest } from "./requests.js";
import type { ManagedVehicle } from "./vehicle.js";

/** It only has to tell an owner's own two messages apart. */
const DIGEST_LENGTH = 8;

const fleetOf = ({ registry }: ManagerParts, owner: string): ManagedVehicle[] =>
  registry.vehicles.filter(({ saved }) => saved.agv.owner === owner);

/** What has become of an owner's job, unless its id is new or forgotten. */
export function statusOf(parts: ManagerParts, owner: string, id: number): JobStatus | undefined {
  const { controller, owners } = parts;
  if (controller.pooled.some((it) => it.owner === owner && it.id === id))
    return { id, status: "accepted", paid: 0, got: 0 };
  for (const { id: vehicle } of fleetOf(parts, owner)) {
    const job = controller.view(vehicle).open.find((it) => it.id === id);
    if (job) return { id, status: "accepted", vehicle, paid: job.paid, got: job.got };
  }
  return owners.recall(owner, id);
}

/** Cancels a job that is open, and tells whether it was. If it is done, its dwell ends. */
export function cancelJob(parts: ManagerParts, owner: string, id: number, reason?: string): boolean {
  const { controller } = parts;
  if (controller.cancel({ owner, id }, reason)) return true;
  for (const { id: vehicle } of fleetOf(parts, owner))
    if (controller.view(vehicle).lastDone === id) controller.endDwell(vehicle);
  return false;
}

/** Returns the job's vehicle, unless it is a transport. @throws InputError if it cannot be done. */
function submit(parts: ManagerParts, owner: string, request: JobRequest, step: number): number | undefined {
  const { deployment, channel, registry, controller, findNodes } = parts;
  const { id, from, to, weight, dwell: seconds, fromActions, toActions } = request;
  const fleet = fleetOf(parts, owner);
  const chosen = request.vehicle === undefined ? fleet : [registry.called(request.vehicle, fleet)];
  const candidates = chosen.filter((it): it is ManagedVehicle => it?.saved.isOff === false);
  if (candidates.length === 0) throw new InputError("vehicle: expected one of your own that is on the floor");
  const { maxDwell = Infinity } = deployment;
  if ((seconds ?? 0) > maxDwell)
    throw new InputError(`dwell: this site allows at most ${maxDwell} seconds, got ${seconds}`);
  const dwell = seconds && Math.min(MAX_STEPS, Math.ceil((1000 * seconds) / deployment.step));
  const places = { from: from === undefined ? undefined : findNodes(from, "from"), to: findNodes(to, "to") };
  if (!fromActions && !toActions)
    return controller.submit({ id, vehicles: candidates.map((it) => it.id), ...places, weight, dwell });
  const allowed = allowedFor(channel, candidates, request, places);
  controller.request({ id, owner, ...allowed, weight, drop: dwell, fromActions, toActions }, step);
  return undefined;
}

/** Those of what is to be done, of the vehicle and of the weight. A repeat may leave out the last two, which are then empty. */
function digestsOf({ from, to, dwell, fromActions, toActions, vehicle, weight }: JobRequest): string[] {
  return [{ from, to, dwell, fromActions, toActions }, vehicle, weight].map((part) =>
    part === undefined ? "" : digestOf(canonical(part)).slice(0, DIGEST_LENGTH),
  );
}

function answer(parts: ManagerParts, owner: string, body: unknown, step: number): void {
  const { owners } = parts;
  const request = "cancel" in Object(body) ? decodeCancellation(body) : decodeJob(body);
  const { id } = request;
  if (fleetOf(parts, owner).length === 0) throw new InputError(`no vehicle has the owner ${quoted(owner)}`);
  const [known, forgotten] = [statusOf(parts, owner, id), owners.lastForgotten(owner)];
  if (!known && id <= forgotten) {
    const reason = `it may be a repeat, as the jobs up to ${forgotten} are forgotten; a new job needs a higher id`;
    return owners.tell(owner, { id, status: "forgotten", reason });
  }
  if ("cancel" in request) {
    if (!known) throw new InputError(`id: you have no job ${id} to cancel`);
    // The cancellation's own event gives the answer.
    return cancelJob(parts, owner, id) ? undefined : owners.tell(owner, known);
  }
  if (!known)
    return owners.accept(owner, id, digestsOf(request).join("."), submit(parts, owner, request, step));
  const first = owners.digestOf(owner, id)?.split(".");
  if (first && digestsOf(request).some((digest, i) => digest !== "" && digest !== first[i]))
    throw new InputError(`id: ${id} is that of another job; a new job needs a new id`);
  owners.tell(owner, known);
}

export function hearOwner(parts: ManagerParts, owner: string, text: string, step: number): void {
  let id: number | undefined;
  const reason = refusal(() => {
    const body = parseJson(text);
    const given = (Object(body) as { id?: unknown }).id;
    // An id in quotes is refused, but the answer must not say that its job does not exist.
    id = typeof given === "number" ? given : /^\d{1,15}$/.test(String(given)) ? Number(given) : undefined;
    answer(parts, owner, body, step);
  });
  if (reason === undefined) return;
  const job = id === undefined ? undefined : statusOf(parts, owner, id)?.status;
  parts.owners.tell(owner, { id, status: job === "accepted" ? "ignored" : "refused", job, reason });
}
