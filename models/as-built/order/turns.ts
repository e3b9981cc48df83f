// The kernel's turns need only put the moves in the forecast's order. The forecast of most routes changes at every
// step, and the kernel checks each route that it is given in full. So a new route's turns are fitted between those
// that the kernel has, and another robot gets new turns only where they do not fit.
import type { PassingOrder } from "../../../kernel/mutable-order-table.js";
import { edgeResource, type BuiltFloor } from "../floor/floor.js";
import type { EdgeTable } from "./edge-table.js";
import { firstStartingFrom, type PlannedRobot, type TimedMove } from "./plan.js";
import { endOfRun } from "./runs.js";
import type { StayLists } from "./stay-lists.js";

/** The turns in a step, which leave room for later routes. */
const TURNS_A_STEP = 256;
/** From this step on there are too few whole numbers for that. */
const LAST_SPACED = 2 ** 40;
/** How often in one proposal a robot may push others' turns aside, before it takes its forecast's own. */
const MOST_PUSHES = 2;

/** What the turns are worked out from. */
export interface Forecasts {
  readonly floor: BuiltFloor;
  readonly edges: EdgeTable;
  readonly robots: ReadonlyMap<number, PlannedRobot>;
  readonly stays: StayLists;
  readonly order: PassingOrder;
  readonly now: number;
  readonly soon: number;
  readonly horizon: number;
}

/** By robot, the turn of each move of its route. */
export type Turns = Map<PlannedRobot, number[]>;

/** A stay of the robot that is being fitted: the moves that begin and end it, and its steps. */
type VisitStay = (resource: number, enters: number, leaves: number, from: number, to: number) => void;

/** Turns that are the forecast's starts. All such are in the right order among themselves. */
export const forecastTurns = ({ route }: PlannedRobot, scale = 1): number[] =>
  route.moves.map(({ start }, index) => (index === 0 ? -1 : start * scale));

/** The turns of one proposal. At all times, those of the robots that are not waiting to be fitted are in order. */
class Fitting {
  readonly turns: Turns = new Map();
  /** By id, the robots that are still to be fitted. */
  private readonly waiting = new Map<number, PlannedRobot>();
  private readonly pushes = new Map<PlannedRobot, number>();
  private readonly scale: number;

  constructor(private readonly table: Forecasts) {
    this.scale = table.now < LAST_SPACED ? TURNS_A_STEP : 1;
  }

  /** It ends, since each robot pushes only so often, and two that have their forecasts' turns never push each other. */
  fitAll(robots: Iterable<PlannedRobot>): void {
    for (const robot of robots) this.waiting.set(robot.id, robot);
    for (const robot of this.waiting.values()) {
      this.turns.set(robot, this.fit(robot));
      this.waiting.delete(robot.id);
    }
  }

  private fit(robot: PlannedRobot): number[] {
    const wanted = forecastTurns(robot, this.scale);
    const least = wanted.map(() => -1);
    const most = wanted.map(() => Infinity);
    this.eachStay(robot, (resource, enters, leaves, from, to) => {
      least[enters] = Math.max(least[enters], this.turnBefore(resource, from, Infinity) + 1);
      if (to < Infinity) most[leaves] = Math.min(most[leaves], this.turnAfter(resource, to, -Infinity) - 1);
    });
    for (let i = 1; i < least.length; i++) least[i] = Math.max(least[i], least[i - 1] + 1);
    for (let i = most.length - 2; i >= 0; i--) most[i] = Math.min(most[i], most[i + 1] - 1);
    const between = [-1];
    for (let i = 1; i < wanted.length; i++) {
      const turn = this.isProvisional(robot.route.moves[i]) ? between[i - 1] + this.scale : wanted[i];
      between.push(this.between(turn, least[i], most[i]));
    }
    if (least.every((turn, i) => i === 0 || turn <= most[i])) return between;
    const pushes = this.pushes.get(robot) ?? 0;
    this.pushes.set(robot, pushes + 1);
    const turns = pushes < MOST_PUSHES ? between : wanted;
    this.eachStay(robot, (resource, enters, leaves, from, to) => {
      this.turnBefore(resource, from, turns[enters]);
      if (to < Infinity) this.turnAfter(resource, to, turns[leaves]);
    });
    return turns;
  }

