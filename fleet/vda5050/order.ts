// The one form in which the managers make orders, whatever the version and dialect of the vehicle.
import type { OptionalField } from "./dialect.js";

interface OrderPart {
  readonly sequenceId: number;
  readonly released: boolean;
  readonly actions: readonly object[];
}

export interface OrderNode extends OrderPart {
  readonly nodeId: string;
  readonly nodePosition: Record<"x" | "y" | "allowedDeviationXY", number> & {
    mapId: string;
    theta?: number;
    allowedDeviationTheta?: number;
  };
  /** The heading in which the vehicle comes to the node. It is sent only to one that needs a `theta` where there is none. */
  readonly heading?: number;
}

export interface OrderEdge extends OrderPart, Partial<Record<OptionalField, unknown>> {
  readonly edgeId: string;
  readonly startNodeId: string;
  readonly endNodeId: string;
  readonly actions: readonly object[];
}

/** An order as 2.1 spells it (6.6.6), without its header. */
export interface Order {
  readonly orderId: string;
  readonly orderUpdateId: number;
  readonly nodes: readonly OrderNode[];
  readonly edges: readonly OrderEdge[];
}
