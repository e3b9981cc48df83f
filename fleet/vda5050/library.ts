// What the virtual AGV of vda-5050-lib needs to take the standard's orders on a site's own track.
import {
  ActionStatus,
  VirtualAgvAdapter,
  type ActionContext,
  type ErrorReference,
  type NodePosition,
  type TraverseEdgeContext,
} from "vda-5050-lib";
import { pointsOf } from "../../models/layouts/formats/nurbs.js";
import { distanceToEdge } from "../../models/math/geometry.js";
import { EDGE_NAMES, fieldsOf, isVersion3, listOf, renamed, type Fields } from "./version-3.js";

/** The latest that the library knows. */
export const LIBRARY_VERSION = "2.0.0";

const OLD_EDGE_NAMES = Object.fromEntries(Object.entries(EDGE_NAMES).map(([old, name]) => [name, old]));

function orderInVersion2(order: Fields): Fields {
  const nodes = listOf(order.nodes).map((node): Fields => {
    const position = fieldsOf(node.nodePosition);
    const allowedDeviationXY = fieldsOf(position.allowedDeviationXY).b;
    return { ...node, nodePosition: node.nodePosition && { ...position, allowedDeviationXY } };
  });
  const edges = listOf(order.edges).map(({ reachOrientationBeforeEntering, ...edge }, i) => ({
    ...renamed(edge, OLD_EDGE_NAMES),
    startNodeId: nodes.at(i)?.nodeId,
    endNodeId: nodes.at(i + 1)?.nodeId,
    rotationAllowed: reachOrientationBeforeEntering ? false : undefined,
  }));
  return { ...order, nodes, edges };
}

/** The library's state as 3.0 spells it. */
export function stateInVersion3(state: Fields, isInstant: (action: Fields) => boolean): Fields {
  const { agvPosition, batteryState, safetyState, actionStates, ...rest } = state;
  const actions = listOf(actionStates).map((action) =>
    renamed(action, { resultDescription: "actionResult" }),
  );
  return {
    ...rest,
    mobileRobotPosition: renamed(fieldsOf(agvPosition), { positionInitialized: "localized" }),
    powerSupply: renamed(fieldsOf(batteryState), { batteryCharge: "stateOfCharge", reach: "range" }),
    safetyState: renamed(fieldsOf(safetyState), { eStop: "activeEmergencyStop" }),
    actionStates: actions.filter((action) => !isInstant(action)),
    instantActionStates: actions.filter(isInstant),
  };
}

/** An order or instant actions of any version and dialect, as the library spells them. */
export function inLibraryDialect(message: unknown): object {
  const fields = fieldsOf(message);
  const inVersion2 = isVersion3(fields) && "nodes" in fields ? orderInVersion2(fields) : message;
  const respelt = JSON.stringify(inVersion2).replaceAll('"allowedDeviationXY":', '"allowedDeviationXy":');
  const body = { ...(JSON.parse(respelt) as object), version: LIBRARY_VERSION } as Record<string, unknown>;
  const actions = body.actions ?? body.instantActions;
  if (actions !== undefined) return { ...body, actions, instantActions: actions };
  if (!body.orderUpdateId || !Array.isArray(body.nodes) || body.nodes.length === 0) return body;
  const [stitch, ...rest] = body.nodes as object[];
  return { ...body, nodes: [{ ...stitch, actions: [] }, ...rest] };
}

/** Follows trajectories and changes maps. It has no tools, so any action of an order is finished at once. */
export class TrackAdapter extends VirtualAgvAdapter {
  override isActionExecutable(context: ActionContext): ErrorReference[] {
    return context.scope === "instant" ? super.isActionExecutable(context) : [];
  }

  override executeAction(context: ActionContext): void {
    if (context.scope === "instant") super.executeAction(context);
    else queueMicrotask(() => context.updateActionStatus({ actionStatus: ActionStatus.Finished }));
  }

  override traverseEdge(context: TraverseEdgeContext): void {
    const { edge, startNode, endNode } = context;
    const end = endNode.nodePosition as NodePosition;
    const bends = (edge.trajectory && pointsOf(edge.trajectory)?.slice(1, -1)) ?? [];
    const driveTo = (i: number): void => {
      if (i < bends.length) {
        const bend = { ...endNode, nodePosition: { ...bends[i], mapId: end.mapId } };
        return super.traverseEdge({ ...context, endNode: bend, edgeTraversed: () => driveTo(i + 1) });
      }
      this.vehicleState.position.mapId = end.mapId;
      super.traverseEdge(context);
    };
    // An order that was resumed begins part of the way along.
    const line = [startNode.nodePosition as NodePosition, ...bends, end];
    const gaps = line.slice(1).map((to, i) => distanceToEdge(this.vehicleState.position, line[i], to));
    driveTo(gaps.findIndex((gap) => gap <= Math.min(...gaps) + 1e-6));
  }
}