  /** A robot that makes way is forecast to return long after, until its slack is taken up. Its turns need not be so high. */
  private isProvisional({ start }: TimedMove): boolean {
    return start >= this.table.soon && start < this.table.horizon;
  }

  /** The turn nearest the wanted one that leaves room on both sides. It rises if all three do, and is never too low. */
  private between(wanted: number, least: number, most: number): number {
    const margin = Math.floor(this.scale / 2);
    const low = Math.min(least + margin, Math.floor((3 * least + most) / 4));
    const high = Math.max(most - margin, Math.floor((least + 3 * most) / 4));
    return Math.max(least, low, Math.min(wanted, high));
  }

  /** Visits each stay of the robot, once for its own resource and once for each in conflict with that. */
  private eachStay(robot: PlannedRobot, visit: VisitStay): void {
    const { floor, edges } = this.table;
    const { moves, goal } = robot.route;
    const offset = edges.offsets[robot.fleet];
    const visitAll: VisitStay = (resource, enters, leaves, from, to) => {
      visit(resource, enters, leaves, from, to);
      for (const other of floor.conflicts[resource]) visit(other, enters, leaves, from, to);
    };
    // All of a run is held from the start of its first move.
    for (let i = 0, first = 0, from = -Infinity, last = robot.released; i < moves.length; i++) {
      const { edge, place, start, end } = moves[i];
      if (i > last) {
        first = i;
        from = start;
        last = endOfRun(edges, moves, goal, i);
      }
      const along = offset + edgeResource(floor, edge);
      if (i > 0 && edges.hasConflicts[along]) visitAll(along, first, i, from, end);
      visitAll(offset + place, first, i + 1, from, i + 1 < moves.length ? moves[i + 1].end : Infinity);
    }
  }

  /** The turn that ends the last stay before a step. Robots whose such turns are not below `limit` are fitted again. */
  private turnBefore(resource: number, step: number, limit: number): number {
    const { first, end, to, robot: ids } = this.table.stays;
    for (let stay = end[resource] - 1; stay >= first[resource]; stay--) {
      if (to[stay] > step || this.waiting.has(ids[stay])) continue;
      const robot = this.table.robots.get(ids[stay]) as PlannedRobot;
      // The move that ends the stay is the last to start before its end.
      const turn = this.turnOf(robot, firstStartingFrom(robot.route, to[stay]) - 1);
      if (turn < limit) return turn;
      this.waiting.set(robot.id, robot);
    }
    return -Infinity;
  }

  /** The turn that begins the first stay from a step on. Robots whose such turns are not above `limit` are fitted again. */
  private turnAfter(resource: number, step: number, limit: number): number {
    const { first, end, from, robot: ids } = this.table.stays;
    for (let stay = first[resource]; stay < end[resource]; stay++) {
      if (from[stay] < step || this.waiting.has(ids[stay])) continue;
      const robot = this.table.robots.get(ids[stay]) as PlannedRobot;
      const turn = this.turnOf(robot, firstStartingFrom(robot.route, from[stay]));
      if (turn > limit) return turn;
      this.waiting.set(robot.id, robot);
    }
    return Infinity;
  }

  private turnOf(robot: PlannedRobot, index: number): number {
    const fitted = this.turns.get(robot);
    if (fitted) return fitted[index];
    const { legAt, reached } = this.table.order.routeOf(robot.id);
    return legAt(reached + index).turn;
  }
}

/** Turns for these robots, whose routes are new, and for as few others as this finds. */
export function fittedTurns(table: Forecasts, robots: Iterable<PlannedRobot>): Turns {
  const fitting = new Fitting(table);
  fitting.fitAll(robots);
  return fitting.turns;
}
