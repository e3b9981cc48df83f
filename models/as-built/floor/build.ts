// Turns a file's graph into a floor. Nothing is moved or added but the points that cut long edges.
import { InputError } from "../../io/input-error.js";
import { roundedPoint, type Edge, type Graph } from "../../layouts/graph/graph.js";
import { CELL_SIZES } from "../../layouts/graph/limits.js";
import { lengthOf, partOf, pathThrough, pointAt, type Path } from "../../layouts/graph/path.js";
import { distance, type Point } from "../../math/geometry.js";
import { addTo } from "../../math/lists.js";
import { MAX_STEPS } from "../../simulation/jobs.js";
import { sidesOf, type Body } from "./body.js";
import { conflictsOf } from "./conflicts.js";
import { fleetsOf } from "./fleets.js";
import { placeLabel, type BuiltFloor, type FloorEdge, type FloorVehicle, type Place } from "./floor.js";
import { centreGapOf, sweepsOf, type Sweep } from "./sweeps.js";
import { bulgeOf, headingsOn } from "./track.js";
import { requireSize, requireSpeed, type SiteVehicle } from "./vehicles.js";

export const MAX_PLACES = 250_000;
export const DEFAULT_CLEARANCE = 0.5;
/** Two edges between the same nodes are one track if they stay this close, in metres. */
const SAME_TRACK = 0.01;
/** Further edges between two nodes are not compared, which would take quadratic time. */
const MOST_PARALLEL = 16;

export interface BuildOptions {
  /** Longer edges are cut into places about this far apart, in metres. Default 1. */
  readonly cellSize?: number;
  /** The least distance between two robots' centres, and the diameter of one with no known body. Default 0.5 for those. */
  readonly clearance?: number;
  /** The manager's floor: round no position, allow for a tolerance, and cut no edge unless `cellSize` is given. */
  readonly ownNodes?: boolean;
  /** On the manager's floor, how far from a place a vehicle may report it. The default goes by the smallest vehicle. */
  readonly tolerance?: number;
  /** The speed of vehicles that give none, in metres a second. Default 1. */
  readonly speed?: number;
  /** Default: the graph's. */
  readonly vehicles?: readonly SiteVehicle[];
  /** -1 if the file's y points down. */
  readonly up?: 1 | -1;
  /** The only nodes where robots may park. */
  readonly parking?: readonly number[];
  /** The nodes between which random jobs go. Default: those with a name. */
  readonly stations?: readonly number[];
}

export const vehicleClearance = ({ vehicles = [] }: Graph): number | undefined =>
  vehicles.reduce((most, { length, width = 0 }) => Math.max(most, length, width), 0) || undefined;

function requireMetres(flag: string, value: number): void {
  if (!(value >= CELL_SIZES.least && value <= CELL_SIZES.most))
    throw new InputError(`${flag}: expected ${CELL_SIZES.least} to ${CELL_SIZES.most} metres, got ${value}`);
}

/** The steps from one end of an edge to the other: one for each cell, and more under a limit below the top speed. */
function stepsOver({ speedLimit = Infinity }: Edge, cells: number, topSpeed: number): number {
  const atFullSpeed = Math.max(1, Math.round(cells));
  const share = speedLimit / topSpeed;
  return share < 1 ? Math.max(atFullSpeed, Math.ceil(cells / share - 1e-6)) : atFullSpeed;
}

const pieceOf = (path: Path, piece: number, pieces: number): Point[] =>
  partOf(path, (lengthOf(path) * piece) / pieces, (lengthOf(path) * (piece + 1)) / pieces);

