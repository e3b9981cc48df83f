import { randomBytes } from "node:crypto";
import { InputError } from "../../models/io/input-error.js";
import { VERSIONS } from "../../models/io/vda5050-choices.js";
import { MAX_MESSAGE } from "../mqtt/link.js";
import { habitsOf, majorOf, type Dialect } from "./dialect.js";
import { breachOf, type Factsheet } from "./factsheet.js";
import { agvName, type Identity } from "./identities.js";
import { isaacState } from "./isaac.js";
import type { Order } from "./order.js";
import { ShortIds } from "./short-ids.js";
import { spelledInstantAction, spelledOrder, withDecimalPoints } from "./spelling.js";
import { decodeState, type State } from "./state.js";
import { fieldsOf } from "./version-3.js";

/** A topic as a `Port` takes it, where a leading slash puts it outside the site's own prefix, and its text. */
export type Message = readonly [topic: string, text: string];

/** The first level of the topics in the examples of each major version. Vehicles of 3.0 are found under both. */
const INTERFACES: Readonly<Record<number, readonly string[]>> = {
  1: ["uagv"],
  2: ["uagv"],
  3: ["vda5050", "uagv"],
};

const FROM_VEHICLES = ["state", "connection", "factsheet"];
const HEADER_IDS = 2 ** 32;
const ANY = { manufacturer: "+", serialNumber: "+" };

/** Few vehicles limit ids to less than its 8 characters. */
export const newActionId = (): string => randomBytes(4).toString("hex");

/** Some vehicles leave their header empty. The topic names them, and it is what the broker's ACL guards. */
function requireFrom(agv: Identity, body: unknown): void {
  const header = fieldsOf(body);
  if (
    (["manufacturer", "serialNumber"] as const).some((key) => header[key] !== "" && header[key] !== agv[key])
  )
    throw new InputError("it names another vehicle than its topic does");
}

/** The order as a vehicle takes it that begins only on its last node. The position stays that of the first node. */
function fromLastNode(order: Order, { lastNodeId: nodeId }: State): Order {
  const [first, ...nodes] = order.nodes;
  if (first.sequenceId > 0 || nodeId === "") return order;
  const edges = order.edges.map((edge, i) => (i === 0 ? { ...edge, startNodeId: nodeId } : edge));
  return { ...order, nodes: [{ ...first, nodeId }, ...nodes], edges };
}

/** Writes and reads the messages of VDA 5050, for each vehicle as it speaks. */
export class Messages {
  private readonly headerIds = new Map<string, number>();
  /** By vehicle: the levels before the manufacturer under which it was heard, its factsheet, and the ids cut for it. */
  private readonly prefixes = new Map<string, string>();
  private readonly factsheets = new Map<string, Factsheet>();
  private readonly shortIds = new Map<string, ShortIds>();

  constructor(private readonly site: Dialect) {}

  dialectOf({ dialect }: Identity): Dialect {
    return { ...this.site, ...dialect };
  }

  factsheetOf(agv: Identity): Factsheet | undefined {
    return this.factsheets.get(agvName(agv));
  }

  needsTheta(agv: Identity): boolean {
    return !!(habitsOf(this.dialectOf(agv)).needsTheta ?? this.factsheetOf(agv)?.needsTheta);
  }

  topic(agv: Identity, kind: string): string {
    return `/${this.prefixes.get(agvName(agv)) ?? this.prefixesOf(agv)[0]}/${agvName(agv)}/${kind}`;
  }

  /** Every topic on which a vehicle may send these kinds of message. */
  topicsFrom(agv: Identity, kinds = FROM_VEHICLES): string[] {
    return this.prefixesOf(agv).flatMap((prefix) =>
      kinds.map((kind) => `/${prefix}/${agvName(agv)}/${kind}`),
    );
  }

  /** The filters for the states, connections and factsheets of any vehicle, of any version. */
  get everyVehicle(): string[] {
    const any = VERSIONS.map((version) => ({ ...ANY, dialect: { vdaVersion: `${version}.0` as const } }));
    return [...new Set(any.flatMap((agv) => this.topicsFrom(agv)))];
  }

  /** The filters for these kinds of message from any vehicle that speaks as one of these does. */
  wildcards(fleet: readonly Identity[], kinds = ["state", "connection"]): string[] {
    return [...new Set(fleet.flatMap(({ dialect }) => this.topicsFrom({ ...ANY, dialect }, kinds)))];
  }

  /** The filters for these vehicles alone, if they fit in a packet that any broker takes. */
  filters(fleet: readonly Identity[]): string[] {
    const each = fleet.flatMap((agv) => this.topicsFrom(agv));
    return Buffer.byteLength(each.join("___")) <= MAX_MESSAGE / 2
      ? each
      : this.wildcards(fleet, FROM_VEHICLES);
  }

