import { PassingOrder } from "../../../kernel/mutable-order-table.js";
import type { Leg } from "../../../kernel/passing-order.js";
import { edgeResource, resourceCount, type BuiltFloor } from "../floor/floor.js";
import { edgeTable, type EdgeTable } from "./edge-table.js";
import { NO_GOAL, setSteps, type PlannedRobot, type TimedRoute } from "./plan.js";
import { endOfRun } from "./runs.js";
import { StayLists } from "./stay-lists.js";
import { fittedTurns, forecastTurns, type Turns } from "./turns.js";

/** The steps over which a robot is forecast to hold a resource. A released stay has begun already. */
export interface TimedStay {
  readonly robot: PlannedRobot;
  readonly from: number;
  readonly to: number;
}

/** A robot with a route on trial, and the route that this has replaced. */
export interface Trial {
  readonly robot: PlannedRobot;
  readonly before: TimedRoute;
}

/** Nobody knows when an edge will open or a robot be mended, so the forecast puts it about this far off. */
const FAR = 2 ** 26;
const EPOCH = 2 ** 20;

/**
 * An empty passing order on a floor. Place `p` is its resource `p`, and edge `e` its resource `places.length + e`.
 * Where vehicles differ in size, a robot's legs have the resources that `heldResource` gives for its fleet.
 */
export function passingOrderFor(floor: BuiltFloor): PassingOrder {
  const { conflicts, edges, places } = floor;
  const count = resourceCount(floor);
  return new PassingOrder({
    conflicts,
    joins(resource, from, to) {
      const offset = resource - (resource % count);
      const edge = resource - offset - places.length;
      return (
        resource < conflicts.length && edges[edge]?.from === from - offset && edges[edge].to === to - offset
      );
    },
  });
}

/**
 * The kernel's passing order, with a forecast of every stay. The searches try routes here and take them back.
 * Nothing that they try moves a robot until `commit` has put it through the kernel's check.
 */
export class Timetable {
  readonly robots = new Map<number, PlannedRobot>();
  readonly order: PassingOrder;
  readonly edges: EdgeTable;
  /** By resource of each layer. An edge that has no conflicts is left out, as its ends say all. */
  readonly stays: StayLists;
  /** By resource: how many closures keep robots off it. */
  readonly closures: Uint32Array;
  /** By edge: how many moves along it lie ahead. One more entry, which stays 0, stands for no edge. */
  readonly flow: Int32Array;
  now = 0;
  /** How many proposals the kernel has refused. Each is a fault of a search, and none does harm. */
  refusals = 0;
  /** The robots that have a home. */
  readonly withHomes = new Set<PlannedRobot>();
  private readonly tried: Trial[] = [];

  /** @param onCommit Is told of the routes on trial when they come into force. */
  constructor(
    readonly floor: BuiltFloor,
    private readonly onCommit?: (tried: readonly Trial[]) => void,
  ) {
    const { conflicts } = floor;
    this.stays = new StayLists(conflicts.length);
    this.closures = new Uint32Array(conflicts.length);
    this.flow = new Int32Array(floor.edges.length + 1);
    this.order = passingOrderFor(floor);
    this.edges = edgeTable(floor);
  }

  advanceTo(now: number): void {
    this.now = Math.max(this.now, now);
  }

  /** The step at which closures and breakdowns are forecast to end. It seldom moves, so that numbers seldom change. */
  get horizon(): number {
    return this.now - (this.now % EPOCH) + FAR;
  }

  /** What is forecast before this step waits for no closure and no breakdown. */
  get soon(): number {
    return this.now + FAR / 2;
  }

  /** The step at which the robot can start the move that follows the one of this index, which ends at `end`. */
  readyAfter({ route, jobs, dwellsUntil, held }: PlannedRobot, index: number, end: number): number {
    const arrival = index === 0 ? Math.max(this.now, dwellsUntil) : end;
    const ready = arrival + (index === route.goal ? (jobs[0].dwell ?? 0) : 0);
    return held ? Math.max(ready, this.horizon) : ready;
  }

