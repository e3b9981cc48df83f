// What owners and the operator send to the manager.
import * as Schema from "effect/Schema";
import { MAX_BID } from "../../../kernel/index.js";
import { decoder } from "../../../models/io/decode.js";
import { Whole } from "../../mqtt/wire.js";

const { Literals, optional, Struct } = Schema;
const Name = Schema.String.check(Schema.isMaxLength(300));
const upTo = (maximum: number): Schema.Finite =>
  Schema.Finite.check(Schema.isBetween({ minimum: 0, maximum }));
/** Its id, its name in the jobs file, its serial number, or `manufacturer/serialNumber`. */
const VehicleName = Schema.Union([Whole, Name]);

const JobRequest = Struct({
  id: Whole,
  vehicle: optional(VehicleName),
  from: optional(Name),
  to: Name,
  weight: optional(upTo(MAX_BID)),
  /** In seconds. */
  dwell: optional(upTo(86_400)),
});
export type JobRequest = typeof JobRequest.Type;
export const decodeJob = decoder(JobRequest, "error");

const Command = Struct({
  command: Literals(["add", "remove", "resume"]),
  vehicle: VehicleName,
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

/** What the manager tells the operator once a second, and of each change. */
export const Status = Struct({
  step: Whole,
  arrived: Whole,
  dropped: Whole,
  open: Whole,
  unbooked: Whole,
  alarms: Schema.Array(Schema.String),
});

export const OPERATOR = "operator";
export const OWNER = "owner-";
export const STATUS_TOPIC = `status/${OPERATOR}/manager`;
