// What a file asks for that the orders to a vehicle could not carry (LIF 8.1.1).
import { mayUse } from "../../../models/as-built/floor/floor.js";
import { usableSources } from "../../../models/as-built/floor/site-rules.js";
import { InputError } from "../../../models/io/input-error.js";
import { limitedTurns } from "../../../models/layouts/graph/turns.js";
import type { UnsentRule } from "../../../models/layouts/graph/vehicle-rules.js";
import { few } from "../../../models/math/lists.js";
import { habitsOf, type Dialect, type OptionalField } from "../dialect.js";
import { edgeFields, required } from "./orders.js";
import type { SiteMap } from "./site-map.js";

/** A vehicle may know these by itself. Any other field is a limit. */
const DISPENSABLE: readonly OptionalField[] = ["nodePosition", "allowedDeviationXY", "trajectory", "length"];

/** A vehicle that ignores these on an edge does not just drive otherwise, but may do harm. */
const EDGE_LIMITS: readonly OptionalField[] = [
  "maxSpeed",
  "maxHeight",
  "minHeight",
  "maxRotationSpeed",
  "actions",
];

const UNSENT: readonly [UnsentRule, string][] = [
  ["deviation", "a limit on how far a vehicle may stray from an edge, which no order can state"],
  ["speed", "a speed limit in percent, in place of an abs_speed_limit that an order could state"],
  ["operations", "an operation, such as opening a door, which the manager cannot run"],
];

function turnNames({ site: { floor, graph } }: SiteMap, fleet: number): string[] {
  const { nodes, edges } = graph;
  return limitedTurns(graph, usableSources(floor, fleet)).map(
    ([first, next]) => `node ${nodes[edges[first].to].id} from edge ${edges[first].id} to ${edges[next].id}`,
  );
}

/** The nodes and edges that a fleet may use, each with its name and what the file says of it. */
function partsOf(map: SiteMap, fleet: number): Part[] {
  const { edges } = map.site.floor;
  const usable = [...edges.keys()].filter((edge) => mayUse(edges[edge], fleet));
  const places = new Set(usable.flatMap((edge) => [edges[edge].from, edges[edge].to]));
  const nodes = [...places].map((place) => {
    const rules = map.nodeRules(place, fleet);
    const { theta, allowedDeviationTheta } = rules;
    return { name: `node ${map.nodeId(place)}`, rules, fields: { theta, allowedDeviationTheta } };
  });
  const ways = usable.map((edge) => ({
    name: `edge ${map.edgeId(edge)}`,
    isEdge: true,
    rules: map.edgeRules(edge),
    fields: edgeFields(map, edge),
    lift: map.site.graph.edges[edges[edge].source].lift,
  }));
  return [...nodes, ...ways];
}

interface Part {
  readonly name: string;
  readonly isEdge?: boolean;
  readonly rules: ReturnType<SiteMap["nodeRules"]>;
  readonly fields: Partial<Record<OptionalField, unknown>>;
  readonly lift?: string;
}

const named = (parts: readonly Part[], has: (part: Part) => unknown): string[] => [
  ...new Set(parts.filter(has).map(({ name }) => name)),
];

/** @throws InputError that names each rule which could not be kept, and where the file has it. */
export function requireSupported(map: SiteMap, fleet: number, dialect: Dialect): void {
  const { omit = [], vdaVersion, variant } = dialect;
  const parts = partsOf(map, fleet);
  const { waived, tolerance } = map.site;
  const omitsDeviation =
    !waived.includes("deviation") && (omit.includes("allowedDeviationXY") || omit.includes("nodePosition"));
  const sets = (field: OptionalField) => (part: Part) =>
    field === "actions" ? required(part.rules.actions).length : part.fields[field] !== undefined;
  const ignoresEdges = habitsOf(dialect).ignoresEdges && !waived.includes("edges");
  const faults: [string[], string][] = [
    [named(parts, ({ lift }) => lift), "a ride in a lift, which the manager cannot call; take one --level"],
    [
      waived.includes("rotation") ? [] : turnNames(map, fleet),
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
    [
      named(parts, (part) => ignoresEdges && part.isEdge && EDGE_LIMITS.some((field) => sets(field)(part))),
      `a limit or required action, which a vehicle of the dialect ${variant} ignores; --waive edges leaves it to you`,
    ],
    ...UNSENT.filter(([rule]) => !waived.includes(rule)).map(([rule, what]): [string[], string] => [
      named(parts, ({ rules }) => rules.unsent?.includes(rule)),
      `${what}; --waive ${rule} leaves it to you`,
    ]),
    [
      waived.includes("properties") ? [] : named(parts, ({ rules }) => rules.unsentProperties),
      `${few([...new Set(parts.flatMap(({ rules }) => rules.unsentProperties ?? []))], 3)}, which the manager cannot read or put into an order; --waive properties leaves it to you`,
    ],
    [
      named(parts, ({ rules }) => omitsDeviation && (rules.allowedDeviation ?? Infinity) < tolerance),
      "a limit on deviation, which is to be omitted from this vehicle's orders; --waive deviation leaves it to you",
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
