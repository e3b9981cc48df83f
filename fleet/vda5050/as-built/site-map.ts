// The floor's places and edges as a vehicle knows them, and where a reported position lies among them.
import { linesOf, mayUse } from "../../../models/as-built/floor/floor.js";
import { resourcesNear } from "../../../models/as-built/floor/sweeps.js";
import { isFor } from "../../../models/layouts/graph/graph.js";
import type { EdgeRules, NodeRules } from "../../../models/layouts/graph/vehicle-rules.js";
import { bearing, distance, distanceToEdge, type Point } from "../../../models/math/geometry.js";
import { idsOf, rulesOfPiece, type AddedIds } from "./added-nodes.js";
import type { BuiltSite } from "./deployment.js";

export interface Position extends Point {
  readonly mapId: string;
}

/** Where a vehicle can be put into the passing order: on a place, or on the edge that leads to it. */
export interface EntryPoint {
  readonly place: number;
  readonly edge?: number;
}

export class SiteMap {
  /** How far from a node a vehicle may be and count as on it. A report at the very tolerance counts, whatever the rounding. */
  readonly reach: number;
  /** How far from its nodes and edges a vehicle under way may be without an alarm. */
  readonly slack: number;
  /** Whether the file lists an action on any node, and so says what may be done where. */
  readonly listsActions: boolean;
  /** The id of the site's map, if it has but one. */
  readonly onlyMapId?: string;
  private readonly ids: AddedIds;

  constructor(readonly site: BuiltSite) {
    this.reach = site.tolerance + 1e-9;
    this.slack = 2 * site.tolerance;
    this.listsActions = site.graph.nodes.some(({ rules }) => rules?.some(({ actions }) => actions));
    this.ids = idsOf(site.floor);
    const mapIds = new Set(site.floor.places.map((_, place) => this.position(place).mapId));
    this.onlyMapId = mapIds.size === 1 ? [...mapIds][0] : undefined;
  }

  nodeId(place: number): string {
    return this.ids.nodes[place];
  }

  edgeId(edge: number): string {
    return this.ids.edges[edge];
  }

  position(place: number): Position {
    const { floor, graph } = this.site;
    const {
      x,
      y,
      node = graph.edges[floor.edges[floor.leaving[place][0]].source].from,
    } = floor.places[place];
    return { x, y, mapId: this.site.mapId ?? graph.nodes[node].mapId ?? "local" };
  }

  nodeRules(place: number, fleet: number): NodeRules {
    const { graph, floor } = this.site;
    const name = graph.fleets && floor.fleets[fleet];
    return graph.nodes.at(place)?.rules?.find((rules) => isFor(rules, name)) ?? {};
  }

  edgeRules(edge: number): EdgeRules & { readonly maxSpeed?: number; readonly length?: number } {
    const { floor, graph } = this.site;
    const { rules, speedLimit, length } = graph.edges[floor.edges[edge].source];
    return rulesOfPiece(floor, edge, { ...rules, maxSpeed: speedLimit, length });
  }

  line(edge: number): Point[] {
    const { places, edges } = this.site.floor;
    const { from, to, bends = [] } = edges[edge];
    return [places[from], ...bends, places[to]];
  }

  /** The heading of a vehicle that has driven this edge as the file says, in radians. */
  headingAfter(edge: number): number {
    const { floor, graph } = this.site;
    const { backwards } = graph.edges[floor.edges[edge].source];
    const { orientations, orientationType } = this.edgeRules(edge);
    const orientation = orientations?.at(0) ?? (backwards ? Math.PI : 0);
    const [from, to] = this.line(edge).slice(-2);
    return orientationType === "GLOBAL" ? orientation : bearing(from, to) + orientation;
  }

  toPlace(here: Position, place: number): number {
    const position = this.position(place);
    return here.mapId === position.mapId ? distance(here, position) : Infinity;
  }

  toEdge(here: Position, edge: number): number {
    const { from, to } = this.site.floor.edges[edge];
    if (![from, to].some((place) => this.position(place).mapId === here.mapId)) return Infinity;
    return linesOf(this.site.floor, edge)
      .flatMap((line) => line.slice(1).map((end, i) => distanceToEdge(here, line[i], end)))
      .reduce((least, metres) => Math.min(least, metres));
  }

  /** The place with this id, if the fleet can drive to it or from it. */
  placeCalled(nodeId: string, fleet: number): number | undefined {
    const place = this.ids.nodes.indexOf(nodeId);
    return place >= 0 && this.serves(place, fleet) ? place : undefined;
  }

  /** The entry points of a vehicle that stands here, the best first. Two nodes may lie on one spot, and its last one tells which. */
  entryPoints(here: Position, lastNodeId: string, fleet: number): EntryPoint[] {
    const { places, edges } = this.site.floor;
    const gap = (place: number): number =>
      this.nodeId(place) === lastNodeId ? 0 : this.toPlace(here, place);
    const onPlaces = [...places.keys()]
      .filter((place) => this.toPlace(here, place) <= this.reach && this.serves(place, fleet))
      .map((place) => ({ place }));
    const onEdges = [...edges.keys()]
      .filter((edge) => onPlaces.length === 0 && mayUse(edges[edge], fleet))
      .filter(
        (edge) => this.toEdge(here, edge) <= this.slack && this.edgeRules(edge).reentryAllowed !== false,
      )
      .map((edge) => ({ place: edges[edge].to, edge }));
    return [...onPlaces, ...onEdges].sort((a, b) => gap(a.place) - gap(b.place));
  }

  /** The places and edges that no other vehicle may use while one stands here. One that names no map may be on any. */
  resourcesNear(here: Position, fleet?: number): number[] {
    const isOnItsMap = (place: number): boolean =>
      here.mapId === "" || this.position(place).mapId === here.mapId;
    return resourcesNear(this.site.floor, here, fleet, isOnItsMap);
  }

  private serves(place: number, fleet: number): boolean {
    const { edges, leaving, reaching } = this.site.floor;
    return [...leaving[place], ...reaching[place]].some((edge) => mayUse(edges[edge], fleet));
  }
}