function toleranceOf(
  { ownNodes, tolerance }: BuildOptions,
  clearance: number,
  bodies: readonly Body[] = [],
): number | undefined {
  const sides = bodies.flatMap(sidesOf);
  const isMixed = new Set(bodies.map((body) => sidesOf(body).join())).size > 1;
  // Track that is laid out for the smallest of several sizes has little room to spare.
  const byBodies = isMixed ? Math.min(...sides) / 5 : Math.max(...sides) / 4;
  const usual = sides.length > 0 ? Math.min(clearance / 4, byBodies) : clearance / 4;
  if (tolerance === undefined) return ownNodes ? usual : undefined;
  if (!ownNodes) throw new InputError("--tolerance is for the manager's floor; add --own-nodes");
  const most = Math.max(clearance, ...sides) / 2;
  if (tolerance > 0 && tolerance <= most) return tolerance;
  const what = most > clearance / 2 ? "longest vehicle" : "clearance";
  throw new InputError(
    `--tolerance: expected metres above 0 and up to ${most}, half the ${what}, got ${tolerance}`,
  );
}

function floorVehicle(vehicle: SiteVehicle, fleet: number | undefined): FloorVehicle {
  const { id, name, owner, speed, home } = vehicle;
  const label = `vehicle ${name ?? id}`;
  if (speed !== undefined) requireSpeed(speed, `${label}, speed`);
  return { id, name, owner, fleet, speed, home };
}

/** An order could not say what the pieces of such an edge are to do, or which map they are on. */
const mustStayWhole = ({ nodes }: Graph, { from, to, rules }: Edge): boolean =>
  nodes[from].mapId !== nodes[to].mapId ||
  rules?.actions?.some(({ requirementType }) => requirementType === "REQUIRED") === true;

/** The places along edges, which those that run along one track share. */
class Tracks {
  private readonly byEnds = new Map<string, number[][]>();

  constructor(private readonly places: Place[]) {}

  /** The places from one end of the edge to the other, given the points that cut it. */
  through({ from, to }: Edge, cuts: readonly Point[]): number[] {
    const { places } = this;
    if (cuts.length === 0) return [from, to];
    const key = `${Math.min(from, to)} ${Math.max(from, to)} ${cuts.length}`;
    const known = (this.byEnds.get(key) ?? [])
      .slice(0, MOST_PARALLEL)
      .flatMap((track) => [track, track.toReversed()])
      .find((it) => it[0] === from && cuts.every((cut, i) => distance(cut, places[it[i + 1]]) <= SAME_TRACK));
    if (known) return known;
    if (places.length + cuts.length > MAX_PLACES) throw tooManyPlaces();
    const { level } = places[from];
    const track = [from, ...cuts.map(({ x, y }) => places.push({ x, y, level }) - 1), to];
    addTo(this.byEnds, key, track);
    return track;
  }
}

const tooManyPlaces = (remedy = "; a larger --cell-size makes fewer"): InputError =>
  new InputError(`as built, the site has more than the limit of ${MAX_PLACES} places${remedy}`);

const stationsOf = ({ nodes, stations }: Graph): number[] => {
  const served = new Set(stations.flatMap((it) => it.nodes));
  return nodes.flatMap(({ name, noWaiting }, node) => ((name || served.has(node)) && !noWaiting ? node : []));
};

