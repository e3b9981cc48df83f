import { PassingOrder } from "../../../kernel/mutable-order-table.js";
import type { Leg } from "../../../kernel/passing-order.js";
import { edgeResource, resourceCount, type BuiltFloor } from "../floor/floor.js";
import { edgeTable, type EdgeTable } from "./edge-table.js";
import { NO_GOAL, type PlannedRobot, type TimedRoute } from "./plan.js";
import { endOfRun } from "./runs.js";

/** The steps over which a robot is forecast to hold a resource. A released stay has begun already. */
export interface TimedStay {
  readonly robot: PlannedRobot;
  readonly resource: number;
  from: number;
  readonly to: number;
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
  readonly stays: TimedStay[][];
  /** By resource: how many closures keep robots off it. */
  readonly closures: Uint32Array;
  now = 0;
  /** How many proposals the kernel has refused. Each is a fault of a search, and none does harm. */
  refusals = 0;
  private readonly staysOf = new Map<PlannedRobot, TimedStay[]>();
  private readonly tried: { robot: PlannedRobot; before: TimedRoute }[] = [];
  /** Robots whose routes have the kernel's order, but other numbers. */
  private readonly renumbered = new Set<PlannedRobot>();

  /** @param onCommit Is told of the routes on trial when they come into force. */
  constructor(
    readonly floor: BuiltFloor,
    private readonly onCommit?: (tried: readonly { robot: PlannedRobot; before: TimedRoute }[]) => void,
  ) {
    const { conflicts } = floor;
    this.stays = conflicts.map(() => []);
    this.closures = new Uint32Array(conflicts.length);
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
    for (const stay of this.stays[resource]) if (stay.robot !== robot) visit(stay);
    if (!this.edges.hasConflicts[resource]) return;
    for (const other of this.floor.conflicts[resource])
      for (const stay of this.stays[other]) if (stay.robot !== robot) visit(stay);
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

  undo(mark = 0): void {
    for (const { robot, before } of this.tried.splice(mark).reverse()) this.write(robot, before);
  }

  /**
   * Proposes the routes on trial. If the kernel refuses them, the old order stands.
   * @param isSearched False for stored routes, whose refusal is no fault of a search.
   */
  commit(isSearched = true): boolean {
    const changed = [...this.renumbered, ...this.tried.map(({ robot }) => robot)];
    if (this.order.propose(new Map([...new Set(changed)].map((it) => [it.id, this.legsOf(it)])))) {
      this.refusals += Number(isSearched);
      this.undo();
      return false;
    }
    this.onCommit?.(this.tried);
    this.tried.length = 0;
    this.renumbered.clear();
    return true;
  }

  /** Gives a robot's route a new forecast that keeps the order. The kernel checks it with the next proposal. */
  renumber(robot: PlannedRobot, route: TimedRoute): void {
    this.renumbered.add(robot);
    this.write(robot, route);
  }

  /** Releases the robot's next move if the kernel allows it. */
  release(robot: PlannedRobot): boolean {
    if (!this.order.release(robot.id)) return false;
    if (robot.released++ === 0) robot.since = this.now;
    const stays = this.staysOf.get(robot) ?? [];
    for (let i = stays.findIndex(({ from }) => from > -Infinity); i < stays.length; i++) {
      stays[i].from = -Infinity;
      if (this.isOnPlace(stays[i])) break;
    }
    return true;
  }

  /** Takes the robot's report of its next place. */
  arrive(robot: PlannedRobot): void {
    if (!this.order.arrive(robot.id)) throw new RangeError(`robot ${robot.id}: no move was released to it`);
    const { moves, goal } = robot.route;
    const stays = this.staysOf.get(robot) ?? [];
    for (const stay of stays.splice(0, this.isOnPlace(stays[1]) ? 1 : 2)) this.erase(stay);
    robot.route = { moves: moves.slice(1), goal: Math.max(NO_GOAL, goal - 1) };
    robot.released--;
    robot.since = this.now;
  }

  remove(robot: PlannedRobot): void {
    this.staysOf.get(robot)?.forEach((stay) => this.erase(stay));
    this.staysOf.delete(robot);
    this.renumbered.delete(robot);
    this.robots.delete(robot.id);
    this.order.remove(robot.id);
  }

  private isOnPlace({ robot, resource }: TimedStay): boolean {
    return resource < this.heldBy(robot, this.floor.places.length);
  }

  private legsOf(robot: PlannedRobot): Leg[] {
    const offset = this.heldBy(robot, 0);
    return robot.route.moves.map(({ edge, place, start }, index) =>
      index === 0
        ? { edge: offset + place, place: offset + place, turn: -1 }
        : { edge: offset + edgeResource(this.floor, edge), place: offset + place, turn: start },
    );
  }

  private erase(stay: TimedStay): void {
    const stays = this.stays[stay.resource];
    stays[stays.indexOf(stay)] = stays[stays.length - 1];
    stays.pop();
  }

  private write(robot: PlannedRobot, route: TimedRoute): void {
    const { moves, until = Infinity } = route;
    for (const stay of this.staysOf.get(robot) ?? []) this.erase(stay);
    const stays: TimedStay[] = [];
    const offset = this.heldBy(robot, 0);
    // All of a run is held from the start of its first move.
    for (let i = 0, from = -Infinity, last = robot.released; i < moves.length; i++) {
      const { edge, place, start, end } = moves[i];
      if (i > last) {
        from = start;
        last = this.edges.entersRun[edge] ? endOfRun(this.floor, moves, route.goal, i) : i;
      }
      const resource = offset + edgeResource(this.floor, edge);
      if (i > 0 && this.edges.hasConflicts[resource]) stays.push({ robot, resource, from, to: end });
      stays.push({
        robot,
        resource: offset + place,
        from,
        to: i + 1 < moves.length ? moves[i + 1].end : until,
      });
    }
    for (const stay of stays) this.stays[stay.resource].push(stay);
    this.staysOf.set(robot, stays);
    robot.route = route;
  }
}
