// The ground that a vehicle may cover while it holds a place or an edge.
import Flatten from "@flatten-js/core";
import type { Envelope } from "../../layouts/graph/graph.js";
import { distance, distanceToEdge, onward, type Point } from "../../math/geometry.js";
import { coreOf, discOf, reachOf, type Body } from "./body.js";
import { linesOf, resourceCount, type BuiltFloor } from "./floor.js";

/** Vehicles that only touch are clear of each other, whatever the rounding. */
const SLACK = 1e-9;
/** In metres: the geometry library cannot tell points apart that are much nearer than this. */
const SAME_CORNER = 1e-5;

export type Geometry = Pick<
  BuiltFloor,
  "places" | "edges" | "clearance" | "tolerance" | "bodies" | "layers" | "centreGap"
>;

/** A part of what a resource takes up: all within `radius` of the line from `a` to `b`, which may have no length. */
export interface Sweep {
  readonly resource: number;
  readonly isEdge: boolean;
  readonly level?: string;
  readonly a: Point;
  readonly b: Point;
  readonly radius: number;
  /** It takes up at least all that is this near the line. */
  readonly core: number;
  /** If given, it takes up only what is within `margin` of this polygon. */
  readonly corners?: readonly Point[];
  readonly margin: number;
  /** Its share of the least distance between two reference points. */
  readonly spacing: number;
}

/** The polygon that a rectangle covers on its way from `a` to `b`. Each side is where it stands furthest out. */
function sweptCorners({ front, back, left, right }: Body, heading: number, a: Point, b: Point): Point[] {
  const sides = [front, left, back, right];
  return sides.flatMap((side, i) => {
    const outward = heading + (i * Math.PI) / 2;
    const isLeading = (b.x - a.x) * Math.cos(outward) + (b.y - a.y) * Math.sin(outward) > 0;
    const middle = onward(isLeading ? b : a, outward, side);
    return [-sides[(i + 3) % 4], sides[(i + 1) % 4]].map((way) => onward(middle, outward + Math.PI / 2, way));
  });
}

function layerSweeps(floor: Geometry, body: Body, offset: number, sweeps: Sweep[]): void {
  const { places, edges, tolerance = 0, centreGap = 0 } = floor;
  const [reach, core] = [reachOf(body), coreOf(body)];
  const isSymmetric = body.front === body.back && body.left === body.right;
  const add = (resource: number, a: Point, b: Point, headings?: readonly number[], bulge = 0): void => {
    const isEdge = resource >= places.length;
    const { level } = places[isEdge ? edges[resource - places.length].from : resource];
    const margin = tolerance + bulge;
    const sweep = {
      resource: offset + resource,
      isEdge,
      level,
      a,
      b,
      radius: reach + margin,
      core: core < 0 ? -Infinity : core + margin,
      corners: undefined,
      margin,
      spacing: centreGap / 2 + margin,
    };
    if (body.round || !headings) sweeps.push(sweep);
    else
      for (const [i, heading] of headings.entries())
        if (!isSymmetric || headings[i - 1] + Math.PI !== heading)
          sweeps.push({ ...sweep, corners: sweptCorners(body, heading, a, b) });
  };
  const addEnvelopes = (resource: number, a: Point, b: Point, envelopes?: readonly Envelope[]): void => {
    for (const { key, corners } of envelopes ?? []) {
      if (!body.envelopes?.includes(key)) continue;
      add(resource, a, b);
      const radius = corners.reduce((most, corner) => Math.max(most, distanceToEdge(corner, a, b)), 0);
      sweeps.push({
        ...(sweeps.pop() as Sweep),
        corners,
        radius: radius + tolerance,
        core: -Infinity,
        spacing: -Infinity,
      });
    }
  };
  places.forEach((at, place) => {
    add(place, at, at, at.headings);
    addEnvelopes(place, at, at, at.envelopes);
  });
  edges.forEach(({ from, to, headings, drawn, bulge, envelopes }, edge) => {
    // Between two levels a robot is near nothing but what is near the two ends.
    if (places[from].level !== places[to].level) return;
    const isCut = places[to].node === undefined;
    const lines = linesOf(floor, edge);
    for (const line of lines) {
      for (let i = 1; i < line.length; i++)
        add(places.length + edge, line[i - 1], line[i], lines.length > 1 ? undefined : headings, bulge);
      // A vehicle that stops between two nodes is on whichever line it took.
      if (isCut && (bulge || line === drawn))
        add(to, line[line.length - 1], line[line.length - 1], undefined, bulge);
    }
    addEnvelopes(places.length + edge, places[from], places[to], envelopes);
    if (isCut) addEnvelopes(to, places[from], places[to], envelopes);
  });
}

/** The sweeps of every place and edge, for each size of vehicle. */
export function sweepsOf(floor: Geometry): Sweep[] {
  const { clearance, bodies = [discOf(clearance)], layers = [0] } = floor;
  const sweeps: Sweep[] = [];
  for (const layer of new Set(layers))
    layerSweeps(floor, bodies[layers.indexOf(layer)], layer * resourceCount(floor), sweeps);
  return sweeps;
}

