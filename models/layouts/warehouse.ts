// From a MovingAI map to a network.
import { InputError } from "../input-error.js";
import type { Network } from "../network.js";
import { partsOf } from "../parts.js";
import { aislesOf, roadsOf, squareOf } from "./aisles.js";
import { catchment, type Catchment } from "./catchment.js";
import { compile, type Compiled } from "./compile.js";
import { middleLines, passages } from "./floor-graph.js";
import type { Floor } from "./floor.js";
import type { Point } from "./graph.js";
import type { Notes } from "./notes.js";
import { twoLaneRoads } from "./two-lane-roads.js";

export interface Warehouse extends Partial<Compiled> {
  readonly network: Network;
  /** Each square's nearest dock. */
  readonly catchment: Catchment;
}

/** Roads that leave more of the floor than this further than `NEAR` squares from a dock are no picture of the map. */
const MOST_UNSERVED = 0.25;
const NEAR = 3;

const noAisles = (detail: string): InputError =>
  new InputError(
    `this map has no aisles to lay roads in: ${detail}. Robots here keep to lanes, so it takes warehouses, and not open or scattered maps`,
  );

function lay(floor: Floor, cellSize: number, notes: Notes): Omit<Warehouse, "catchment"> {
  const everySquare = passages(floor);
  if (everySquare) return compile(everySquare, cellSize, notes);
  const aisles = aislesOf(floor);
  if (aisles.length === 0)
    throw noAisles("no straight passage, one or two squares wide, runs between obstacles");
  const map = roadsOf(floor, aisles);
  const isAisle = new Set(aisles);
  const added = map.roads.filter((road) => !isAisle.has(road));
  notes.add(
    "assumed",
    `the ${map.roads.length - added.length} aisles run on through the open areas, from wall to wall`,
  );
  for (const road of added) {
    const ends = [road.start, road.end].map((along) => squareOf(road, along, (road.width - 1) / 2));
    notes.add(
      "added",
      `a road along ${road.level ? "row" : "column"} ${road.at}, across an open area`,
      ends.map(({ x, y }) => ({ x, y: -y })),
    );
  }
  const network = cellSize === 1 ? twoLaneRoads(map) : undefined;
  if (network) return { network };
  notes.add(
    "assumed",
    "each road is a two-way edge along its middle, as two lanes and their rings do not fit the map's own squares",
  );
  return compile(middleLines(map), cellSize, notes);
}

export function warehouseOf(floor: Floor, cellSize: number, notes: Notes): Warehouse {
  const laid = lay(floor, cellSize, notes);
  const { network, graph, dockNodes } = laid;
  const places = network.docks.map(({ cell }, d): Point => {
    const node = graph?.nodes[dockNodes?.[d] as number];
    return node ? { x: node.x, y: -node.y } : network.cells[cell];
  });
  const main = new Set(partsOf(network).largest);
  const { steps } = catchment(
    floor,
    places.filter((_, d) => main.has(network.docks[d])),
  );
  let [free, unserved] = [0, 0];
  steps.forEach((far, square) => {
    if (!floor.isFree(square % floor.width, Math.floor(square / floor.width))) return;
    free++;
    if (far < 0 || far > NEAR) unserved++;
  });
  if (unserved > MOST_UNSERVED * free)
    throw noAisles(
      `the passages that it has join up to serve only ${Math.floor(100 - (100 * unserved) / free)}% of the floor`,
    );
  if (unserved > 0)
    notes.add(
      "left out",
      `free squares that are more than ${NEAR} steps from the roads: ${unserved} of ${free}`,
    );
  return { ...laid, catchment: catchment(floor, places) };
}
