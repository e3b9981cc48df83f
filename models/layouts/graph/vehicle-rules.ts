// What a file asks of a real vehicle on a node or an edge, in the words of VDA 5050.
import type { Point } from "../../math/geometry.js";

export interface Nurbs {
  readonly degree?: number;
  readonly knotVector?: readonly number[];
  readonly controlPoints?: readonly (Point & { readonly weight?: number })[];
}

export interface LayoutAction {
  readonly actionType: string;
  /** A required action must be in every order (LIF 8.3.6). One that the file does not class is optional. */
  readonly requirementType: "REQUIRED" | "CONDITIONAL" | "OPTIONAL";
  readonly blockingType: string;
  readonly actionParameters?: readonly { readonly key: string; readonly value: unknown }[];
}

/** It is there only where the load matters. */
export interface LoadRestriction {
  readonly loaded: boolean;
  readonly unloaded: boolean;
  readonly loadSetNames: readonly string[];
}

/** Nobody says which set a load is of, so a way that is for some load sets only is closed to every load. */
export function admits(restriction: LoadRestriction | undefined, loaded: boolean): boolean {
  if (!restriction) return true;
  return loaded ? restriction.loaded && restriction.loadSetNames.length === 0 : restriction.unloaded;
}

/** A limit that no order can carry: on straying from an edge, on speed as a share of the top speed, or a Nav2 operation. */
export type UnsentRule = "deviation" | "speed" | "operations";

interface SharedRules {
  readonly unsent?: readonly UnsentRule[];
  /** The properties of an openTCS model that no order can carry, each with its value. */
  readonly unsentProperties?: readonly string[];
  readonly actions?: readonly LayoutAction[];
  readonly loadRestriction?: LoadRestriction;
}

export interface NodeRules extends SharedRules {
  /** The fleets that these rules are for. Without this, all. */
  readonly fleets?: readonly string[];
  /** The vehicle's heading on the node, in radians. */
  readonly theta?: number;
  /** The furthest that it may pass from the node, in metres. */
  readonly allowedDeviation?: number;
  /** How far its heading there may be from `theta`, in radians. */
  readonly allowedDeviationTheta?: number;
  /** The types of action that must not be done there. */
  readonly forbiddenActions?: readonly string[];
}

export type Rotation = "NONE" | "CCW" | "CW" | "BOTH";

/** In metres and radians. */
export interface EdgeRules extends SharedRules {
  /** It runs from the edge's start to its end. */
  readonly trajectory?: Nurbs;
  /** The headings that the vehicle may have. An order takes one. */
  readonly orientations?: readonly number[];
  readonly orientationType?: "GLOBAL" | "TANGENTIAL";
  readonly rotationAllowed?: boolean;
  readonly rotationAtStart?: Rotation;
  readonly rotationAtEnd?: Rotation;
  readonly maxRotationSpeed?: number;
  readonly minHeight?: number;
  readonly maxHeight?: number;
  /** Which branch a line-guided vehicle takes. */
  readonly direction?: string;
  /** Whether a vehicle may come under the manager's control while it stands on this edge. */
  readonly reentryAllowed?: boolean;
}
