// Open-RMF's site files, as its site editor saves them. Lengths are in metres.
import * as Option from "effect/Option";
import * as Schema from "effect/Schema";
import { decoder } from "../../io/decode.js";
import { InputError } from "../../io/input-error.js";
import { between, distance, onward, radiansOf, type Point } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import type { Graph } from "../graph/graph.js";
import { MAX_VEHICLE_TYPES } from "../graph/limits.js";
import type { Notes } from "../graph/notes.js";
import type { Choice } from "./choice.js";
import { isRecord } from "./fields.js";
import { AS_BUILT_REMARK, compact } from "./key-table.js";
import { rmfGraph, type LaneFacts, type RmfLane, type Vertex } from "./rmf-level.js";
import * as Keys from "./rmf-site-keys.js";

type SiteFile = typeof Keys.SiteKeys.schema.Type;
type Guided = Partial<typeof Keys.GuidedKeys.schema.Type>;
const readFile = decoder(Keys.SiteKeys.schema, "ignore");

/** The editor's defaults for a lift's cabin. */
const CABIN = { wall: 0.1, gap: 0.01, door: 0.05 };

/** Where an anchor lies: on a level, in a lift, or on the site as a whole. */
interface Spot extends Point {
  readonly level?: string;
  readonly lift?: { readonly name: string; readonly visits: readonly string[] };
}

function spotsOf({ anchors, levels = {}, lifts = {} }: SiteFile): (anchor: number, place: string) => Spot {
  const spots = new Map<string, Spot>();
  const add = (own: SiteFile["anchors"] = {}, spotOf: (point: Point) => Spot): void => {
    for (const [id, anchor] of Object.entries(own)) {
      const point = anchor.Translate2D ?? anchor.CategorizedTranslate2D?.General ?? anchor.Pose3D?.trans;
      if (!point)
        throw new InputError(`anchor ${id}: expected Translate2D, CategorizedTranslate2D or Pose3D`);
      spots.set(id, spotOf({ x: point[0], y: point[1] }));
    }
  };
  const find = (anchor: number, place: string): Spot => {
    const spot = spots.get(`${anchor}`);
    if (!spot) throw new InputError(`${place}: there is no anchor ${anchor}`);
    return spot;
  };
  add(anchors, (point) => point);
  for (const [level, own] of Object.entries(levels)) add(own.anchors, (point) => ({ ...point, level }));
  for (const [id, { properties, cabin_anchors: own, cabin_doors: doors = {} }] of Object.entries(lifts)) {
    // The cabin's anchors count from its centre, which lies behind the line between the two reference anchors.
    const [left, right] = properties.reference_anchors.map((anchor) => find(anchor, `lift ${id}`));
    const {
      depth,
      wall_thickness: wall = CABIN.wall,
      gap = CABIN.gap,
      shift = 0,
      front_door: door,
    } = properties.cabin.Rect;
    const [yaw, behind] = [
      Math.atan2(right.x - left.x, left.y - right.y),
      depth / 2 + wall + gap + (door?.thickness ?? CABIN.door) / 2,
    ];
    const lift = {
      name: properties.name ?? id,
      visits: Object.values(doors).flatMap(({ visits = [] }) => visits.map(String)),
    };
    add(own, ({ x, y }) => ({
      ...onward(onward(between(left, right, 0.5), yaw, x - behind), yaw + Math.PI / 2, y + shift),
      lift,
    }));
  }
  return find;
}

/** The names of numbered things. Where two share a name, the later gets its number too. */
function namesOf(
  things: Readonly<Record<string, { readonly name?: string } | undefined>> = {},
): Map<string, string> {
  const taken = new Set<string>();
  return new Map(
    Object.entries(things).map(([id, thing]) => {
      const name = thing?.name || id;
      return [id, taken.size < taken.add(name).size ? name : `${name} (${id})`];
    }),
  );
}

function motionFacts(motion: typeof Keys.MotionKeys.schema.Type | undefined, notes: Notes): LaneFacts {
  const { speed_limit: speedLimit, orientation_constraint: it = {} } = Keys.MotionKeys.take(motion, notes);
  const yaw = it.RelativeYaw ?? it.AbsoluteYaw;
  const heading = yaw
    ? (yaw.rad ?? radiansOf(yaw.deg ?? 0))
    : it.Forwards
      ? 0
      : it.Backwards
        ? Math.PI
        : undefined;
  const orientationType = it.AbsoluteYaw && ("GLOBAL" as const);
  return {
    speedLimit,
    rules: compact({ orientations: heading === undefined ? undefined : [heading], orientationType }),
  };
}

