// Safe-interval A* (SIPP): one robot's earliest way round the forecasts of all the others.
import { NumberQueue } from "../../math/number-queue.js";
import { edgeResource } from "../floor/floor.js";
import {
  releasedPart,
  releasedPlace,
  timedMove,
  type Mobility,
  type PlannedRobot,
  type TimedMove,
  type TimedRoute,
} from "./plan.js";
import { runsFrom } from "./runs.js";
import { SafeIntervals, type Restrictions } from "./safe-intervals.js";
import type { Timetable } from "./timetable.js";

/** What a route must do: pass through a goal, if there is one, and end where the robot can stay for ever. */
export interface RouteRequest extends Restrictions {
  readonly goal?: {
    readonly place: number;
    readonly dwell: number;
    readonly mobility: Mobility;
    readonly distances: Float32Array;
  };
  /** A route that reaches the goal at this step or later is of no use. */
  readonly before?: number;
  /** The robot as it is on its way to a place of rest. */
  readonly resting: Mobility;
  mayRest(place: number): boolean;
  /** The distances to a likely place of rest. They only guide the search. */
  readonly towards?: Float32Array;
}

/** Among equally early ways, the search goes on with the one that is nearest its end. */
export const NEARER = 1 + 2 ** -20;
/** On an open floor, it also prefers the way along which fewer moves of others come towards the robot. */
const ONCOMING = 2 ** -20;
/** Such preferences must never add up to a step. */
const MOST_ONCOMING = 2 ** 18;
const NONE = -1;
/** Stands for the edge of a state that is reached by dwelling at the goal. */
const DWELL = -1;
const RUN = -2;
/** The two parts of a route. */
const TO_GOAL = 0;
const TO_REST = 1;

/** A state is one safe interval of a node. A node is twice a place, plus the part of the route. */
export class RouteSearch {
  /** Whether the last search got to its goal, even if it then found no place to rest. */
  reachedGoal = false;
  /** How many states all searches so far have expanded. */
  work = 0;
  private readonly intervals: SafeIntervals;
  /** By node: its newest state. That is left over from an earlier search unless the state has this node. */
  private readonly newest: Int32Array;
  private states = 0;
  /** These are by state. `older` links the states of one node. */
  private readonly node: number[] = [];
  private readonly older: number[] = [];
  private readonly closes: number[] = [];
  private readonly arrival: number[] = [];
  private readonly oncoming: number[] = [];
  private readonly parent: number[] = [];
  private readonly via: number[] = [];
  private readonly expanded: boolean[] = [];
  /** The whole run, for a state that is reached by one. `via` is then `RUN`. */
  private readonly viaRun = new Map<number, readonly number[]>();
  /** By access and first edge. */
  private readonly runs = new Map<number, number[][]>();
  /** These three are by part of the route. `left` has the steps from each place to where that part is likely to end. */
  private readonly queues = [new NumberQueue(), new NumberQueue()];
  private readonly accesses = [0, 0];
  private readonly left: Float32Array[] = [];
  private readonly unguided: Float32Array;
  private robot!: PlannedRobot;
  private offset = 0;
  /** A route that reaches the goal at this step or later is of no use. */
  private limit = Infinity;
  private request!: RouteRequest;

  /** With `locks`, a route keeps off all that is still ahead of any other robot. */
  constructor(
    private readonly table: Timetable,
    locks: boolean,
    private readonly isOpen: boolean,
  ) {
    this.intervals = new SafeIntervals(table, locks);
    this.newest = new Int32Array(2 * table.floor.places.length);
    this.unguided = new Float32Array(table.floor.places.length);
  }

