// The lines of `sparcas decide` about a passing order. They name places and edges, which the kernel numbers.
import * as Schema from "effect/Schema";
import { PassingOrder } from "../../kernel/mutable-order-table.js";
import type { Leg } from "../../kernel/passing-order.js";
import { InputError, requireWhole } from "./input-error.js";

const route = {
  id: Schema.Number,
  at: Schema.String,
  legs: Schema.Array(Schema.Struct({ edge: Schema.String, turn: Schema.Number })),
};
const state = {
  edges: Schema.Array(Schema.Struct({ id: Schema.String, from: Schema.String, to: Schema.String })),
  conflicts: Schema.Array(Schema.Tuple([Schema.String, Schema.String])),
  robots: Schema.Array(Schema.Struct({ ...route, released: Schema.Number })),
};
export const MoveLine = Schema.Struct({ type: Schema.Literal("move"), ...state });
export const OrderLine = Schema.Struct({
  type: Schema.Literal("order"),
  ...state,
  proposal: Schema.Array(Schema.Struct(route)),
});

export type MoveLine = typeof MoveLine.Type;
export type OrderLine = typeof OrderLine.Type;
/** @inline */
export type NamedFloor = {
  readonly edges: readonly { readonly id: string; readonly from: string; readonly to: string }[];
  /** Pairs of places or edges that two robots cannot use at once. */
  readonly conflicts: readonly (readonly [string, string])[];
};
export type NamedRoute = OrderLine["proposal"][number];
export type RoutedRobot = MoveLine["robots"][number];

/** A passing order on a floor whose places and edges have names. */
export class NamedOrder {
  readonly table: PassingOrder;
  private readonly resources = new Map<string, number>();
  private readonly ends: { from: number; to: number }[];

  /** @throws InputError if a name stands for two things, or for none. */
  constructor({ edges, conflicts }: NamedFloor) {
    const { resources } = this;
    edges.forEach(({ id }, e) => {
      if (resources.has(id)) throw new InputError(`edges[${e}].id: another edge has that name`);
      resources.set(id, e);
    });
    const placeOf = (name: string, where: string): number => {
      const resource = resources.get(name) ?? resources.size;
      if (resource < edges.length) throw new InputError(`${where}: an edge has that name`);
      resources.set(name, resource);
      return resource;
    };
    const ends = (this.ends = edges.map(({ from, to }, e) => ({
      from: placeOf(from, `edges[${e}].from`),
      to: placeOf(to, `edges[${e}].to`),
    })));
    const lists = Array.from(resources, (): number[] => []);
    conflicts.forEach((pair, c) => {
      const [a, b] = pair.map((name, k) => this.find(name, `conflicts[${c}][${k}]`));
      lists[a].push(b);
      lists[b].push(a);
    });
    this.table = new PassingOrder({
      conflicts: lists,
      joins: (edge, from, to) => ends[edge]?.from === from && ends[edge].to === to,
    });
  }

  /** The routes in the kernel's numbers. `key` is where they stand in the line. */
  changes(routes: readonly NamedRoute[], key: string): Map<number, Leg[]> {
    const changes = new Map<number, Leg[]>();
    routes.forEach(({ id, at, legs }, r) => {
      requireWhole(`${key}[${r}].id`, id, 0, Number.MAX_SAFE_INTEGER);
      if (changes.has(id)) throw new InputError(`${key}[${r}].id: another robot has the id ${id}`);
      const place = this.find(at, `${key}[${r}].at`, "place");
      const moves = legs.map((leg, k) => {
        const edge = this.find(leg.edge, `${key}[${r}].legs[${k}].edge`, "edge");
        requireWhole(`${key}[${r}].legs[${k}].turn`, leg.turn, 0, Number.MAX_SAFE_INTEGER);
        return { edge, place: this.ends[edge].to, turn: leg.turn };
      });
      changes.set(id, [{ edge: place, place, turn: -1 }, ...moves]);
    });
    return changes;
  }

  private find(name: string, where: string, kind?: "place" | "edge"): number {
    const resource = this.resources.get(name);
    if (resource !== undefined && kind !== (resource < this.ends.length ? "place" : "edge")) return resource;
    const wanted = { place: "an end of an edge", edge: "an edge", either: "an edge or an end of one" };
    throw new InputError(`${where}: expected the name of ${wanted[kind ?? "either"]}`);
  }
}

/** The order that a line says is in force. It is built by the kernel's own steps, so it is valid if they succeed. */
function inForce(line: MoveLine | OrderLine): NamedOrder {
  const order = new NamedOrder(line);
  const refusal = order.table.propose(order.changes(line.robots, "robots"));
  const invalid = (robot: number, rule: string): InputError =>
    new InputError(`robots: expected a valid order, but the route of robot ${robot} breaks rule ${rule}`);
  if (refusal) throw invalid(refusal.robot, refusal.rule);
  line.robots.forEach(({ id, legs, released }, r) => {
    requireWhole(`robots[${r}].released`, released, 0, legs.length);
    for (let k = 0; k < released; k++) if (!order.table.release(id)) throw invalid(id, "O3");
  });
  return order;
}

export function answerOrder(line: OrderLine): { accepted: boolean } {
  const order = inForce(line);
  return { accepted: !order.table.propose(order.changes(line.proposal, "proposal")) };
}

/** To release one robot's leg changes no other robot's answer. */
export function answerMove(line: MoveLine): { go: boolean[] } {
  const { table } = inForce(line);
  return { go: line.robots.map(({ id }) => table.release(id)) };
}
