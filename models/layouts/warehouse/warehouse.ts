// From a MovingAI map to a network.
import { InputError } from "../../io/input-error.js";
import { dockName, type Network } from "../../network/network.js";
import { componentsOf } from "../../network/components.js";
import { aislesOf, roadsOf, squareOf, type Strip } from "./aisles.js";
import { catchment, squareOfDock, type Catchment } from "./catchment.js";
import { compile, type Compiled } from "../paving/compile.js";
import { middleLines, passages } from "./aisle-graph.js";
import { squareName, type GridMap } from "../formats/grid-map.js";
import { addTo } from "../../math/lists.js";
import type { Notes } from "../graph/notes.js";
import { twoLaneRoads } from "./two-lane-roads.js";

export interface Warehouse extends Partial<Compiled> {
  readonly network: Network;
  /** Each square's nearest dock. */
  readonly catchment: Catchment;
}

/**
 * The roads stand for the map if this share of the floor is within `NEAR` squares of a dock. Walls may part a map into
 * halls.
 */
const SERVED = { ofItsHall: 0.75, ofAll: 0.2 };
const NEAR = 3;

const noAisles = (detail: string): InputError =>
  new InputError(
    `this map has no aisles ${detail}. Robots here keep to lanes, so it takes warehouses: rows of racks with straight aisles between. --as-built takes any map, square by square`,
  );

/** A road two squares wide ends at the first obstacle in either of its lanes, though a robot could pass beside that. */
function noteNarrows(floor: GridMap, roads: readonly Strip[], notes: Notes): void {
  const seen = new Set<number>();
  for (const road of roads.filter(({ width }) => width === 2))
    for (const along of [road.start - 1, road.end + 1]) {
      const gap = [0, 1].map((side) => squareOf(road, along, side)).find(({ x, y }) => floor.isFree(x, y));
      if (gap && seen.size < seen.add(gap.y * floor.width + gap.x).size)
        notes.add(
          "left out",
          `the way through (${gap.x}, ${gap.y}), where a road narrows to one square and so ends`,
          [{ x: gap.x, y: -gap.y }],
        );
    }
}

function lay(floor: GridMap, cellSize: number, notes: Notes): Omit<Warehouse, "catchment"> {
  const everySquare = passages(floor);
  if (everySquare) return compile(everySquare, cellSize, notes);
  const aisles = aislesOf(floor);
  if (aisles.length === 0)
    throw noAisles("to lay roads in: no straight passage, one or two squares wide, runs between obstacles");
  const map = roadsOf(floor, aisles);
  const isAisle = new Set(aisles);
  const added = map.roads.filter((road) => !isAisle.has(road));
  notes.add(
    "assumed",
    `the ${map.roads.length - added.length} aisles run on through the open areas, until they meet an obstacle`,
  );
  for (const road of added) {
    const ends = [road.start, road.end].map((along) => squareOf(road, along, (road.width - 1) / 2));
    notes.add(
      "added",
      `a road along ${road.level ? "row" : "column"} ${road.at}, across an open area`,
      ends.map(({ x, y }) => ({ x, y: -y })),
    );
  }
  noteNarrows(floor, map.roads, notes);
  const network = cellSize === 1 ? twoLaneRoads(map) : undefined;
  if (network) return { network };
  notes.add(
    "assumed",
    "each road is a two-way edge along its middle, as two lanes and their rings do not fit the map's own squares",
  );
  return compile(middleLines(map), cellSize, notes);
}

/** A station that is not on a road lends its name to the nearest dock. */
function withStations(
  network: Network,
  floor: GridMap,
  { nearest, steps }: Catchment,
  notes: Notes,
): Network {
  if (floor.stations.length === 0) return network;
  const own = new Set(network.docks.map((dock) => dockName(network, dock)));
  const aliases = new Map<number, string[]>();
  let [moved, furthest] = [0, 0];
  for (const station of floor.stations.filter((it) => !own.has(squareName(it)))) {
    const square = station.y * floor.width + station.x;
    if (nearest[square] < 0) notes.absent.set(squareName(station), "it is walled off from every road");
    else addTo(aliases, nearest[square], squareName(station));
    notes.count("left out", "stations that are walled off from every road", Number(nearest[square] < 0));
    [moved, furthest] = [moved + Number(nearest[square] >= 0), Math.max(furthest, steps[square])];
  }
  if (moved > 0)
    notes.add(
      "assumed",
      `${moved} of the ${floor.stations.length} stations are not on a lane; each takes the nearest dock, at most ${furthest} squares away`,
    );
  return {
    ...network,
    docks: network.docks.map((dock, d) => (aliases.has(d) ? { ...dock, aliases: aliases.get(d) } : dock)),
  };
}

export function warehouseOf(floor: GridMap, cellSize: number, notes: Notes): Warehouse {
  const laid = lay(floor, cellSize, notes);
  const { network } = laid;
  const places = network.docks.map((_, d) => squareOfDock(laid, d));
  const main = new Set(componentsOf(network).largest);
  const { steps } = catchment(
    floor,
    places.filter((_, d) => main.has(network.docks[d])),
  );
  let [free, joined, served] = [0, 0, 0];
  steps.forEach((far, square) => {
    if (!floor.isFree(square % floor.width, Math.floor(square / floor.width))) return;
    free++;
    if (far >= 0) joined++;
    if (far >= 0 && far <= NEAR) served++;
  });
  if (served < Math.max(SERVED.ofItsHall * joined, SERVED.ofAll * free))
    throw noAisles(
      `that join up into roads: its straight passages serve only ${Math.floor((100 * served) / free)}% of the floor`,
    );
  if (served < joined)
    notes.add(
      "left out",
      `free squares that are more than ${NEAR} steps from the largest part's roads: ${joined - served} of ${free}`,
    );
  const nearest = catchment(floor, places);
  return { ...laid, network: withStations(network, floor, nearest, notes), catchment: nearest };
}
