// What a LIF file asks of a vehicle type on one node or edge.
import { InputError } from "../../io/input-error.js";
import { distance, type Point } from "../../math/geometry.js";
import type { Edge } from "../graph/graph.js";
import type { Notes } from "../graph/notes.js";
import type { LayoutAction, LoadRestriction, NodeRules, Nurbs } from "../graph/vehicle-rules.js";
import { compact } from "./key-table.js";
import type { EdgeAccess, NodeAccess } from "./lif-file.js";
import { EdgeProperty, LineGuide, NodeProperty, type LifAction } from "./lif-keys.js";
import { backwards, pointsOf, withKnots } from "./nurbs.js";

/** In metres: how far from its nodes a trajectory may start and end. */
const SLACK = 1;

function actionsOf(
  keys: Partial<Record<"actions" | "requiredActions" | "feasibleActions", readonly LifAction[]>>,
): LayoutAction[] | undefined {
  const classed = (list: readonly LifAction[] = [], type: LayoutAction["requirementType"]): LayoutAction[] =>
    list.map(({ requirementType = type, blockingType = "HARD", ...action }) => ({
      ...action,
      requirementType,
      blockingType: blockingType.toUpperCase(),
    }));
  const all = [
    ...classed(keys.actions, "OPTIONAL"),
    ...classed(keys.requiredActions, "REQUIRED"),
    ...classed(keys.feasibleActions, "OPTIONAL"),
  ];
  return all.length > 0 ? all : undefined;
}

function loadRestrictionOf(
  access: NodeAccess | undefined,
  where: string,
  notes: Notes,
): LoadRestriction | undefined {
  const { loaded = true, unloaded = true, loadSetNames = [] } = access?.loadRestriction ?? {};
  if (loaded && unloaded && loadSetNames.length === 0) return undefined;
  if (notes.purpose === "paved")
    notes.count("not modelled", `${where} that are open or closed by the vehicle's load`);
  else if (loaded && loadSetNames.length > 0)
    notes.count(
      "assumed",
      `no load is known to be of a set; ${where} for some load sets only, which loaded vehicles keep off`,
    );
  return { loaded, unloaded, loadSetNames };
}

export function nodeRulesOf(
  access: NodeAccess | undefined,
  theta: number | undefined,
  notes: Notes,
): NodeRules | undefined {
  const keys = NodeProperty.take(access, notes);
  // The circle that fits in the ellipse.
  const { aMaximum, bMaximum = aMaximum } = keys.allowedDeviationXY ?? {};
  return compact({
    theta: keys.theta ?? theta,
    allowedDeviation: keys.maximumAllowedDeviation ?? (bMaximum && Math.min(aMaximum ?? bMaximum, bMaximum)),
    actions: actionsOf(keys),
    forbiddenActions: access?.forbiddenActionTypes,
    loadRestriction: loadRestrictionOf(access, "nodes", notes),
  });
}

/** An edge's trajectory and its points, if it has one that runs between its nodes. */
function curveOf(
  given: Nurbs | undefined,
  id: string,
  [start, end]: readonly Point[],
  notes: Notes,
): { trajectory?: Nurbs; bends?: Point[] } {
  if (!given) return {};
  let trajectory = withKnots(given);
  const bends = pointsOf(trajectory);
  // Some writers give both directions of a road the same curve.
  if (bends && distance(start, bends[0]) > distance(start, bends[bends.length - 1])) {
    bends.reverse();
    trajectory = backwards(trajectory);
  }
  if (bends && Math.max(distance(start, bends[0]), distance(end, bends[bends.length - 1])) <= SLACK)
    return { trajectory, bends };
  const why = bends ? "does not run between its nodes" : "is no valid NURBS";
  if (notes.purpose === "driven")
    throw new InputError(`its trajectory ${why}, so no vehicle can follow it; mend it or take it out`);
  notes.add("assumed", `edge ${id} is straight, as its trajectory ${why}`);
  return {};
}

export function edgeFactsOf(
  access: EdgeAccess | undefined,
  id: string,
  ends: readonly Point[],
  notes: Notes,
): Pick<Edge, "bends" | "length" | "speedLimit" | "rules"> {
  const keys = EdgeProperty.take(access, notes);
  const { trajectory, bends } = curveOf(access?.trajectory, id, ends, notes);
  const { vehicleOrientation: orientation, reachOrientationBeforeEntering: before } = keys;
  const [speed, length] = [keys.maxSpeed ?? keys.maximumSpeed, access?.physicalLineGuidedProperty?.length];
  if (speed !== undefined && speed <= 0)
    notes.count("assumed", "a speed limit of 0 or less means none; edges that have one");
  if (length !== undefined && length < 0.99 * distance(ends[0], ends[1]))
    notes.count(
      "assumed",
      "an edge is no shorter than the straight line between its nodes; edges that say otherwise",
    );
  return {
    bends,
    length,
    speedLimit: speed !== undefined && speed > 0 ? speed : undefined,
    rules: compact({
      trajectory,
      orientations:
        orientation === undefined
          ? (keys.vehicleOrientations ?? keys.mobileRobotOrientations)
          : [orientation],
      orientationType: keys.orientationType,
      rotationAllowed: keys.rotationAllowed ?? (before === undefined ? undefined : !before),
      rotationAtStart: keys.rotationAtStartNodeAllowed,
      rotationAtEnd: keys.rotationAtEndNodeAllowed,
      maxRotationSpeed: keys.maxRotationSpeed ?? keys.maximumRotationSpeed,
      minHeight: keys.minHeight ?? keys.minimumLoadHandlingDeviceHeight,
      maxHeight: keys.maxHeight ?? keys.maximumMobileRobotHeight,
      direction: LineGuide.take(access?.physicalLineGuidedProperty, notes).direction,
      unsent: keys.allowedDeviationXY === undefined ? undefined : (["deviation"] as const),
      reentryAllowed: keys.reentryAllowed,
      actions: actionsOf(keys),
      loadRestriction: loadRestrictionOf(access, "edges", notes),
    }),
  };
}