  /** The route that reaches the goal first, after the robot's released moves. */
  find(robot: PlannedRobot, request: RouteRequest): TimedRoute | undefined {
    const { table, intervals } = this;
    const { goal, before = Infinity } = request;
    const start = releasedPlace(robot);
    [this.robot, this.request, this.states, this.reachedGoal] = [robot, request, 0, false];
    intervals.begin(robot, start, request);
    for (const queue of this.queues) queue.clear();
    this.offset = table.heldBy(robot, 0);
    this.accesses[TO_GOAL] = table.edges.accessOf(this.mobilityIn(TO_GOAL));
    this.accesses[TO_REST] = table.edges.accessOf(this.mobilityIn(TO_REST));
    this.left[TO_GOAL] = goal?.distances ?? this.unguided;
    this.left[TO_REST] = request.towards ?? this.unguided;
    const closes = intervals.list(start, -Infinity, Infinity) > 0 ? intervals.closes[0] : Infinity;
    this.reach(2 * start + (goal ? TO_GOAL : TO_REST), closes, table.ready(robot), NONE, DWELL);
    if (!goal) return this.findRest();
    const chances = intervals.list(goal.place, -Infinity, before);
    if (chances === 0) return undefined;
    this.limit = Math.min(before, intervals.closes[chances - 1]);
    const queue = this.queues[TO_GOAL];
    while (queue.least < this.limit) {
      const state = queue.pop() as number;
      if (this.expanded[state]) continue;
      if (this.node[state] >> 1 === goal.place && this.arrival[state] + goal.dwell < this.closes[state]) {
        this.reachedGoal = true;
        const leaves = this.arrival[state] + goal.dwell;
        this.reach(2 * goal.place + TO_REST, this.closes[state], leaves, state, DWELL);
        const route = this.findRest();
        if (route) return route;
      }
      this.expand(state);
    }
    return undefined;
  }

  private mobilityIn(part: number): Mobility {
    const { goal, resting } = this.request;
    return goal && part === TO_GOAL ? goal.mobility : resting;
  }

  private findRest(): TimedRoute | undefined {
    for (let state; (state = this.queues[TO_REST].pop()) !== undefined;) {
      if (this.expanded[state]) continue;
      if (this.closes[state] === Infinity && this.request.mayRest(this.node[state] >> 1))
        return this.routeTo(state);
      this.expand(state);
    }
    return undefined;
  }

  /** Whether a node has been reached before `arrival`, in an interval that is still open at `until`. */
  private isSettled(node: number, arrival: number, until: number): boolean {
    const state = this.newest[node];
    if (state >= this.states || this.node[state] !== node) return false;
    return this.arrival[state] < arrival && this.closes[state] >= until;
  }

  /** The state of the node's interval that closes at this step. */
  private stateOf(node: number, closes: number): number {
    const stored = this.newest[node];
    const newest = stored < this.states && this.node[stored] === node ? stored : NONE;
    for (let state = newest; state !== NONE; state = this.older[state])
      if (this.closes[state] === closes) return state;
    const state = this.states++;
    this.newest[node] = state;
    this.node[state] = node;
    this.older[state] = newest;
    this.closes[state] = closes;
    this.arrival[state] = Infinity;
    this.parent[state] = this.via[state] = NONE;
    this.oncoming[state] = 0;
    this.expanded[state] = false;
    return state;
  }

  /** Returns the state if this is the best way to it so far. */
  private reach(node: number, closes: number, arrival: number, parent: number, via: number): number {
    const state = this.stateOf(node, closes);
    if (arrival > this.arrival[state]) return NONE;
    const oncoming = this.isOpen && parent !== NONE ? this.oncomingAfter(parent, via) : 0;
    const isEarlier = arrival < this.arrival[state];
    if (!isEarlier && oncoming >= this.oncoming[state]) return NONE;
    const part = node & 1;
    const steps = this.left[part][node >> 1];
    // A place of rest may be found where the likely one cannot be reached.
    const left = part === TO_REST ? Math.min(steps, 2 ** 20) : steps;
    if (left === Infinity) return NONE;
    this.arrival[state] = arrival;
    this.parent[state] = parent;
    this.via[state] = via;
    this.oncoming[state] = oncoming;
    if (!isEarlier) return state;
    this.expanded[state] = false;
    this.queues[part].push(state, arrival + left * NEARER + oncoming * ONCOMING);
    return state;
  }

  private oncomingAfter(parent: number, via: number): number {
    const { flow, edges } = this.table;
    return Math.min(MOST_ONCOMING, this.oncoming[parent] + (via < 0 ? 0 : flow[edges.reverse[via]]));
  }

