import FlatQueue from "flatqueue";
import { Landmarks } from "./landmarks.js";
import { laneGraph, type LaneGraph } from "./lane-graph.js";
import { NONE, type Roads } from "./roads.js";

/** The lanes of a trip, from the one it starts on to the one it ends on, and its length in moves. */
export interface Route {
  readonly lanes: readonly number[];
  readonly length: number;
}

/** Among shortest routes: one with few turns, which spreads a crowd, or any, as plain A* finds it. */
export type RouteChoice = "straight" | "any";

/** Far below one move, so that it only chooses among routes of equal length. */
const TURN = 2 ** -16;
/**
 * Finding the very fewest turns means looking at every shortest route, so the work grows with the square of a trip's length.
 * With more lanes than this, a route instead goes straight on for as long as that keeps it shortest.
 */
const MOST_LANES_FOR_FEWEST = 2000;
/** For that, ties go to a lane straight ahead, and then to the one further along. Together they weigh less than a move. */
const [ASIDE, FURTHER] = [2 ** -2, 2 ** -28];

/** More than the error of a coordinate. */
const ROUNDING = 1e-6;

/** Finds shortest routes with A*, over lanes rather than cells. */
export class Router {
  readonly graph: LaneGraph;
  readonly landmarks: Landmarks | undefined;
  private readonly turnCost: number;
  private readonly cost: Float64Array;
  private readonly cameFrom: Int32Array;
  /** The search in which a lane was last reached, so that nothing needs clearing. */
  private readonly reachedIn: Int32Array;
  private readonly closedIn: Int32Array;
  private readonly open: FlatQueue<number>;
  private search = 0;

  constructor(
    private readonly roads: Roads,
    choice: RouteChoice,
  ) {
    const { length } = roads.network.lanes;
    this.graph = laneGraph(roads);
    this.landmarks =
      choice === "straight" && length > MOST_LANES_FOR_FEWEST ? new Landmarks(this.graph) : undefined;
    this.turnCost = choice === "straight" && !this.landmarks ? TURN : 0;
    // Each lane is expanded once, and the start perhaps twice.
    this.open = new FlatQueue<number>(2 * this.graph.to.length + 1, Float64Array, Int32Array);
    this.cost = new Float64Array(length);
    this.cameFrom = new Int32Array(length);
    this.reachedIn = new Int32Array(length);
    this.closedIn = new Int32Array(length);
  }

  /** A shortest route between two lane cells, or nothing if there is none. */
  route(from: number, to: number): Route | undefined {
    const { laneOf, placeOf } = this.roads;
    const [start, goal] = [laneOf[from], laneOf[to]];
    const offset = placeOf[to] - placeOf[from];
    if (start === goal && offset >= 0) return { lanes: [start], length: offset };

    const { cameFrom, closedIn, cost, open } = this;
    const search = ++this.search;
    // The start is not marked as reached, since a goal behind the robot needs its lane a second time.
    open.clear();
    this.expand(start, 0, NONE, goal);
    for (let lane = open.pop(); lane !== goal; lane = open.pop()) {
      if (lane === undefined) return undefined;
      if (closedIn[lane] !== search) this.expand(lane, cost[lane], lane, goal);
      closedIn[lane] = search;
    }
    let count = 1;
    for (let lane = goal; lane !== NONE; lane = cameFrom[lane]) count++;
    const lanes = new Array<number>(count);
    for (let lane = goal; lane !== NONE; lane = cameFrom[lane]) lanes[--count] = lane;
    lanes[0] = start;
    return { lanes, length: Math.floor(cost[goal]) + offset };
  }

  private expand(lane: number, soFar: number, parent: number, goal: number): void {
    const { cost, reachedIn, landmarks, search } = this;
    const { first, to, moves, turns, x, y } = this.graph;
    for (let k = first[lane]; k < first[lane + 1]; k++) {
      const next = to[k];
      const total = soFar + (moves[k] + turns[k] * this.turnCost);
      if (reachedIn[next] === search && cost[next] <= total) continue;
      reachedIn[next] = search;
      cost[next] = total;
      this.cameFrom[next] = parent;
      const across = Math.abs(x[next] - x[goal]);
      const down = Math.abs(y[next] - y[goal]);
      this.open.push(
        next,
        landmarks
          ? total +
              Math.max(Math.ceil(across + down - ROUNDING), landmarks.atLeast(next, goal)) +
              turns[k] * ASIDE -
              total * FURTHER
          : total + across + down,
      );
    }
  }
}
