// What a file asks for that the orders to a vehicle could not carry (LIF 8.1.1).
import { mayUse } from "../../../models/as-built/floor/floor.js";
import { InputError } from "../../../models/io/input-error.js";
import type { Rotation } from "../../../models/layouts/graph/vehicle-rules.js";
import { bearing, distance } from "../../../models/math/geometry.js";
import { few } from "../../../models/math/lists.js";
import type { Dialect, OptionalField } from "../dialect.js";
import { edgeFields, required } from "./orders.js";
import type { SiteMap } from "./site-map.js";

/** A vehicle may know these by itself. Any other field is a limit. */
const DISPENSABLE: readonly OptionalField[] = ["nodePosition", "allowedDeviationXY", "trajectory", "length"];
/** A smaller change of heading, in radians, is no rotation on the spot. */
const STRAIGHT = 0.2;

/** The vehicle's heading at an end of an edge. */
function heading(map: SiteMap, edge: number, atEnd: boolean): number {
  const { orientations: [orientation = 0] = [], orientationType } = map.edgeRules(edge);
  const line = map.line(edge);
  const [a, b] = atEnd ? line.slice(-2) : line;
  return orientationType === "GLOBAL"
    ? orientation
    : orientation + (distance(a, b) > 0 ? bearing(a, b) : NaN);
}

/** An order cannot forbid a rotation on a node, or say which way round, so no route may need one that is limited. */
function limitedTurns(map: SiteMap, usable: readonly number[]): string[] {
  const { edges, leaving } = map.site.floor;
  const isFree = (rotation: Rotation = "BOTH"): boolean => rotation === "BOTH";
  const open = new Set(usable);
  return usable.flatMap((first) =>
    leaving[edges[first].to]
      .filter((next) => open.has(next))
      .filter(
        (next) => !isFree(map.edgeRules(first).rotationAtEnd) || !isFree(map.edgeRules(next).rotationAtStart),
      )
      .filter(
        (next) => !(Math.cos(heading(map, next, false) - heading(map, first, true)) > Math.cos(STRAIGHT)),
      )
      .map(
        (next) => `node ${map.nodeId(edges[first].to)} from edge ${map.edgeId(first)} to ${map.edgeId(next)}`,
      ),
  );
}

/** The nodes and edges that a fleet may use, each with its name and what the file says of it. */
function partsOf(map: SiteMap, fleet: number): { usable: number[]; parts: Part[] } {
  const { edges } = map.site.floor;
  const usable = [...edges.keys()].filter((edge) => mayUse(edges[edge], fleet));
  const places = new Set(usable.flatMap((edge) => [edges[edge].from, edges[edge].to]));
  const nodes = [...places].map((place) => {
    const rules = map.nodeRules(place, fleet);
    return { name: `node ${map.nodeId(place)}`, rules, fields: { theta: rules.theta } };
  });
  const ways = usable.map((edge) => ({
    name: `edge ${map.edgeId(edge)}`,
    rules: map.edgeRules(edge),
    fields: edgeFields(map, edge),
    lift: map.site.graph.edges[edges[edge].source].lift,
  }));
  return { usable, parts: [...nodes, ...ways] };
}

interface Part {
  readonly name: string;
  readonly rules: ReturnType<SiteMap["nodeRules"]>;
  readonly fields: Partial<Record<OptionalField, unknown>>;
  readonly lift?: string;
}

const named = (parts: readonly Part[], has: (part: Part) => unknown): string[] => [
  ...new Set(parts.filter(has).map(({ name }) => name)),
];

/** @throws InputError that names each rule which could not be kept, and where the file has it. */
export function requireSupported(map: SiteMap, fleet: number, { omit = [], vdaVersion }: Dialect): void {
  const { usable, parts } = partsOf(map, fleet);
  const { waived } = map.site;
  const sets = (field: OptionalField) => (part: Part) =>
    field === "actions" ? required(part.rules.actions).length : part.fields[field] !== undefined;
  const faults: [string[], string][] = [
    [named(parts, ({ lift }) => lift), "a ride in a lift, which the manager cannot call; take one --level"],
    [
      named(parts, ({ rules }) => rules.loadRestriction && !waived.includes("load")),
      "a load restriction, and the manager does not know the loads; --waive load leaves it to you",
    ],
    [
      waived.includes("rotation") ? [] : limitedTurns(map, usable),
      "a limit on a rotation that a route may need, which no order can state; --waive rotation leaves it to you",
    ],
    [
      named(parts, ({ rules }) =>
        required(rules.actions).some((it) => !/^(NONE|SOFT|HARD)$/.test(it.blockingType)),
      ),
      "a required action whose blockingType is not NONE, SOFT or HARD",
    ],
    [
      named(parts, ({ fields }) => vdaVersion === "1.1.0" && fields.orientationType === "GLOBAL"),
      "a GLOBAL orientation, which VDA 5050 1.1 cannot state",
    ],
    ...omit
      .filter((field) => !DISPENSABLE.includes(field))
      .map((field): [string[], string] => [
        named(
          parts,
          (part) => sets(field)(part) && (field !== "orientationType" || part.fields[field] === "GLOBAL"),
        ),
        `${field === "actions" ? "a required action" : field}, which is to be omitted from this vehicle's orders`,
      ]),
  ];
  const texts = faults
    .filter(([where]) => where.length > 0)
    .map(([where, what]) => `${few(where, 3)}: ${what}`);
  if (texts.length > 0) throw new InputError(`the layout cannot be honoured. ${texts.join(". ")}`);
}
