// The keys of a vertex and a lane, which Open-RMF's buildings hand on to their nav graphs.
import { Index, maybe, Measure, Name, oneOf, Truth } from "./fields.js";
import { asBuilt, compact, inOrders, isOff, keyTable, listed, notModelled } from "./key-table.js";
import type { Notes } from "../graph/notes.js";
import type { LaneFacts, Vertex } from "./rmf-level.js";

const name = maybe(Name);
const inLift = asBuilt("vertices in lifts", Name);

export const VertexKeys = keyTable("a vertex", {
  read: { name, dock_name: name, pickup_dispenser: name, dropoff_ingestor: name },
  traffic: {
    is_parking_spot: asBuilt("parking spots", Truth, isOff),
    is_charger: asBuilt("chargers", Truth, isOff),
    is_holding_point: listed("holding points", Truth, isOff),
    mutex: asBuilt("vertices in mutex groups", Name),
    lift: inLift,
    lift_cabin: inLift,
    is_passthrough_point: asBuilt("vertices where no robot should wait", Truth, isOff),
    merge_radius: notModelled("vertices that a robot may be some way from", isOff),
    spawn_robot_name: asBuilt("robots that a simulation starts with", Name),
  },
  noBearing: "spawn_robot_type is_cleaning_zone human_goal_set_name workcell_name",
});

const orientation = inOrders("lanes with a set orientation", oneOf("forward", "backward"));

export const LaneKeys = keyTable("a lane", {
  read: { is_bidirectional: maybe(Truth), bidirectional: maybe(Truth), graph_idx: maybe(Index) },
  traffic: {
    speed_limit: asBuilt("lanes with a speed limit", Measure, (speed) => speed <= 0),
    mutex: asBuilt("lanes in mutex groups", Name),
    orientation,
    orientation_constraint: orientation,
    door_name: notModelled("lanes through doors"),
    dock_name: notModelled("lanes with a docking manoeuvre"),
    undock_name: notModelled("lanes with an undocking manoeuvre"),
    demo_mock_lift_name: notModelled("lanes into a mock lift"),
  },
  noBearing: "demo_mock_floor_name",
});

export function vertexOf(
  x: number,
  y: number,
  label: string | undefined,
  keys?: typeof VertexKeys.schema.Type,
): Vertex {
  const facts: Vertex["facts"] = (notes) => {
    const it = VertexKeys.take(keys, notes);
    const marks = { parking: it.is_parking_spot, charger: it.is_charger, holding: it.is_holding_point };
    return {
      ...marks,
      noWaiting: it.is_passthrough_point,
      homeOf: it.spawn_robot_name,
      mutex: it.mutex,
      lift: it.lift ?? it.lift_cabin,
    };
  };
  const stations = [keys?.dock_name, keys?.pickup_dispenser, keys?.dropoff_ingestor];
  return { x, y, name: label, stations: stations.flatMap((station) => station || []), facts };
}

/** For each direction of a lane. A robot keeps its heading when it drives back along a lane that sets one. */
export function laneFacts(keys: typeof LaneKeys.schema.Type | undefined, notes: Notes): LaneFacts[] {
  const it = LaneKeys.take(keys, notes);
  const heading = it.orientation ?? it.orientation_constraint;
  return ((keys?.is_bidirectional ?? keys?.bidirectional) ? ["forward", "backward"] : ["forward"]).map(
    (ahead) => ({
      speedLimit: it.speed_limit,
      mutex: it.mutex,
      noWaiting: it.door_name === undefined ? undefined : true,
      rules: compact({ orientations: heading && [heading === ahead ? 0 : Math.PI] }),
    }),
  );
}
