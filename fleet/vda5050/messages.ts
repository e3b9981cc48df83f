import { randomUUID } from "node:crypto";
import { InputError } from "../../models/io/input-error.js";
import { MAX_MESSAGE } from "../mqtt/link.js";
import type { Dialect, OptionalField } from "./dialect.js";
import { agvName, type Identity } from "./identities.js";
import { decodeState, type State } from "./state.js";

interface OrderPart {
  readonly sequenceId: number;
  readonly released: boolean;
  readonly actions: readonly object[];
}

export interface OrderNode extends OrderPart {
  readonly nodeId: string;
  readonly nodePosition: Record<"x" | "y" | "allowedDeviationXY", number> & { mapId: string; theta?: number };
}

export interface OrderEdge extends OrderPart, Partial<Record<OptionalField, unknown>> {
  readonly edgeId: string;
  readonly startNodeId: string;
  readonly endNodeId: string;
  readonly actions: readonly object[];
}

/** An order as the standard spells it (6.6.6), without its header. */
export interface Order {
  readonly orderId: string;
  readonly orderUpdateId: number;
  readonly nodes: readonly OrderNode[];
  readonly edges: readonly OrderEdge[];
}

/** A topic as a `Port` takes it, where a leading slash puts it outside the site's own prefix, and its text. */
export type Message = readonly [topic: string, text: string];

const without = (fields: object, omit: readonly string[]): object =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => key === "actions" || !omit.includes(key)));

function inDialect(order: Order, { variant, omit = [], vdaVersion }: Dialect): object {
  const isLibrary = variant === "vda-5050-lib";
  const nodes = order.nodes.map(({ nodePosition, ...node }, i) => {
    const { allowedDeviationXY, ...position } = nodePosition;
    const deviation = isLibrary ? { allowedDeviationXy: allowedDeviationXY } : { allowedDeviationXY };
    const sent = { ...position, ...(!omit.includes("allowedDeviationXY") && deviation) };
    const actions = isLibrary && i === 0 && order.orderUpdateId > 0 ? [] : node.actions;
    return without({ ...node, nodePosition: without(sent, omit), actions }, omit);
  });
  const unknown = vdaVersion === "1.1.0" ? ["orientationType"] : [];
  return { ...order, nodes, edges: order.edges.map((edge) => without(edge, [...omit, ...unknown])) };
}

/** Writes and reads the messages of VDA 5050. */
export class Messages {
  private readonly headerIds = new Map<string, number>();

  constructor(private readonly site: Dialect) {}

  dialectOf({ dialect }: Identity): Dialect {
    return { ...this.site, ...dialect };
  }

  topic(agv: Identity, kind: string): string {
    const { interfaceName, vdaVersion, topicPrefix } = this.dialectOf(agv);
    return `/${topicPrefix ?? `${interfaceName}/v${vdaVersion[0]}`}/${agvName(agv)}/${kind}`;
  }

  /** The filters for the states and connections of any vehicle that speaks as one of these does. */
  wildcards(fleet: readonly Identity[]): string[] {
    const any = fleet.map(({ dialect }) => ({ manufacturer: "+", serialNumber: "+", dialect }));
    return [...new Set(this.topicsFrom(any))];
  }

  /** The filters for these vehicles alone, if they fit in a packet that any broker takes. */
  filters(fleet: readonly Identity[]): string[] {
    const each = this.topicsFrom(fleet);
    return Buffer.byteLength(each.join("___")) <= MAX_MESSAGE / 2 ? each : this.wildcards(fleet);
  }

  order(agv: Identity, order: Order): Message {
    return this.write(agv, "order", inDialect(order, this.dialectOf(agv)));
  }

  stateRequest(agv: Identity): Message {
    return this.instantAction(agv, randomUUID(), "stateRequest");
  }

  /** One of the standard's instant actions, without parameters. It never waits for an action of the order. */
  instantAction(agv: Identity, actionId: string, actionType: string): Message {
    const actions = [{ actionId, actionType, blockingType: "NONE" }];
    const { variant, vdaVersion } = this.dialectOf(agv);
    return this.write(agv, "instantActions", {
      ...(vdaVersion !== "1.1.0" && { actions }),
      ...((vdaVersion === "1.1.0" || variant === "vda-5050-lib") && { instantActions: actions }),
    });
  }

  write(agv: Identity, kind: string, content: object): Message {
    const topic = this.topic(agv, kind);
    const headerId = this.headerIds.get(topic) ?? 0;
    this.headerIds.set(topic, (headerId + 1) % 2 ** 32);
    const { manufacturer, serialNumber } = agv;
    const [timestamp, version] = [new Date().toISOString(), this.dialectOf(agv).vdaVersion];
    return [topic, JSON.stringify({ headerId, timestamp, version, manufacturer, serialNumber, ...content })];
  }

  /** @throws InputError unless `body` is a state of this very vehicle. */
  readState(agv: Identity, body: unknown): State {
    const [major] = this.dialectOf(agv).vdaVersion;
    const { version, manufacturer, serialNumber } = (body ?? {}) as Record<string, unknown>;
    if (typeof version !== "string" || version.split(".")[0] !== major)
      throw new InputError(`expected a state of version ${major}.x`);
    if (manufacturer !== agv.manufacturer || serialNumber !== agv.serialNumber)
      throw new InputError("it names another vehicle than its topic does");
    return decodeState(body);
  }

  private topicsFrom(fleet: readonly Identity[]): string[] {
    return fleet.flatMap((agv) => ["state", "connection"].map((kind) => this.topic(agv, kind)));
  }
}