const side = (a: Point, b: Point, c: Point): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

/** The gap between the spans from `a` to `b` and from `c` to `d`. */
const gap = (a: number, b: number, c: number, d: number): number =>
  Math.max(Math.min(a, b) - Math.max(c, d), Math.min(c, d) - Math.max(a, b));

/** A quick test that rules out most pairs. */
export function mayMeet(one: Sweep, other: Sweep): boolean {
  const reach = Math.max(one.radius + other.radius, one.spacing + other.spacing) - SLACK;
  return (
    gap(one.a.x, one.b.x, other.a.x, other.b.x) < reach && gap(one.a.y, one.b.y, other.a.y, other.b.y) < reach
  );
}

/** Most floors have only discs, and many pairs of them, so this makes no objects of the library. */
function lineGap({ a, b }: Sweep, { a: c, b: d }: Sweep): number {
  // Rounding must not make two parts of one line cross.
  if (Math.max(side(a, b, c) * side(a, b, d), side(c, d, a) * side(c, d, b)) < -(SLACK ** 2)) return 0;
  return Math.min(
    distanceToEdge(a, c, d),
    distanceToEdge(b, c, d),
    distanceToEdge(c, a, b),
    distanceToEdge(d, a, b),
  );
}

type Shape = Flatten.Polygon | Flatten.Segment | Flatten.Point;
const shapes = new WeakMap<Sweep, Shape>();

function shapeOf(sweep: Sweep): Shape {
  const known = shapes.get(sweep);
  if (known) return known;
  const all = sweep.corners ?? [sweep.a, sweep.b];
  const points = all
    .filter((corner, i) => distance(corner, all[(i + 1) % all.length]) > SAME_CORNER)
    .map(({ x, y }) => Flatten.point(x, y));
  const shape =
    points.length > 2
      ? new Flatten.Polygon(points)
      : points.length === 2
        ? Flatten.segment(points[0], points[1])
        : Flatten.point(all[0].x, all[0].y);
  shapes.set(sweep, shape);
  return shape;
}

/** The library measures between outlines, and so misses a shape that lies wholly inside another. */
function encloses(outer: Shape, { corners, a }: Sweep): boolean {
  const { x, y } = corners?.[0] ?? a;
  return outer instanceof Flatten.Polygon && outer.contains(Flatten.point(x, y));
}

/** Whether two vehicles may overlap there, or have their reference points too close. */
export function meet(one: Sweep, other: Sweep): boolean {
  const apart = lineGap(one, other) + SLACK;
  if (apart < one.spacing + other.spacing) return true;
  if (apart >= one.radius + other.radius) return false;
  if ((!one.corners && !other.corners) || apart < one.core + other.core) return true;
  const [first, second] = [shapeOf(one), shapeOf(other)];
  if (encloses(first, other) || encloses(second, one)) return true;
  const [metres] = first.distanceTo(second);
  const [own, others] = [one, other].map(({ corners, margin, radius }) => (corners ? margin : radius));
  // With no margin, outlines that cross cannot be told from those that touch.
  return metres < Math.max(own + others - SLACK, SLACK);
}

/** The least distance between two reference points: what the user asks for, or the whole millimetres that the bodies keep if more. */
export const centreGapOf = (bodies: readonly Body[], asked = 0): number =>
  Math.max(asked, Math.floor(2000 * Math.min(...bodies.map(coreOf)) + 1e-7) / 1000);

const sweepsByFloor = new WeakMap<BuiltFloor, Sweep[]>();

/**
 * The places and edges that no vehicle may use while one stands at a point, with any heading. They are plain resources.
 * @param fleet That of the vehicle that stands. Without it, the largest body is taken.
 * @param isOnLevel Whether a place is on the vehicle's level.
 */
export function resourcesNear(
  floor: BuiltFloor,
  at: Point,
  fleet?: number,
  isOnLevel: (place: number) => boolean = () => true,
): number[] {
  const { places, edges, clearance, bodies, centreGap = 0 } = floor;
  const possible = bodies && fleet !== undefined ? [bodies[fleet]] : (bodies ?? [discOf(clearance)]);
  const radius = Math.max(...possible.map(reachOf));
  const own: Sweep = {
    resource: -1,
    isEdge: false,
    a: at,
    b: at,
    radius,
    core: radius,
    margin: 0,
    spacing: centreGap / 2,
  };
  const sweeps = sweepsByFloor.get(floor) ?? sweepsOf(floor);
  sweepsByFloor.set(floor, sweeps);
  const near = sweeps
    .filter((sweep) => mayMeet(own, sweep) && meet(own, sweep))
    .map(({ resource }) => resource % resourceCount(floor))
    .filter((it) =>
      it < places.length
        ? isOnLevel(it)
        : isOnLevel(edges[it - places.length].from) || isOnLevel(edges[it - places.length].to),
    );
  return [...new Set(near)].sort((a, b) => a - b);
}