/** Makes a lane or a vertex of what the file says of it. */
function convertersOf({ graphs, locations = {}, mutex_groups: groups }: Guided): {
  laneOf: (id: string, lane: typeof Keys.SiteLaneKeys.schema.Type) => Omit<RmfLane, "from" | "to">;
  vertexOf: (anchor: number, spot: Spot, level: string) => Vertex;
} {
  const [graphNames, groupNames] = [[...namesOf(graphs)], namesOf(groups)];
  if (graphNames.length > MAX_VEHICLE_TYPES)
    throw new InputError(`it has ${graphNames.length} graphs, more than the limit of ${MAX_VEHICLE_TYPES}`);
  const groupOf = (id?: number): string | undefined =>
    id === undefined ? undefined : (groupNames.get(`${id}`) ?? `${id}`);
  const atAnchor = new Map<number, (typeof Keys.LocationKeys.schema.Type)[]>();
  for (const location of Object.values(locations)) addTo(atAnchor, location.anchor, location);
  return {
    laneOf: (id, lane) => {
      const { graphs: own = "All", forward, reverse = "Same" } = lane;
      const has = (graph: number): boolean =>
        own === "All" || ("Only" in own ? own.Only.includes(graph) : !own.AllExcept.includes(graph));
      const facts: RmfLane["facts"] = (notes) => {
        const mutex = groupOf(Keys.SiteLaneKeys.take(lane, notes).mutex);
        const there = motionFacts(forward, notes);
        const back =
          reverse === "Disable" ? [] : [reverse === "Same" ? there : motionFacts(reverse.Different, notes)];
        return [there, ...back].map((way) => ({ ...way, mutex, id }));
      };
      return {
        facts,
        graphs:
          graphNames.length > 0
            ? graphNames.flatMap(([graph, name]) => (has(Number(graph)) ? [name] : []))
            : undefined,
      };
    },
    vertexOf: (number, { x, y, lift }, level) => {
      const own = atAnchor.get(number) ?? [];
      const [name, ...stations] = own.flatMap((location) => location.name || []);
      const facts: Vertex["facts"] = (notes) => {
        const taken = own.map((location) => Keys.LocationKeys.take(location, notes));
        const is = (tag: string): true | undefined =>
          taken.some(({ tags }) => tags?.includes(tag)) || undefined;
        const isHolding = own.some(
          ({ raw: { tags } }) => Array.isArray(tags) && tags.includes("HoldingPoint"),
        );
        notes.count("not modelled", "holding points (tags)", Number(isHolding));
        if (lift && notes.purpose === "paved")
          notes.count("not modelled", "anchors in lifts (cabin_anchors)", 1, AS_BUILT_REMARK);
        return {
          parking: is("ParkingSpot"),
          charger: is("Charger"),
          holding: isHolding || undefined,
          mutex: groupOf(taken.find(({ mutex }) => mutex !== undefined)?.mutex),
          lift: lift?.visits.includes(level) ? lift.name : undefined,
        };
      };
      return { x, y, number, name, stations, facts };
    },
  };
}

/** The members of a map that fit a schema. The others have no bearing on the floor. */
const membersOf = <T>(raw: unknown, schema: Schema.Codec<T, unknown>): T[] =>
  Object.values(isRecord(raw) ? raw : {}).flatMap((it) =>
    Option.toArray(Schema.decodeUnknownOption(schema)(it)),
  );

/** In metres: a robot that stands this near a node has its home there. */
const AT_HOME = 0.5;

function withHomes(
  graph: Graph,
  robots: readonly (typeof Keys.Instance.Type)[],
  levels: ReadonlyMap<string, string>,
): Graph {
  const nodes = graph.nodes.slice();
  for (const { name, parent, pose } of robots) {
    const [x, y] = pose.trans;
    const gaps = nodes.map((node) =>
      node.level === levels.get(`${parent}`) ? distance(node, { x, y }) : Infinity,
    );
    const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
    const home = gaps.indexOf(least);
    if (least <= AT_HOME) nodes[home] = { homeOf: name, ...nodes[home] };
  }
  return { ...graph, nodes };
}