  /** The step at which the robot can start a move that is not released yet. */
  ready(robot: PlannedRobot): number {
    return this.readyAfter(robot, robot.released, robot.route.moves[robot.released].end);
  }

  /** What a robot holds on a plain resource. */
  heldBy({ fleet }: PlannedRobot, resource: number): number {
    return this.edges.offsets[fleet] + resource;
  }

  isClosed(robot: PlannedRobot, resource: number): boolean {
    return this.closures[this.heldBy(robot, resource)] > 0;
  }

  /** Visits the stays of other robots that are in conflict with this one's use of a plain resource. */
  eachRival(plain: number, robot: PlannedRobot, visit: (stay: TimedStay) => void): void {
    const resource = this.heldBy(robot, plain);
    this.eachStayOn(resource, robot, visit);
    if (!this.edges.hasConflicts[resource]) return;
    for (const other of this.floor.conflicts[resource]) this.eachStayOn(other, robot, visit);
  }

  /** A quick test, which is false only if no stay in conflict with a plain resource lasts until `soon`. */
  mayBeHeldLong(plain: number, robot: PlannedRobot): boolean {
    const { first, end, to } = this.stays;
    const { soon } = this;
    const resource = this.heldBy(robot, plain);
    for (let stay = first[resource]; stay < end[resource]; stay++) if (to[stay] > soon) return true;
    return this.edges.hasConflicts[resource] === 1;
  }

  /** Whether another robot's route ends on this very place. */
  isRestedOn(place: number, { id }: PlannedRobot): boolean {
    const { first, end, to, robot } = this.stays;
    for (const offset of this.edges.offsets)
      for (let stay = first[offset + place]; stay < end[offset + place]; stay++)
        if (to[stay] === Infinity && robot[stay] !== id) return true;
    return false;
  }

  /** Gives a robot a route on trial. */
  try(robot: PlannedRobot, route: TimedRoute): void {
    this.tried.push({ robot, before: robot.route });
    this.write(robot, route);
  }

  /** A point in the trials, to which `undo` can go back. */
  get mark(): number {
    return this.tried.length;
  }

  get trials(): readonly Trial[] {
    return this.tried;
  }

  undo(mark = 0): void {
    for (const { robot, before } of this.tried.splice(mark).reverse()) this.write(robot, before);
  }

  /** Proposes the routes on trial. If the kernel refuses them, the old order stands. */
  commit(): boolean {
    const tried = this.tried.map(({ robot }) => robot);
    // Fitting relies on a forecast that keeps every run free, which one that was stored for other conflicts may not.
    const stands = this.propose(fittedTurns(this, tried)) || this.proposeAll();
    this.refusals += Number(!stands);
    return this.endTrials(stands);
  }

  /** As `commit`, for stored routes, whose starts are their turns and whose refusal is no fault of a search. */
  commitStored(): boolean {
    return this.endTrials(this.proposeAll());
  }

  /** Lists the robot's stays again, after a change to how many of its moves are released. */
  rewrite(robot: PlannedRobot): void {
    this.write(robot, robot.route);
  }

  /** Makes the moves from the one of index `first` to that of `last`, which are one run, start at an earlier step. */
  bringForward(robot: PlannedRobot, first: number, last: number, start: number): void {
    const { stays, edges } = this;
    const { id, steps } = robot;
    const { moves } = robot.route;
    const offset = this.heldBy(robot, 0);
    for (let i = first, step = start; i <= last; i++) {
      const { edge, place, end } = moves[i];
      setSteps(moves[i], step, (step += steps[edge]));
      const left = offset + moves[i - 1].place;
      const stay = stays.find(left, id, end);
      stays.bringForward(left, stay, stays.from[stay], step);
      const along = offset + edgeResource(this.floor, edge);
      if (edges.hasConflicts[along]) stays.bringForward(along, stays.find(along, id, end), start, step);
      const until = i + 1 < moves.length ? moves[i + 1].end : Infinity;
      stays.bringForward(offset + place, stays.find(offset + place, id, until), start, until);
    }
  }

