// What a file says of where the work is, of how vehicles turn and of their loads, applied to its floor.
import { isFor, type Graph } from "../../layouts/graph/graph.js";
import { edgesToAvoid } from "../../layouts/graph/turns.js";
import { admits } from "../../layouts/graph/vehicle-rules.js";
import { mayUse, type BuiltFloor, type FloorEdge } from "./floor.js";
import { workingArea } from "./parked.js";

/** Between two stations every job would be the same trip, so two say too little about a site's work. */
const FEWEST_STATIONS = 3;

/** Where every node has a name, the file's own stations get the random jobs, if each fleet can serve enough of them. */
export function withOwnStations(floor: BuiltFloor, { namesAreIds, stations }: Graph): BuiltFloor {
  if (!namesAreIds) return floor;
  const served = new Set(stations.flatMap(({ nodes, isTitle }) => (isTitle ? [] : nodes)));
  const own = { ...floor, stations: floor.stations.filter((place) => served.has(place)) };
  const unmarked = own.stations.filter((place) => !floor.places[place].parking);
  const suffices = (fleet: number): boolean =>
    unmarked.filter(workingArea(own, fleet)).length >= FEWEST_STATIONS ||
    !floor.stations.some(workingArea(floor, fleet));
  return unmarked.length >= FEWEST_STATIONS && [...floor.fleets.keys()].every(suffices) ? own : floor;
}

/** The edges of the graph that a fleet may use. */
export const usableSources = ({ edges }: BuiltFloor, fleet: number): number[] => [
  ...new Set(edges.filter((edge) => mayUse(edge, fleet)).map(({ source }) => source)),
];

/** Closes to each fleet the edges that would need a limited turn, where another edge joins the same nodes. */
export function withoutLimitedTurns(floor: BuiltFloor, graph: Graph): BuiltFloor {
  if (!graph.edges.some(({ rules }) => rules?.rotationAtStart ?? rules?.rotationAtEnd)) return floor;
  const all = [...floor.fleets.keys()];
  const avoided = all.map((fleet) => edgesToAvoid(graph, usableSources(floor, fleet)));
  const edges = floor.edges.map((edge) =>
    avoided.some((its) => its.has(edge.source))
      ? { ...edge, fleets: (edge.fleets ?? all).filter((fleet) => !avoided[fleet].has(edge.source)) }
      : edge,
  );
  return { ...floor, edges };
}

/** Closes edges by the load. A node's restriction holds on the edges that reach it, so a vehicle may always leave it. */
export function withLoadRestrictions(floor: BuiltFloor, graph: Graph): BuiltFloor {
  const rules = [...graph.edges.map((it) => it.rules), ...graph.nodes.flatMap((it) => it.rules)];
  if (!rules.some((it) => it?.loadRestriction)) return floor;
  const closedTo = (edge: FloorEdge, loaded: boolean): number[] | undefined => {
    const { rules: own, to } = graph.edges[edge.source];
    const closed = [...floor.fleets.keys()].filter((fleet) => {
      const atEnd = graph.nodes[to].rules?.find((it) => isFor(it, graph.fleets && floor.fleets[fleet]));
      return mayUse(edge, fleet) && ![own, atEnd].every((it) => admits(it?.loadRestriction, loaded));
    });
    return closed.length > 0 ? closed : undefined;
  };
  const edges = floor.edges.map((edge) => ({
    ...edge,
    closedToLoaded: closedTo(edge, true),
    closedToEmpty: closedTo(edge, false),
  }));
  return { ...floor, edges };
}