/** @throws InputError if an option is out of range, or the floor would be too large. */
export function buildFloor(graph: Graph, options: BuildOptions = {}): BuiltFloor {
  const {
    cellSize = 1,
    clearance = vehicleClearance(graph) ?? DEFAULT_CLEARANCE,
    ownNodes,
    up = 1,
    speed = 1,
    vehicles = graph.vehicles ?? [],
  } = options;
  requireMetres("--cell-size", cellSize);
  requireMetres("--clearance", clearance);
  requireSpeed(speed, "--speed");
  vehicles.forEach(requireSize);
  const fleets = fleetsOf(graph, vehicles, clearance);
  const { bodies, layers } = fleets;
  const tolerance = toleranceOf(options, clearance, bodies);
  if (graph.nodes.length > MAX_PLACES) throw tooManyPlaces("");
  const tidy = ownNodes ? ({ x, y }: Point): Point => ({ x, y }) : roundedPoint;
  const inFile = ({ x, y }: Point): Point => tidy({ x, y: up * y + 0 });
  const places = graph.nodes.map((point, node): Place => {
    const { level, id, name, parking, charger, lift, noWaiting, envelopes } = point;
    const { x, y } = inFile(point);
    return { x, y, level, node, id, name, parking: parking || charger, lift, noWaiting, envelopes };
  });
  const listed = vehicles.map((vehicle, i) => floorVehicle(vehicle, fleets.ofVehicles[i]));
  const hasCorners = bodies?.some(({ round }) => !round);
  // Without a vehicles file, there may be robots besides the layout's, at the usual speed.
  const isOpen = listed.every(({ id }) => id === undefined);
  const topSpeed = listed.reduce((most, it) => Math.max(most, it.speed ?? speed), isOpen ? speed : 0);
  const tracks = new Tracks(places);
  const edges: FloorEdge[] = [];

  graph.edges.forEach((edge, source) => {
    const { from, to, id, bends = [] } = edge;
    const path: Path = pathThrough([places[from], ...bends.map(inFile), places[to]], edge.length);
    const length = lengthOf(path);
    const isWhole =
      (ownNodes && (options.cellSize === undefined || mustStayWhole(graph, edge))) ||
      places[from].level !== places[to].level;
    const pieces = isWhole ? 1 : Math.max(from === to ? 2 : 1, Math.round(length / cellSize));
    if (pieces > MAX_PLACES) throw tooManyPlaces();
    const along = (piece: number): number => (length * piece) / pieces;
    const cuts = Array.from({ length: pieces - 1 }, (_, i) => tidy(pointAt(path, along(i + 1))));
    const track = tracks.through(edge, cuts);
    for (const cut of edge.noWaiting ? track.slice(1, -1) : [])
      places[cut] = { ...places[cut], noWaiting: true };
    const steps = Math.max(pieces, stepsOver(edge, length / cellSize, topSpeed));
    if (steps > MAX_STEPS)
      throw new InputError(
        `the edge from ${placeLabel({ places }, from)} to ${placeLabel({ places }, to)} would take more than the limit of ${MAX_STEPS} steps; check its length and its speed limit`,
      );
    const users = fleets.usersOf(source);
    const drawn = edge.drawn && pathThrough([places[from], ...edge.drawn.bends.map(inFile), places[to]]);
    // On the simulator's floor, a robot with no body is a disc that follows the samples of a curve exactly.
    const isSmooth = (edge.rules?.trajectory?.degree ?? 1) > 1 && (ownNodes || bodies);
    const bulge = drawn && edge.drawn?.isSmooth ? bulgeOf(drawn) : isSmooth ? bulgeOf(path) : 0;
    const headings = hasCorners && !drawn ? headingsOn(graph, edge, places[from], places[to]) : undefined;
    for (let piece = 0; piece < pieces && track[piece] !== track[piece + 1]; piece++) {
      const curve = bends.length > 0 ? pieceOf(path, piece, pieces).slice(1, -1) : [];
      edges.push({
        from: track[piece],
        to: track[piece + 1],
        steps: Math.ceil((steps * (piece + 1)) / pieces) - Math.ceil((steps * piece) / pieces),
        length: length / pieces,
        source,
        id,
        bends: curve.length > 0 ? curve.map(tidy) : undefined,
        fleets: users,
        speedLimit: edge.speedLimit,
        drawn: drawn && pieceOf(drawn, piece, pieces).map(tidy),
        bulge: bulge || undefined,
        headings,
        envelopes: edge.envelopes,
      });
    }
  });

  const [leaving, reaching] = [0, 1].map(() => places.map((): number[] => []));
  edges.forEach(({ from, to }, edge) => {
    leaving[from].push(edge);
    reaching[to].push(edge);
  });
  // A vehicle may turn on any node, and wherever it can turn back. That leaves the places along one-way track.
  for (let place = graph.nodes.length; place < places.length; place++) {
    const { headings } = edges[reaching[place][0]];
    if (headings && reaching[place].length === 1) places[place] = { ...places[place], headings };
  }
  const groups = groupsOf(withInnerNodes(graph), places, edges);
  const centreGap = bodies && centreGapOf(bodies, options.clearance);
  const geometry = { places, edges, groups, clearance, tolerance, bodies, layers, centreGap };
  return {
    places,
    edges,
    leaving,
    reaching,
    conflicts: conflictsOf(geometry, sweepsOf(geometry)),
    fleets: fleets.names,
    bodies,
    layers,
    stations: options.stations ?? stationsOf(graph),
    givenParking: options.parking,
    groups,
    clearance,
    centreGap,
    tolerance,
    cellSize: options.cellSize,
    usualSpeed: options.speed,
    topSpeed: topSpeed === 1 ? undefined : topSpeed,
    vehicles: listed.length > 0 ? listed : undefined,
  };
}