  /** Releases the robot's next move if the kernel allows it. */
  release(robot: PlannedRobot): boolean {
    if (!this.order.release(robot.id)) return false;
    if (robot.released++ === 0) robot.since = this.now;
    const { moves } = robot.route;
    const { edge, place, end } = moves[robot.released];
    const begin = (resource: number, to: number): void =>
      this.stays.bringForward(resource, this.stays.find(resource, robot.id, to), -Infinity, to);
    const along = this.heldBy(robot, edgeResource(this.floor, edge));
    if (this.edges.hasConflicts[along]) begin(along, end);
    begin(this.heldBy(robot, place), moves.at(robot.released + 1)?.end ?? Infinity);
    return true;
  }

  /** Takes the robot's report of its next place. */
  arrive(robot: PlannedRobot): void {
    if (!this.order.arrive(robot.id)) throw new RangeError(`robot ${robot.id}: no move was released to it`);
    const { moves, goal } = robot.route;
    this.stays.removeFirst(this.heldBy(robot, moves[0].place), robot.id);
    this.stays.removeFirst(this.heldBy(robot, edgeResource(this.floor, moves[1].edge)), robot.id);
    robot.route = { moves: moves.slice(1), goal: Math.max(NO_GOAL, goal - 1) };
    this.flow[moves[1].edge]--;
    robot.released--;
    robot.since = this.now;
  }

  remove(robot: PlannedRobot): void {
    this.erase(robot);
    this.withHomes.delete(robot);
    this.robots.delete(robot.id);
    this.order.remove(robot.id);
  }

  private eachStayOn(resource: number, { id }: PlannedRobot, visit: (stay: TimedStay) => void): void {
    const { first, end, from, to, robot } = this.stays;
    for (let stay = first[resource]; stay < end[resource]; stay++)
      if (robot[stay] !== id)
        visit({ robot: this.robots.get(robot[stay]) as PlannedRobot, from: from[stay], to: to[stay] });
  }

  private endTrials(stands: boolean): boolean {
    if (stands) this.onCommit?.(this.tried);
    else this.undo();
    this.tried.length = 0;
    return stands;
  }

  private proposeAll(): boolean {
    return this.propose(new Map([...this.robots.values()].map((it) => [it, forecastTurns(it)])));
  }

  private propose(turns: Turns): boolean {
    return !this.order.propose(new Map([...turns].map(([it, own]) => [it.id, this.legsOf(it, own)])));
  }

  private legsOf(robot: PlannedRobot, turns: readonly number[]): Leg[] {
    const offset = this.heldBy(robot, 0);
    return robot.route.moves.map(({ edge, place }, index) => ({
      edge: offset + (index === 0 ? place : edgeResource(this.floor, edge)),
      place: offset + place,
      // A whole number straight from a list of floats would be boxed, and the kernel reads turns all the time.
      turn: Math.trunc(turns[index]),
    }));
  }

  private erase(robot: PlannedRobot): void {
    const { id, route } = robot;
    const offset = this.heldBy(robot, 0);
    for (let i = 0; i < route.moves.length; i++) {
      const { edge, place } = route.moves[i];
      const along = offset + edgeResource(this.floor, edge);
      if (i > 0 && this.edges.hasConflicts[along]) this.stays.removeFirst(along, id);
      this.stays.removeFirst(offset + place, id);
      if (i > 0) this.flow[edge]--;
    }
  }

  private write(robot: PlannedRobot, route: TimedRoute): void {
    const { moves, until = Infinity } = route;
    this.erase(robot);
    const offset = this.heldBy(robot, 0);
    // All of a run is held from the start of its first move.
    for (let i = 0, from = -Infinity, last = robot.released; i < moves.length; i++) {
      const { edge, place, start, end } = moves[i];
      if (i > last) {
        from = start;
        last = endOfRun(this.edges, moves, route.goal, i);
      }
      const along = offset + edgeResource(this.floor, edge);
      if (i > 0 && this.edges.hasConflicts[along]) this.stays.add(along, robot.id, from, end);
      this.stays.add(offset + place, robot.id, from, i + 1 < moves.length ? moves[i + 1].end : until);
      if (i > 0) this.flow[edge]++;
    }
    if (robot.home !== undefined) this.withHomes.add(robot);
    robot.route = route;
  }
}
