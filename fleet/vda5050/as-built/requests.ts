// What owners and the operator send to the manager.
import * as Schema from "effect/Schema";
import { MAX_BID } from "../../../kernel/index.js";
import { decoder } from "../../../models/io/decode.js";
import { InputError, within } from "../../../models/io/input-error.js";
import { Whole } from "../../mqtt/wire.js";
import { quoted } from "../state.js";

const { Literals, optional, Struct } = Schema;
const Name = Schema.String.check(Schema.isMaxLength(300));
const upTo = (maximum: number): Schema.Finite =>
  Schema.Finite.check(Schema.isBetween({ minimum: 0, maximum }));
/** Its id, its name in the jobs file, its serial number, or `manufacturer/serialNumber`. */
const VehicleName = Schema.Union([Whole, Name]);

const MOST_ACTIONS = 8;
const MOST_PARAMETERS = 32;
/** As JSON. Waiting jobs are stored, so what they carry is bounded. */
const MOST_ACTION_CHARACTERS = 2000;

const JobAction = Struct({
  actionType: Name.check(Schema.isMinLength(1)),
  blockingType: optional(Literals(["NONE", "SOFT", "HARD"])),
  actionParameters: optional(
    Schema.Array(Struct({ key: Name, value: Schema.Unknown })).check(Schema.isMaxLength(MOST_PARAMETERS)),
  ),
});
export type JobAction = typeof JobAction.Type;
const JobActions = Schema.Array(JobAction).check(Schema.isMaxLength(MOST_ACTIONS));

const JobRequest = Struct({
  id: Whole,
  vehicle: optional(VehicleName),
  from: optional(Name),
  to: Name,
  weight: optional(upTo(MAX_BID)),
  /** In seconds. */
  dwell: optional(upTo(86_400)),
  fromActions: optional(JobActions),
  toActions: optional(JobActions),
});
export type JobRequest = typeof JobRequest.Type;
const decodeRequest = decoder(JobRequest, "error");

/** Lists and objects may nest so deep in a parameter's value. */
const MOST_DEPTH = 8;

/** Whether an order can carry it, and the journal keep it as it is. */
function isPlain(value: unknown, depth = 0): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (typeof value !== "object" || value === null) return true;
  const isInherited = (key: string): boolean => key in Object.prototype;
  return (
    depth < MOST_DEPTH &&
    Object.entries(value).every(([key, it]) => !isInherited(key) && isPlain(it, depth + 1))
  );
}

function requireSound(actions: readonly JobAction[]): void {
  for (const { actionParameters = [] } of actions)
    actionParameters.forEach(({ key, value }, i) => {
      if (actionParameters.findIndex((it) => it.key === key) < i)
        throw new InputError(`an action has the parameter ${quoted(key)} twice`);
      if (value === null || value === undefined || !isPlain(value))
        throw new InputError(
          `the parameter ${quoted(key)}: expected a text, a number, a boolean, or plain lists and objects up to ${MOST_DEPTH} deep`,
        );
    });
  const { length } = JSON.stringify(actions);
  if (length > MOST_ACTION_CHARACTERS)
    throw new InputError(`expected at most ${MOST_ACTION_CHARACTERS} characters of JSON, got ${length}`);
}

/** @throws InputError that names the key and the cause. */
export function decodeJob(body: unknown): JobRequest {
  const job = decodeRequest(body);
  if (job.fromActions && job.from === undefined)
    throw new InputError("from: expected the place of the fromActions");
  for (const key of ["fromActions", "toActions"] as const) within(key, () => requireSound(job[key] ?? []));
  return job;
}

const Command = Struct({
  command: Literals(["add", "remove", "resume"]),
  vehicle: VehicleName,
  /** With `resume`: the vehicle's pick or drop has been done, and is not to be sent again. */
  done: optional(Schema.Boolean),
  // The columns of the vehicles file, for a vehicle that is new.
  manufacturer: optional(Name),
  serialNumber: optional(Name),
  owner: optional(Name),
  fleet: optional(Name),
  version: optional(Name),
  dialect: optional(Name),
  omit: optional(Name),
});
export type Command = typeof Command.Type;
export const decodeCommand = decoder(Command, "error");

export const OPERATOR = "operator";
export const OWNER = "owner-";