export function readSiteFile(document: unknown, choice: Choice, notes: Notes): Graph {
  const file = readFile(document);
  const { robots = {} } = Keys.SiteKeys.take(file, notes);
  Keys.NavigationKeys.take(file.navigation, notes);
  Keys.GuidedKeys.take(file.navigation?.guided, notes);
  const guided: Guided = file.navigation?.guided ?? {};
  const [find, { laneOf, vertexOf }] = [spotsOf(file), convertersOf(guided)];
  const own = Object.entries(file.levels ?? {});
  const names = namesOf(Object.fromEntries(own.map(([id, { properties }]) => [id, properties])));
  const levels = new Map(
    own.map(([id, source]) => {
      const [vertices, lanes, indexOf] = [[] as Vertex[], [] as RmfLane[], new Map<number, number>()];
      return [
        id,
        {
          level: names.get(id) as string,
          elevation: source.properties?.elevation,
          source,
          doors: membersOf(source.raw.doors, Keys.Door)
            .map(({ anchors }) =>
              anchors.flatMap((anchor) => (source.anchors?.[anchor] ? find(anchor, "a door") : [])),
            )
            .filter(({ length }) => length === 2),
          vertices,
          lanes,
          indexOf,
        },
      ];
    }),
  );
  const vertexAt = (id: string, anchor: number, spot: Spot): number => {
    const { vertices, indexOf } = levels.get(id) as NonNullable<ReturnType<typeof levels.get>>;
    if (!indexOf.has(anchor)) indexOf.set(anchor, vertices.push(vertexOf(anchor, spot, id)) - 1);
    return indexOf.get(anchor) as number;
  };
  for (const [id, lane] of Object.entries(guided.lanes ?? {})) {
    const ends = lane.anchors.map((anchor) => find(anchor, `lane ${id}`));
    const grounded = [...new Set(ends.flatMap(({ level }) => level ?? []))];
    // A lane inside a cabin is on every level that the lift visits.
    const on = (grounded.length > 0 ? grounded : [...new Set(ends[0].lift?.visits)]).filter((level) =>
      levels.has(level),
    );
    const converted = laneOf(id, lane);
    const isLoose = grounded.length > 1 || on.length === 0 || ends.some(({ level, lift }) => !level && !lift);
    if (isLoose || converted.graphs?.length === 0) {
      const why = isLoose ? "does not lie on one level" : "is in no graph";
      notes.add("left out", `lane ${id} ${why}, so Open-RMF leaves it out too`, ends);
      notes.cuts.push({
        id,
        ends,
        cause: "are on no one level, or in no graph",
        remedy: "mend them in the site editor",
      });
    } else
      for (const level of on) {
        const [from, to] = lane.anchors.map((anchor, i) => vertexAt(level, anchor, ends[i]));
        levels.get(level)?.lanes.push({ from, to, ...converted });
      }
  }
  for (const [id, { anchor }] of Object.entries(guided.locations ?? {})) {
    const spot = find(anchor, `location ${id}`);
    if (spot.level !== undefined) vertexAt(spot.level, anchor, spot);
  }
  const sources = new Map([...levels.values()].map(({ level, source }) => [level, source]));
  const graph = rmfGraph([...levels.values()], choice, notes, {
    enter: ({ level }) => {
      Keys.SiteLevelKeys.take(sources.get(level), notes);
      return ({ x, y }) => ({ x, y });
    },
  });
  const models = namesOf(file.model_descriptions);
  const vehicles = Object.entries(robots).flatMap(([id, { properties }]) => {
    const { radius, offset: [x, y] = [0, 0] } = properties?.Collision?.config ?? {};
    // The file gives the circle's centre from the robot's origin.
    const offset = x || y ? { x: -x, y: -y } : undefined;
    return radius
      ? [{ name: models.get(id) ?? id, length: 2 * radius, round: true, ...(offset && { offset }) }]
      : [];
  });
  const placed = membersOf(file.raw.model_instances, Keys.Instance).filter(
    ({ description }) => description in robots,
  );
  const sized = placed.flatMap(({ name, description }) =>
    vehicles
      .filter((it) => it.name === (models.get(`${description}`) ?? `${description}`))
      .map((it) => ({ ...it, name })),
  );
  return withHomes({ ...graph, vehicles: [...sized, ...vehicles] }, placed, names);
}