  private expand(state: number): void {
    const { intervals, offset, limit } = this;
    const { floor, closures } = this.table;
    const { leaving, entersRun, hasConflicts } = this.table.edges;
    const place = this.node[state] >> 1;
    const part = this.node[state] & 1;
    const { first, edge: edges, next } = leaving[this.accesses[part]];
    const { opens, closes } = intervals;
    const ready = this.arrival[state];
    const mustLeave = this.closes[state];
    const left = this.left[TO_GOAL];
    const stepsOn = this.robot.steps;
    this.expanded[state] = true;
    this.work++;
    for (let k = first[place]; k < first[place + 1]; k++) {
      const edge = edges[k];
      if (entersRun[edge]) {
        this.expandRuns(state, edge);
        continue;
      }
      const to = next[k];
      const steps = stepsOn[edge];
      if (part === TO_GOAL && ready + steps + left[to] >= limit) continue;
      // The robot holds both places for the whole of the move, and must be in time for the goal.
      const latest = part === TO_GOAL ? Math.min(mustLeave, limit - left[to] - 1) : mustLeave;
      if (ready + steps > latest || this.isSettled(2 * to + part, ready + steps, latest)) continue;
      const resource = edgeResource(floor, edge);
      const isShared = hasConflicts[offset + resource] + closures[offset + resource] > 0;
      const count = intervals.list(to, ready, latest - steps + 1);
      for (let i = 0; i < count; i++) {
        const earliest = Math.max(ready, opens[i]);
        const end = (isShared ? intervals.firstGap(resource, earliest, steps) : earliest) + steps;
        if (end <= latest && end < closes[i]) this.reach(2 * to + part, closes[i], end, state, edge);
      }
    }
  }

  private expandRuns(state: number, first: number): void {
    const { floor, edges } = this.table;
    const { opens, closes } = this.intervals;
    const { steps } = this.robot;
    const part = this.node[state] & 1;
    const key = this.accesses[part] * floor.edges.length + first;
    const runs = this.runs.get(key) ?? runsFrom(floor, first, this.mobilityIn(part));
    this.runs.set(key, runs);
    const ready = this.arrival[state];
    const latest = this.closes[state] - steps[first];
    for (const run of runs) {
      const last = run[run.length - 1];
      const isGoal = part === TO_GOAL && edges.to[last] === this.request.goal?.place;
      if (edges.entersRun[last] && !isGoal) continue;
      const length = run.reduce((sum, edge) => sum + steps[edge], 0);
      const count = this.intervals.list(edges.to[last], ready, latest + 1);
      for (let i = 0; i < count; i++) {
        const start = this.firstClearRun(run, Math.max(ready, opens[i]));
        if (start > latest || start + length >= closes[i]) continue;
        const reached = this.reach(2 * edges.to[last] + part, closes[i], start + length, state, RUN);
        if (reached !== NONE) this.viaRun.set(reached, run);
      }
    }
  }

  /** The first step from `earliest` on at which each part of a run is free, and stays so until the robot has passed it. */
  private firstClearRun(run: readonly number[], earliest: number): number {
    const { floor, edges } = this.table;
    let start = earliest;
    let passed = 0;
    run.forEach((edge, i) => {
      passed += this.robot.steps[edge];
      start = this.intervals.firstGap(edgeResource(floor, edge), start, passed);
      if (i > 0) start = this.intervals.firstGap(edges.from[edge], start, passed);
    });
    return start === earliest ? start : this.firstClearRun(run, start);
  }

  private routeTo(last: number): TimedRoute {
    const moves: TimedMove[] = [];
    let afterGoal = 0;
    for (let state = last; this.parent[state] !== NONE; state = this.parent[state]) {
      const via = this.via[state];
      if (via === DWELL) afterGoal = moves.length;
      const edges = via === RUN ? (this.viaRun.get(state) as number[]) : via === DWELL ? [] : [via];
      for (let i = edges.length - 1, end = this.arrival[state]; i >= 0; i--) {
        const edge = edges[i];
        const start = end - this.robot.steps[edge];
        moves.push(timedMove(edge, this.table.edges.to[edge], start, end));
        end = start;
      }
    }
    const kept = releasedPart(this.robot);
    const goal = this.request.goal ? this.robot.released + moves.length - afterGoal : kept.goal;
    return { moves: kept.moves.concat(moves.reverse()), goal };
  }
}
