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

export const decodeCancellation = decoder(Struct({ id: Whole, cancel: Schema.Literal(true) }), "error");

/** The keys that each command may have. `add` takes the columns of the vehicles file. */
const KEYS = {
  add: ["vehicle", "manufacturer", "serialNumber", "owner", "fleet", "version", "dialect", "omit"],
  remove: ["vehicle"],
  pause: ["vehicle"],
  resume: ["vehicle", "done"],
  cancel: ["owner", "id", "vehicle", "jobNumber"],
  close: ["from", "to"],
  open: ["from", "to"],
  "accept-loss": [],
} as const;

const Command = Struct({
  command: Literals(Object.keys(KEYS) as (keyof typeof KEYS)[]),
  vehicle: optional(VehicleName),
  id: optional(Whole),
  jobNumber: optional(Whole),
  from: optional(Name),
  to: optional(Name),
  /** With `resume`: the vehicle's pick or drop has been done, and is not to be sent again. */
  done: optional(Schema.Boolean),
  manufacturer: optional(Name),
  serialNumber: optional(Name),
  owner: optional(Name),
  fleet: optional(Name),
  version: optional(Name),
  dialect: optional(Name),
  omit: optional(Name),
});
export type Command = typeof Command.Type;
const decodeAnyCommand = decoder(Command, "error");

/** Earlier releases let any command carry the columns of the vehicles file. @throws InputError that names the key. */
export function decodeCommand(body: unknown): Command {
  const request = decodeAnyCommand(body);
  const { command } = request;
  const isOld = command === "remove" || command === "resume";
  const keys: readonly string[] = [
    ...KEYS[command],
    ...(isOld && request.vehicle !== undefined ? KEYS.add : []),
  ];
  const stray = Object.keys(request).find((key) => key !== "command" && !keys.includes(key));
  if (stray === undefined) return request;
  throw new InputError(`${stray}: ${command} takes ${KEYS[command].join(", ") || "no other key"}`);
}

/** Runs what a sender asked for, and returns why it is refused, if it is. */
export function refusal(action: () => void): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message.slice(0, 1000);
    throw error;
  }
}

export const OPERATOR = "operator";
export const OWNER = "owner-";
