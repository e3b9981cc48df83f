// What a manager reads of a vehicle's messages. A field that it does not use cannot make it drop one.
import * as Schema from "effect/Schema";
import { decoder } from "../../models/io/decode.js";
import { InputError } from "../../models/io/input-error.js";
import { faultInVersion3, fieldsOf, isVersion3, listOf, stateInVersion2 } from "./version-3.js";

/** Many serialisers write null for a field that is not set. */
const maybe = <S extends Schema.Top>(schema: S): Schema.optional<Schema.NullOr<S>> =>
  Schema.optional(Schema.NullOr(schema));

const Reported = Schema.Struct({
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
      theta: Schema.optional(Schema.Unknown),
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
type Reported = typeof Reported.Type;

/** A state of any version, in the words of 2.1. `nodeStates` has only the nodes that lie ahead. */
export interface State extends Reported {
  /** Whether the vehicle also listed nodes that it has passed. */
  readonly keepsPassedNodes?: boolean;
  /** How many instant actions that are over it lists until it is told to clear them, as 3.0 does. */
  readonly clearable?: number;
}

const decodeReported = decoder(Reported, "ignore");

export const isOver = (actionStatus: unknown): boolean =>
  actionStatus === "FINISHED" || actionStatus === "FAILED";

/** Just after a new order, the last node may be that of the old one. The edges up to it are then still listed. */
function withoutPassedNodes(state: Reported, edgeStates: unknown): State {
  const { nodeStates, lastNodeId, lastNodeSequenceId: last } = state;
  const keepsPassedNodes =
    nodeStates.some(({ nodeId, sequenceId }) => sequenceId === last && nodeId === lastNodeId) &&
    listOf(edgeStates).every(({ sequenceId }) => Number(sequenceId) > last);
  if (!keepsPassedNodes) return state;
  return { ...state, nodeStates: nodeStates.filter(({ sequenceId }) => sequenceId > last), keepsPassedNodes };
}

/** @throws InputError unless `body` is a state of some version. */
export function decodeState(body: unknown): State {
  const fields = fieldsOf(body);
  if (!isVersion3(fields)) return withoutPassedNodes(decodeReported(body), fields.edgeStates);
  try {
    const state = withoutPassedNodes(decodeReported(stateInVersion2(fields)), fields.edgeStates);
    const over = listOf(fields.instantActionStates).filter(({ actionStatus }) => isOver(actionStatus));
    return { ...state, clearable: over.length };
  } catch (error) {
    throw error instanceof InputError ? new InputError(faultInVersion3(error.message)) : error;
  }
}

export const decodeConnection = decoder(
  Schema.Struct({
    connectionState: Schema.Literals([
      "ONLINE",
      "OFFLINE",
      "CONNECTIONBROKEN",
      "CONNECTION_BROKEN",
      "HIBERNATING",
    ]),
  }),
  "ignore",
);

export const quoted = (text: string): string => JSON.stringify(text.slice(0, 100));

export const isIdle = ({ nodeStates, driving }: State): boolean => nodeStates.length === 0 && !driving;

/** A vehicle that leaves its map's id empty is on the site's only map. */
export function onMap(state: State, mapId: string | undefined): State {
  const { agvPosition: here } = state;
  return here?.mapId === "" && mapId !== undefined ? { ...state, agvPosition: { ...here, mapId } } : state;
}

/** Whether it carries a load. A vehicle that cannot tell leaves the list out (6.10.6). */
export const hasLoad = ({ loads }: State): boolean | undefined =>
  Array.isArray(loads) ? loads.length > 0 : undefined;

/** In any other mode, a master control sends a vehicle neither orders nor actions (6.10.6). */
export const isAutomatic = ({ operatingMode }: State): boolean => operatingMode.endsWith("AUTOMATIC");

const errorText = ({ errorDescription, errorType }: State["errors"][number]): string =>
  quoted([errorDescription, errorType].find((it): it is string => typeof it === "string" && it !== "") ?? "");

/** Why a vehicle cannot go on with its order, though it would take a new one once that is cancelled (3.0, 6.6.5.1 and 6.6.9). */
export function whyHalted(state: State): string | undefined {
  const statuses = state.actionStates?.map(({ actionStatus }) => actionStatus) ?? [];
  if (statuses.includes("RETRIABLE")) return "has an action that waits to be retried";
  const critical = state.errors.find(({ errorLevel }) => errorLevel === "CRITICAL");
  const hasOrder = !isIdle(state) || !statuses.every(isOver);
  return critical && hasOrder ? `has the critical error ${errorText(critical)}` : undefined;
}

/** Why a vehicle would refuse any order now, if it would. */
export function hindrance(state: State): string | undefined {
  if (!isAutomatic(state)) return `is in the mode ${state.operatingMode.slice(0, 20)}`;
  if (state.safetyState.eStop !== "NONE") return "has an emergency stop";
  if (state.safetyState.fieldViolation) return "has something in its protective field";
  const fatal = state.errors.find(({ errorLevel }) => errorLevel === "FATAL");
  return fatal ? `has the fatal error ${errorText(fatal)}` : whyHalted(state);
}

/** The last thing that a vehicle has complained of, such as an order that it rejected. */
export function complaint({ errors, paused }: State): string {
  const last = errors.at(-1);
  return paused ? "; it is paused" : last ? `; it says ${errorText(last)}` : "";
}
