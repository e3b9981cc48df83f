// Safe-interval A* (SIPP): one robot's earliest way round the forecasts of all the others.
import FlatQueue from "flatqueue";
import { edgeResource } from "../floor/floor.js";
import {
  releasedPart,
  releasedPlace,
  type Mobility,
  type PlannedRobot,
  type TimedMove,
  type TimedRoute,
} from "./plan.js";
import { runsFrom } from "./runs.js";
import type { TimedStay, Timetable } from "./timetable.js";

/** What a route must do: pass through a goal, if there is one, and end where the robot can stay for ever. */
export interface RouteRequest {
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
  /** Resources, of any layer, that the robot must have left soon. It may come back to them later. */
  readonly vacate?: ReadonlySet<number>;
  /** Robots that make way for this one. It may follow them even where routes are locked. */
  readonly follows?: readonly PlannedRobot[];
}

/** Among equally early ways, the search goes on with the one that is nearest its end. */
export const NEARER = 1 + 2 ** -20;
const NO_PARENT = -1;
/** Stands for the edge of a state that is reached by dwelling at the goal. */
const DWELL = -1;
const RUN = -2;

/**
 * A safe interval is a span of steps in which nobody else holds a resource or one in conflict with it. A state is a
 * place's safe interval, before the goal (an even number) or after it (the odd one that follows).
 */
export class RouteSearch {
  /** Whether the last search got to its goal, even if it then found no place to rest. */
  reachedGoal = false;
  /** By plain resource: the search that last listed its intervals, and the index of the first. The last ends at `Infinity`. */
  private readonly listedIn: Float64Array;
  private readonly firstInterval: Int32Array;
  private searches = 0;
  private intervals = 0;
  private readonly opens: number[] = [];
  private readonly closes: number[] = [];
  private readonly placeOf: number[] = [];
  private readonly arrival: number[] = [];
  private readonly parent: number[] = [];
  private readonly via: number[] = [];
  /** The whole run, for a state that is reached by one. `via` is then `RUN`. */
  private readonly viaRun = new Map<number, readonly number[]>();
  /** By access and first edge. */
  private readonly runs = new Map<number, number[][]>();
  private readonly expanded: boolean[] = [];
  private readonly queues = [new FlatQueue<number>(), new FlatQueue<number>()];
  /** The first `busySpans` of these are those of the resource whose intervals are being listed, by their starts. */
  private readonly busyFrom: number[] = [];
  private readonly busyTo: number[] = [];
  private busySpans = 0;
  private robot!: PlannedRobot;
  /** The robot's access before the goal, and after it. */
  private readonly accesses = [0, 0];
  private offset = 0;
  private start = 0;
  private request!: RouteRequest;

  /** With `locks`, a route keeps off all that is still ahead of any other robot. */
  constructor(
    private readonly table: Timetable,
    private readonly locks: boolean,
  ) {
    this.listedIn = new Float64Array(table.stays.length);
    this.firstInterval = new Int32Array(table.stays.length);
  }

  /** The route that reaches the goal first, after the robot's released moves. */
  find(robot: PlannedRobot, request: RouteRequest): TimedRoute | undefined {
    const { goal, before = Infinity } = request;
    [this.robot, this.request, this.intervals, this.reachedGoal] = [robot, request, 0, false];
    this.searches++;
    for (const queue of this.queues) queue.clear();
    this.offset = this.table.heldBy(robot, 0);
    this.accesses[0] = this.table.edges.accessOf(this.mobilityIn(0));
    this.accesses[1] = this.table.edges.accessOf(this.mobilityIn(1));
    this.start = releasedPlace(robot);
    const start = 2 * this.intervalsOf(this.start);
    this.reach(goal ? start : start + 1, this.table.ready(robot), NO_PARENT, DWELL);
    if (!goal) return this.findRest();
    if (this.opens[this.intervalsOf(goal.place)] >= before) return undefined;
    const [queue] = this.queues;
    while ((queue.peekValue() ?? Infinity) < before) {
      const state = queue.pop() as number;
      if (this.expanded[state]) continue;
      const leaves = this.arrival[state] + goal.dwell;
      if (this.placeOf[state >> 1] === goal.place && leaves < this.closes[state >> 1]) {
        this.reachedGoal = true;
        this.reach(state + 1, leaves, state, DWELL);
        const route = this.findRest();
        if (route) return route;
      }
      this.expand(state);
    }
    return undefined;
  }

  private mobilityIn(state: number): Mobility {
    const { goal, resting } = this.request;
    return goal && !(state & 1) ? goal.mobility : resting;
  }

  private findRest(): TimedRoute | undefined {
    for (let state; (state = this.queues[1].pop()) !== undefined;) {
      if (this.expanded[state]) continue;
      if (this.closes[state >> 1] === Infinity && this.request.mayRest(this.placeOf[state >> 1]))
        return this.routeTo(state);
      this.expand(state);
    }
    return undefined;
  }

  private reach(state: number, arrival: number, parent: number, via: number): void {
    if (arrival >= this.arrival[state]) return;
    const { goal, towards } = this.request;
    const place = this.placeOf[state >> 1];
    // A place of rest may be found where the likely one cannot be reached.
    const left = state & 1 ? Math.min(towards?.[place] ?? 0, 2 ** 20) : (goal?.distances[place] ?? 0);
    if (left === Infinity) return;
    this.arrival[state] = arrival;
    this.parent[state] = parent;
    this.via[state] = via;
    this.expanded[state] = false;
    this.queues[state & 1].push(state, arrival + left * NEARER);
  }

