// What a manager reads of a vehicle's messages. A field that it does not use cannot make it drop one.
import * as Schema from "effect/Schema";
import { decoder } from "../../models/io/decode.js";

/** Many serialisers write null for a field that is not set. */
const maybe = <S extends Schema.Top>(schema: S): Schema.optional<Schema.NullOr<S>> =>
  Schema.optional(Schema.NullOr(schema));

const State = Schema.Struct({
  orderId: Schema.String,
  orderUpdateId: Schema.Int,
  lastNodeId: Schema.String,
  lastNodeSequenceId: Schema.Int,
  nodeStates: Schema.Array(
    Schema.Struct({ nodeId: Schema.String, sequenceId: Schema.Int, released: Schema.Boolean }),
  ),
  agvPosition: maybe(
    Schema.Struct({
      x: Schema.Finite,
      y: Schema.Finite,
      mapId: Schema.String,
      positionInitialized: Schema.Boolean,
    }),
  ),
  driving: Schema.Boolean,
  paused: maybe(Schema.Boolean),
  operatingMode: Schema.String,
  actionStates: maybe(Schema.Array(Schema.Struct({ actionId: Schema.String, actionStatus: Schema.String }))),
  // A value of another type says nothing of loads, and is no reason to drop the state.
  loads: Schema.optional(Schema.Unknown),
  errors: Schema.Array(
    Schema.Struct({
      errorLevel: Schema.String,
      errorType: Schema.optional(Schema.Unknown),
      errorDescription: Schema.optional(Schema.Unknown),
    }),
  ),
  safetyState: Schema.Struct({ eStop: Schema.String, fieldViolation: Schema.Boolean }),
});
export type State = typeof State.Type;

export const decodeState = decoder(State, "ignore");

export const decodeConnection = decoder(
  Schema.Struct({ connectionState: Schema.Literals(["ONLINE", "OFFLINE", "CONNECTIONBROKEN"]) }),
  "ignore",
);

export const quoted = (text: string): string => JSON.stringify(text.slice(0, 100));

export const isIdle = ({ nodeStates, driving }: State): boolean => nodeStates.length === 0 && !driving;

/** Whether it carries a load. A vehicle that cannot tell leaves the list out (6.10.6). */
export const hasLoad = ({ loads }: State): boolean | undefined =>
  Array.isArray(loads) ? loads.length > 0 : undefined;

/** In any other mode, a master control sends a vehicle neither orders nor actions (6.10.6). */
export const isAutomatic = ({ operatingMode }: State): boolean => operatingMode.endsWith("AUTOMATIC");

const errorText = ({ errorDescription, errorType }: State["errors"][number]): string =>
  quoted([errorDescription, errorType].find((it): it is string => typeof it === "string" && it !== "") ?? "");

/** Why a vehicle would refuse any order now, if it would. */
export function hindrance(state: State): string | undefined {
  if (!isAutomatic(state)) return `is in the mode ${state.operatingMode.slice(0, 20)}`;
  if (state.safetyState.eStop !== "NONE") return "has an emergency stop";
  if (state.safetyState.fieldViolation) return "has something in its protective field";
  const fatal = state.errors.find(({ errorLevel }) => errorLevel === "FATAL");
  return fatal && `has the fatal error ${errorText(fatal)}`;
}

/** The last thing that a vehicle has complained of, such as an order that it rejected. */
export function complaint({ errors, paused }: State): string {
  const last = errors.at(-1);
  return paused ? "; it is paused" : last ? `; it says ${errorText(last)}` : "";
}