  /** @param state The vehicle's last. */
  order(agv: Identity, order: Order, state: State): Message {
    return this.numbered(agv, "order", (headerId) => this.orderText(agv, order, state, headerId));
  }

  /**
   * The limit of the vehicle's factsheet that an order would break, if any.
   * @param base How many edges the vehicle would then have ahead of it.
   */
  breach(agv: Identity, order: Order, state: State, base: number): string | undefined {
    const factsheet = this.factsheetOf(agv);
    return factsheet && breachOf(factsheet, this.orderText(agv, order, state, HEADER_IDS - 1), base);
  }

  stateRequest(agv: Identity): Message {
    return this.instantAction(agv, newActionId(), "stateRequest");
  }

  /**
   * One of the standard's instant actions. If the id is too long for the vehicle, it gets a shorter one, and its states
   * are read with the long one.
   * @param orderId The order that a `cancelOrder` is for. With it, a late copy does not cancel a 3.0 vehicle's next.
   */
  instantAction(agv: Identity, actionId: string, actionType: string, orderId?: string): Message {
    const most = this.factsheetOf(agv)?.limits.idLength?.value ?? Infinity;
    const id = actionId.length > most ? this.shortIdsOf(agv).shorten(actionId, most) : actionId;
    return this.write(
      agv,
      "instantActions",
      spelledInstantAction(this.dialectOf(agv), id, actionType, orderId),
    );
  }

  write(agv: Identity, kind: string, content: object): Message {
    return this.numbered(agv, kind, (headerId) => this.text(agv, content, headerId));
  }

  /** A vehicle is answered under the interface on which it speaks. What the broker has retained may be older. */
  noteTopic(agv: Identity, topic: string, isRetained: boolean): void {
    if (isRetained && this.prefixes.has(agvName(agv))) return;
    this.prefixes.set(agvName(agv), topic.split("/").slice(1, -3).join("/"));
  }

  /** @throws InputError unless `body` is a state of this very vehicle. */
  readState(agv: Identity, body: unknown): State {
    const dialect = this.dialectOf(agv);
    const { version } = fieldsOf(body);
    if (version !== "" && (typeof version !== "string" || version.split(".")[0] !== `${majorOf(dialect)}`))
      throw new InputError(`expected a state of version ${majorOf(dialect)}.x`);
    requireFrom(agv, body);
    const state = dialect.variant === "isaac" ? isaacState(decodeState(body), body) : decodeState(body);
    return this.shortIds.get(agvName(agv))?.restoredIn(state) ?? state;
  }

  /** What is written for the vehicle keeps to this factsheet from now on. */
  setFactsheet(agv: Identity, factsheet: Factsheet): void {
    this.factsheets.set(agvName(agv), factsheet);
  }

  private prefixesOf(agv: Identity): string[] {
    const dialect = this.dialectOf(agv);
    const { interfaceName, topicPrefix } = dialect;
    if (topicPrefix !== undefined) return [topicPrefix];
    const major = majorOf(dialect);
    return (interfaceName === undefined ? INTERFACES[major] : [interfaceName]).map((it) => `${it}/v${major}`);
  }

  private shortIdsOf(agv: Identity): ShortIds {
    const ids = this.shortIds.get(agvName(agv)) ?? new ShortIds();
    this.shortIds.set(agvName(agv), ids);
    return ids;
  }

  private orderText(agv: Identity, order: Order, state: State, headerId: number): string {
    const dialect = this.dialectOf(agv);
    const { beginsOnLastNode, needsDecimalPoints } = habitsOf(dialect);
    const begun = beginsOnLastNode ? fromLastNode(order, state) : order;
    const text = this.text(agv, spelledOrder(begun, dialect, this.needsTheta(agv)), headerId);
    return needsDecimalPoints ? withDecimalPoints(text) : text;
  }

  private text(agv: Identity, content: object, headerId: number): string {
    const { manufacturer, serialNumber } = agv;
    const [timestamp, version] = [new Date().toISOString(), this.dialectOf(agv).vdaVersion];
    return JSON.stringify({ headerId, timestamp, version, manufacturer, serialNumber, ...content });
  }

  private numbered(agv: Identity, kind: string, textFor: (headerId: number) => string): Message {
    const topic = this.topic(agv, kind);
    const headerId = this.headerIds.get(topic) ?? 0;
    this.headerIds.set(topic, (headerId + 1) % HEADER_IDS);
    return [topic, textFor(headerId)];
  }
}