  private expand(state: number): void {
    const { floor, closures, edges: table } = this.table;
    const { first, edges } = table.leaving[this.accesses[state & 1]];
    const place = this.placeOf[state >> 1];
    const { opens, closes } = this;
    const ready = this.arrival[state];
    const mustLeave = closes[state >> 1];
    this.expanded[state] = true;
    for (let k = first[place]; k < first[place + 1]; k++) {
      const edge = edges[k];
      if (table.entersRun[edge]) {
        this.expandRuns(state, edge);
        continue;
      }
      const steps = this.robot.steps[edge];
      const resource = edgeResource(floor, edge);
      const isShared = table.hasConflicts[this.offset + resource] + closures[this.offset + resource] > 0;
      // The robot holds both places for the whole of the move.
      for (let next = this.intervalsOf(table.to[edge]); opens[next] < mustLeave; next++) {
        const earliest = Math.max(ready, opens[next]);
        const end = (isShared ? this.firstGap(resource, earliest, steps) : earliest) + steps;
        if (end <= mustLeave && end < closes[next]) this.reach(2 * next + (state & 1), end, state, edge);
        if (closes[next] === Infinity) break;
      }
    }
  }

  private expandRuns(state: number, first: number): void {
    const { floor, edges } = this.table;
    const { steps } = this.robot;
    const key = this.accesses[state & 1] * floor.edges.length + first;
    const runs = this.runs.get(key) ?? runsFrom(floor, first, this.mobilityIn(state));
    this.runs.set(key, runs);
    const latest = this.closes[state >> 1] - steps[first];
    for (const run of runs) {
      const last = run[run.length - 1];
      const isGoal = !(state & 1) && edges.to[last] === this.request.goal?.place;
      if (edges.entersRun[last] && !isGoal) continue;
      const length = run.reduce((sum, edge) => sum + steps[edge], 0);
      for (let next = this.intervalsOf(edges.to[last]); this.opens[next] <= latest; next++) {
        const start = this.firstClearRun(run, Math.max(this.arrival[state], this.opens[next]));
        const reached = 2 * next + (state & 1);
        if (start <= latest && start + length < Math.min(this.closes[next], this.arrival[reached])) {
          this.reach(reached, start + length, state, RUN);
          this.viaRun.set(reached, run);
        }
        if (this.closes[next] === Infinity) break;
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
      start = this.firstGap(edgeResource(floor, edge), start, passed);
      if (i > 0) start = this.firstGap(edges.from[edge], start, passed);
    });
    return start === earliest ? start : this.firstClearRun(run, start);
  }

  /** The first step from `earliest` on at which an edge is free for long enough. */
  private firstGap(resource: number, earliest: number, steps: number): number {
    for (let interval = this.intervalsOf(resource); ; interval++) {
      const start = Math.max(earliest, this.opens[interval]);
      if (start + steps <= this.closes[interval]) return start;
    }
  }

  private noteBusy(from: number, to: number): void {
    const { busyFrom, busyTo } = this;
    let i = this.busySpans++;
    for (; i > 0 && busyFrom[i - 1] > from; i--) {
      busyFrom[i] = busyFrom[i - 1];
      busyTo[i] = busyTo[i - 1];
    }
    busyFrom[i] = from;
    busyTo[i] = to;
  }

  private readonly noteStay = ({ from, to }: TimedStay): void => this.noteBusy(from, to);

  private readonly noteLock = (stay: TimedStay): void =>
    this.request.follows?.includes(stay.robot) ? this.noteStay(stay) : this.noteBusy(-Infinity, Infinity);

  private intervalsOf(resource: number): number {
    if (this.listedIn[resource] === this.searches) return this.firstInterval[resource];
    const { table, busyFrom, busyTo } = this;
    this.listedIn[resource] = this.searches;
    this.firstInterval[resource] = this.intervals;
    this.busySpans = 0;
    // A robot may always leave the place that it is on.
    const isStart = resource === this.start;
    table.eachRival(resource, this.robot, this.locks && !isStart ? this.noteLock : this.noteStay);
    if (table.closures[this.offset + resource] > 0 && !isStart) this.noteBusy(-Infinity, table.horizon);
    if (this.request.vacate?.has(this.offset + resource)) this.noteBusy(table.soon, table.soon + 1);
    let free = -Infinity;
    for (let i = 0; i < this.busySpans; i++) {
      if (busyFrom[i] > free) this.addInterval(resource, free, busyFrom[i]);
      free = Math.max(free, busyTo[i]);
    }
    this.addInterval(resource, free, Infinity);
    return this.firstInterval[resource];
  }

  private addInterval(resource: number, opens: number, closes: number): void {
    const interval = this.intervals++;
    this.opens[interval] = opens;
    this.closes[interval] = closes;
    this.placeOf[interval] = resource;
    for (let state = 2 * interval; state < 2 * interval + 2; state++) {
      this.arrival[state] = Infinity;
      this.parent[state] = this.via[state] = NO_PARENT;
      this.expanded[state] = false;
    }
  }

  private routeTo(last: number): TimedRoute {
    const moves: TimedMove[] = [];
    let afterGoal = 0;
    for (let state = last; this.parent[state] !== NO_PARENT; state = this.parent[state]) {
      const via = this.via[state];
      if (via === DWELL) afterGoal = moves.length;
      const edges = via === RUN ? (this.viaRun.get(state) as number[]) : via === DWELL ? [] : [via];
      for (let i = edges.length - 1, end = this.arrival[state]; i >= 0; i--) {
        const edge = edges[i];
        const start = end - this.robot.steps[edge];
        moves.push({ edge, place: this.table.edges.to[edge], start, end });
        end = start;
      }
    }
    const kept = releasedPart(this.robot);
    const goal = this.request.goal ? this.robot.released + moves.length - afterGoal : kept.goal;
    return { moves: kept.moves.concat(moves.reverse()), goal };
  }
}