/** A vehicle that stands between two edges of a group has not left it, so such a node is in the group too. */
function withInnerNodes(graph: Graph): Graph {
  const grouped = graph.edges.filter(({ groups }) => groups);
  if (grouped.length === 0) return graph;
  const reaching = new Map<number, Edge[]>();
  for (const edge of grouped) addTo(reaching, edge.to, edge);
  const inner = new Map<number, string[]>();
  for (const { from, to, groups = [] } of grouped)
    for (const name of groups)
      if (reaching.get(from)?.some((edge) => edge.from !== to && edge.groups?.includes(name)))
        addTo(inner, from, name);
  const nodes = graph.nodes.map((node, i) =>
    inner.has(i) ? { ...node, groups: [...(node.groups ?? []), ...(inner.get(i) ?? [])] } : node,
  );
  return { ...graph, nodes };
}

/**
 * The manager's floor as version 0.1.0 built it, on which the passing order in a journal of that version is valid.
 * Every vehicle is a disc that keeps to its edge's line, with no tolerance. Places and edges are numbered as they are now.
 */
export function releasedFloor(
  graph: Graph,
  options: Pick<BuildOptions, "clearance" | "up"> = {},
): BuiltFloor {
  const { clearance = vehicleClearance(graph) ?? DEFAULT_CLEARANCE, up } = options;
  const nodes = graph.nodes.map((node) => ({ ...node, largestVehicle: undefined }));
  const floor = buildFloor({ ...graph, nodes, vehicles: [] }, { clearance, ownNodes: true, up });
  const { places } = floor;
  const edges = floor.edges.map((edge) => ({ ...edge, drawn: undefined, bulge: undefined }));
  const groups = groupsOf(graph, places, edges);
  const isChord = ({ resource, a, b }: Sweep): boolean => {
    const edge = resource < places.length ? undefined : edges[resource - places.length];
    return edge?.bends !== undefined && a === places[edge.from] && b === places[edge.to];
  };
  const sweeps = sweepsOf({ places, edges, clearance }).filter((sweep) => !isChord(sweep));
  return { ...floor, edges, groups, conflicts: conflictsOf({ places, edges, groups }, sweeps) };
}

/** An edge's groups take in its pieces and the places between them, but not its two nodes. */
function groupsOf(graph: Graph, places: readonly Place[], edges: readonly FloorEdge[]): BuiltFloor["groups"] {
  const members = new Map<string, number[]>();
  graph.nodes.forEach(({ groups }, node) => groups?.forEach((name) => addTo(members, name, node)));
  edges.forEach(({ source, to }, edge) => {
    for (const name of graph.edges[source].groups ?? []) {
      addTo(members, name, places.length + edge);
      if (places[to].node === undefined) addTo(members, name, to);
    }
  });
  return [...members].map(([name, all]) => ({ name, resources: [...new Set(all)].sort((a, b) => a - b) }));
}
