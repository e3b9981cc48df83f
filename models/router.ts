import FlatQueue from "flatqueue";
import { NONE, type Roads } from "./roads.js";

/** The lanes of a trip, from the one it starts on to the one it ends on, and its length in moves. */
export interface Route {
  readonly lanes: readonly number[];
  readonly length: number;
}

/** Among shortest routes: one with the fewest turns, which spreads a crowd, or any, as plain A* finds it. */
export type RouteChoice = "straight" | "any";

/** Far below one move, so that it only chooses among routes of equal length. */
const TURN = 2 ** -16;

/** Finds shortest routes with A*, over lanes rather than cells. */
export class Router {
  /** Lane `l`'s successors are `links[firstLink[l]]` up to `firstLink[l + 1]`. */
  private readonly firstLink: Int32Array;
  private readonly links: Int32Array;
  /** Moves from the first cell of a lane to the first cell of the successor. */
  private readonly linkCost: Float64Array;
  /** Each lane's first cell, in units of the network's longest move. */
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  private readonly cost: Float64Array;
  private readonly cameFrom: Int32Array;
  /** The search in which a lane was last reached, so that nothing needs clearing. */
  private readonly reachedIn: Int32Array;
  private readonly closedIn: Int32Array;
  private readonly open = new FlatQueue<number>();
  private search = 0;

  constructor(
    private readonly roads: Roads,
    choice: RouteChoice,
  ) {
    const { cells, lanes } = roads.network;
    const [links, linkCost]: number[][] = [[], []];
    const heading = (from: number, to: number): number =>
      Math.atan2(cells[to].y - cells[from].y, cells[to].x - cells[from].x);
    this.firstLink = new Int32Array(lanes.length + 1);
    lanes.forEach(({ cells: chain, to }, l) => {
      let moves = chain.length + 1;
      let slot = to;
      do {
        const next = roads.laneOut[slot];
        if (next !== NONE) {
          const turns = heading(roads.feeder[to], to) !== heading(slot, lanes[next].cells[0]);
          links.push(next);
          linkCost.push(moves + (turns && choice === "straight" ? TURN : 0));
        }
        moves++;
        slot = roads.ahead[slot];
      } while (slot !== to);
      this.firstLink[l + 1] = links.length;
    });
    this.links = Int32Array.from(links);
    this.linkCost = Float64Array.from(linkCost);

    let stride = 0;
    cells.forEach(({ x, y }, cell) => {
      for (const next of roads.next(cell))
        stride = Math.max(stride, Math.abs(cells[next].x - x) + Math.abs(cells[next].y - y));
    });
    this.x = Float64Array.from(lanes, (lane) => cells[lane.cells[0]].x / (stride || 1));
    this.y = Float64Array.from(lanes, (lane) => cells[lane.cells[0]].y / (stride || 1));
    this.cost = new Float64Array(lanes.length);
    this.cameFrom = new Int32Array(lanes.length);
    this.reachedIn = new Int32Array(lanes.length);
    this.closedIn = new Int32Array(lanes.length);
  }

  /** A shortest route between two lane cells, or nothing if there is none. */
  route(from: number, to: number): Route | undefined {
    const { laneOf, placeOf } = this.roads;
    const [start, goal] = [laneOf[from], laneOf[to]];
    const offset = placeOf[to] - placeOf[from];
    if (start === goal && offset >= 0) return { lanes: [start], length: offset };

    const { firstLink, links, linkCost, x, y, cost, cameFrom, reachedIn, closedIn, open } = this;
    const search = ++this.search;
    const expand = (lane: number, soFar: number, parent: number): void => {
      for (let k = firstLink[lane]; k < firstLink[lane + 1]; k++) {
        const next = links[k];
        const total = soFar + linkCost[k];
        if (reachedIn[next] === search && cost[next] <= total) continue;
        reachedIn[next] = search;
        cost[next] = total;
        cameFrom[next] = parent;
        open.push(next, total + Math.abs(x[next] - x[goal]) + Math.abs(y[next] - y[goal]));
      }
    };
    // The start is not marked as reached, since a goal behind the robot needs its lane a second time.
    open.clear();
    expand(start, 0, NONE);
    for (let lane = open.pop(); lane !== goal; lane = open.pop()) {
      if (lane === undefined) return undefined;
      if (closedIn[lane] !== search) expand(lane, cost[lane], lane);
      closedIn[lane] = search;
    }
    const lanes: number[] = [];
    for (let lane = goal; lane !== NONE; lane = cameFrom[lane]) lanes.push(lane);
    return { lanes: [start, ...lanes.reverse()], length: Math.floor(cost[goal]) + offset };
  }
}
