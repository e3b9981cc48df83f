import { MAX_BID } from "../../../kernel/auction.js";
import type { RightOfWayRule } from "../../../kernel/right-of-way.js";
import { InputError, requireWhole } from "../../io/input-error.js";
import { MAX_STEPS } from "../../simulation/jobs.js";
import { edgeResource, isTwoWay, layerOffsets, mayUse, placeLabel, type BuiltFloor } from "../floor/floor.js";
import type { OrderAuction } from "./auction.js";
import { Replanner } from "./replanning.js";
import { firstInTheWay, wayThrough } from "./make-way.js";
import { Obstructions, type Obstruction } from "./obstruction.js";
import {
  arrivalOf,
  isUnplanned,
  mobilityAt,
  newRobot,
  NO_GOAL,
  NOT_TRIED,
  releasedPart,
  releasedPlace,
} from "./plan.js";
import type { Goal, Mobility, NewRobot, PlannedRobot } from "./plan.js";
import { Planner } from "./planner.js";
import { RouteHistory } from "./route-history.js";
import { endOfRun } from "./runs.js";
import { restoreRobots, savedRouteOf, type SavedRobot, type SavedRoute } from "./snapshot.js";
import { takeBack } from "./take-back.js";
import { Timetable } from "./timetable.js";
import { DEFAULT_PRICE, requirePrice, type OrderRule } from "./traffic-rule.js";
import { stranded } from "./way-home.js";

export type { Goal, NewRobot, OrderRule };

export interface CoordinatorOptions {
  /** For each fleet, the places where its robots may rest. */
  readonly parking: readonly (readonly number[])[];
  /** Default `auction`. */
  readonly traffic?: OrderRule | RightOfWayRule;
  /** The site's price for a step. Default 65,000. */
  readonly price?: number;
  /**
   * Whether a robot with no further job stays at its goal until it is in the way, instead of driving on to park.
   * By default only on a floor that is two-way throughout, since on one-way track idle robots can shut each other in.
   */
  readonly staysAtGoal?: boolean;
  /** Whether to keep the history that tells why one robot goes before another. */
  readonly explains?: boolean;
}

/** What a coordinator needs to go on where another has stopped. */
export interface SavedOrder {
  readonly now: number;
  readonly closed: readonly number[];
  readonly blocked: readonly number[];
  readonly robots: readonly SavedRobot[];
}

export interface RobotView {
  /** The place that it last reported. */
  readonly place: number;
  /** The edges that it has been given, and those that are planned after them. */
  readonly released: readonly number[];
  readonly ahead: readonly number[];
  readonly jobs: readonly Goal[];
  /** Whether its route passes through the goal of its first job. */
  readonly planned: boolean;
  /** The step at which it is forecast to reach that goal. */
  readonly arrival: number;
  readonly held: boolean;
}

export interface CoordinatorUpdate {
  readonly auctions: readonly OrderAuction[];
  /** Jobs whose goal is the place where the robot stood already. */
  readonly done: readonly { readonly robot: number; readonly job: Goal }[];
}

/** A job that has no route yet. */
export interface UnplannedJob {
  readonly robot: number;
  readonly goal: number;
  readonly inTheWay: readonly number[];
}

/**
 * Keeps the passing order of one floor. It has no clock: `now` is the caller's count of steps, which shapes the
 * forecast and ends dwells, and has no say in safety. The same calls give the same answers.
 */
export class Coordinator {
  private readonly table: Timetable;
  private readonly planner: Planner;
  private readonly replanner: Replanner;
  private readonly closed = new Set<number>();
  private readonly blocked = new Set<number>();
  private readonly obstructions: Obstructions;
  private readonly history?: RouteHistory;

  constructor(
    private readonly floor: BuiltFloor,
    {
      parking,
      traffic = "auction",
      price = DEFAULT_PRICE,
      staysAtGoal = isTwoWay(floor),
      explains,
    }: CoordinatorOptions,
  ) {
    requirePrice(price);
    const history = (this.history = explains ? new RouteHistory() : undefined);
    this.table = new Timetable(floor, history && ((tried) => history.noteCommit(tried)));
    this.planner = new Planner(this.table, parking, traffic === "route-lock");
    this.replanner = new Replanner(this.planner, traffic, price, staysAtGoal);
    this.obstructions = new Obstructions(this.planner, this.closed, history);
  }

  /** How many of its proposals the kernel has refused. Any is a fault of the search, though a harmless one. */
  get refusals(): number {
    return this.table.refusals;
  }

  /** How many of its most thorough searches have failed. */
  get givenUp(): number {
    return this.replanner.givenUp;
  }

  /** Puts a robot on the floor, unless another holds something in conflict with its place. */
  add(added: NewRobot): boolean {
    const { id, place, fleet = 0, speed } = added;
    const { table } = this;
    requireWhole("robot", id, 0, Number.MAX_SAFE_INTEGER);
    requireWhole(`robot ${id}, place`, place, 0, this.floor.places.length - 1);
    requireWhole(`robot ${id}, fleet`, fleet, 0, this.floor.fleets.length - 1);
    requireWhole(`robot ${id}, home`, added.home ?? 0, 0, this.floor.places.length - 1);
    if (table.robots.has(id)) throw new InputError(`robot ${id} is on the floor already`);
    const robot = newRobot(added, table.edges.stepsAt(speed));
    let isHeld = false;
    table.eachRival(place, robot, ({ from }) => (isHeld ||= from === -Infinity));
    if (isHeld) return false;
    table.robots.set(id, robot);
    if (this.stop(robot)) return true;
    table.remove(robot);
    return false;
  }

  /** Forgets a robot that has been taken off the floor, and its jobs. */
  remove(id: number): void {
    this.table.remove(this.robot(id));
    this.reconsider(true);
  }

  /** Queues a job behind the robot's others. @throws InputError if no edges of its fleet lead to the goal. */
  assign(id: number, job: Goal): void {
    const { floor } = this;
    const robot = this.robot(id);
    requireWhole(`robot ${id}, goal`, job.goal, 0, floor.places.length - 1);
    requireWhole(`robot ${id}, dwell`, job.dwell ?? 0, 0, MAX_STEPS);
    requireWhole(`robot ${id}, start`, job.start ?? 0, 0, Number.MAX_SAFE_INTEGER);
    if (!(job.weight >= 0 && job.weight <= MAX_BID))
      throw new InputError(`robot ${id}, weight: expected a number from 0 to ${MAX_BID}, got ${job.weight}`);
    const from = robot.jobs.at(-1)?.goal ?? releasedPlace(robot);
    const mobility = { fleet: robot.fleet, speed: robot.speed, loaded: job.loaded };
    if (this.stepsBetween(from, job.goal, mobility) === Infinity)
      throw new InputError(
        `robot ${id}: no edges that it may use lead from ${placeLabel(floor, from)} to ${placeLabel(floor, job.goal)}; check the directions of the edges, and which fleets they allow`,
      );
    robot.jobs.push(job);
  }

  /** Forgets all but the first `kept` of the robot's jobs. With none left, it goes to park and not to its old goal. */
  unassign(id: number, kept: number): void {
    const robot = this.robot(id);
    if (kept === 0) robot.noOffersUntil = this.noOffersUntil(id);
    robot.jobs.length = Math.min(kept, robot.jobs.length);
    if (kept > 0) return;
    robot.route = { moves: robot.route.moves, goal: NO_GOAL };
    Object.assign(robot, NOT_TRIED, { putBack: 0, hasBid: false });
    this.shortenRoute(robot);
  }

  /**
   * The step before which the robot may make no offers, if its first job gives up its route now. Without that bar, an owner
   * could send a job again and again, and make a rival pay for its turn each time.
   */
  noOffersUntil(id: number): number {
    const robot = this.robot(id);
    if (!robot.hasBid) return robot.noOffersUntil;
    const arrival = arrivalOf(robot.route);
    const alone = this.stepsBetween(robot.route.moves[0].place, robot.jobs[0].goal, robot);
    const due = arrival < this.table.soon ? arrival : this.table.now + (alone < Infinity ? alone : 0);
    return Math.max(robot.noOffersUntil, Math.ceil(due));
  }

  endDwell(id: number): void {
    this.robot(id).dwellsUntil = this.table.now;
    this.reconsider(true);
  }

  /** The robot stands, and will drive only the first `kept` of its released edges. */
  takeBack(id: number, kept: number): void {
    const robot = this.robot(id);
    takeBack(this.table, robot, kept);
    this.shortenRoute(robot);
  }

  /** Plans for new jobs and for robots that are held up. Call it after each batch of events, and once a step. */
  update(now: number): CoordinatorUpdate {
    const { table } = this;
    this.advance(now);
    if (table.edges.loadsMatter)
      for (const robot of table.robots.values()) if (!this.suitsLoad(robot)) this.stop(robot);
    const auctions = this.replanner.planAll();
    this.history?.noteContests(auctions, table.now);
    const there = [...table.robots.values()].filter(
      (it) => it.route.goal === 0 && it.dwellsUntil <= table.now && !it.jobs[0].awaitsWork,
    );
    return { auctions, done: there.map((robot) => ({ robot: robot.id, job: this.finish(robot) })) };
  }

  /** Gives the robot one more edge if it is its turn, and returns that edge. */
  release(id: number): number | undefined {
    const { table } = this;
    const robot = this.robot(id);
    const { route, released, held, atGoal, dwellsUntil } = robot;
    const next = route.moves.at(released + 1);
    if (!next || held || atGoal || route.goal === released || dwellsUntil > table.now) return undefined;
    if (table.edges.loadsMatter && !this.suitsLoad(robot)) return undefined;
    if (!this.isRunClear(robot) || !table.release(robot)) return undefined;
    this.history?.noteRelease(robot);
    return next.edge;
  }

  /** Gives the robot the edges up to the next place where it may wait, all or none, and returns them. */
  releaseRun(id: number): number[] {
    const { route, released } = this.robot(id);
    const edges: number[] = [];
    if (released + 1 === route.moves.length) return edges;
    const count = endOfRun(this.table.edges, route.moves, route.goal, released + 1) - released;
    for (let edge; edges.length < count && (edge = this.release(id)) !== undefined;) edges.push(edge);
    return edges;
  }

  /** The robot has reached the end of its first released edge. Returns its job if that is the goal. */
  arrive(id: number, now: number): Goal | undefined {
    const robot = this.robot(id);
    this.advance(now);
    this.table.arrive(robot);
    this.history?.noteArrival(robot);
    if (robot.route.moves[0].end !== this.table.now) this.replanner.outdateForecast();
    // Behind a robot, its locked route comes free.
    if (this.planner.locks) this.replanner.noteChange();
    return robot.route.goal === 0 && !robot.jobs[0].awaitsWork ? this.finish(robot) : undefined;
  }

  /** Whether the robot is on a goal that awaits its work, and its dwell for the goal before is over. */
  isWorking(id: number): boolean {
    const { route, jobs, dwellsUntil } = this.robot(id);
    return route.goal === 0 && jobs[0].awaitsWork === true && dwellsUntil <= this.table.now;
  }

  /** Confirms that work, which ends the goal. */
  endWork(id: number, now: number): void {
    this.advance(now);
    this.finish(this.robot(id));
  }

  /** A held robot keeps what was released to it and gets no more. The others go round it where they can. */
  hold(id: number, on: boolean): void {
    const robot = this.robot(id);
    if (robot.held === on) return;
    robot.held = on;
    robot.since = this.table.now;
    this.reconsider(!on);
  }

  /** A robot that reports a load keeps to the edges for loaded ones, whatever its jobs say. */
  reportLoad(id: number, on: boolean): void {
    const robot = this.robot(id);
    if (robot.reportsLoad === on || !this.table.edges.loadsMatter) return;
    robot.reportsLoad = on;
    this.reconsider(true);
  }

  /** Closes or opens one direction of an edge. A robot to which it has been released keeps it. */
  close(edge: number, on: boolean): void {
    requireWhole("edge", edge, 0, this.floor.edges.length - 1);
    const resources = layerOffsets(this.floor).map((offset) => offset + edgeResource(this.floor, edge));
    this.bar(this.closed, edge, resources, on);
  }

  /** Closes or opens a place, with all that is in conflict with a robot of any size there. */
  block(place: number, on: boolean): void {
    requireWhole("place", place, 0, this.floor.places.length - 1);
    const held = layerOffsets(this.floor).map((offset) => offset + place);
    this.bar(
      this.blocked,
      place,
      held.flatMap((it) => [it, ...this.floor.conflicts[it]]),
      on,
    );
  }

  ids(): number[] {
    return [...this.table.robots.keys()];
  }

  view(id: number): RobotView {
    const { route, released, jobs, held } = this.robot(id);
    const edges = route.moves.slice(1).map(({ edge }) => edge);
    return {
      place: route.moves[0].place,
      released: edges.slice(0, released),
      ahead: edges.slice(released),
      jobs: jobs.slice(),
      planned: route.goal !== NO_GOAL,
      arrival: arrivalOf(route),
      held,
    };
  }

  /** The step at which the robot is forecast to reach its first goal. There is none before a route is sought. */
  arrivalOf(id: number): number | undefined {
    const robot = this.robot(id);
    if (robot.route.goal !== NO_GOAL) return arrivalOf(robot.route);
    return robot.failures > 0 ? Infinity : undefined;
  }

  /** A robot that must pass, or make way, before this one can go on. */
  waitsFor(id: number): number | undefined {
    const robot = this.robot(id);
    if (robot.route.moves.length > robot.released + 1)
      return this.table.order.waitsFor(id) ?? this.aheadInRun(robot)?.id;
    return firstInTheWay(this.planner, robot)?.id;
  }

  /** What keeps the robot from a further move, if it has one to make. */
  obstructionOf(id: number): Obstruction | undefined {
    const other = this.waitsFor(id);
    return this.obstructions.of(this.robot(id), other === undefined ? other : this.robot(other));
  }

  /** The other robot for whose sake this one's next move was planned. */
  makesWayFor(id: number): number | undefined {
    const robot = this.robot(id);
    return robot.route.moves.length > 1 ? this.history?.makesWayFor(robot) : undefined;
  }

  /** The places of the robot's route, up to its goal if it has one. */
  routeOf(id: number): number[] {
    const { moves, goal } = this.robot(id).route;
    return moves.slice(0, goal === NO_GOAL ? undefined : goal + 1).map(({ place }) => place);
  }

  unplanned(): UnplannedJob[] {
    return [...this.table.robots.values()]
      .filter((it) => isUnplanned(it, this.table.now))
      .map((robot) => ({
        robot: robot.id,
        goal: robot.jobs[0].goal,
        inTheWay: wayThrough(this.planner, robot, () => true)?.blockers.map(({ id }) => id) ?? [],
      }));
  }

  /** Whether some job has no route, no robot has a move ahead of it, and every search has been tried. */
  get isStuck(): boolean {
    const robots = [...this.table.robots.values()];
    const isOver = (it: PlannedRobot): boolean =>
      it.route.moves.length === 1 &&
      (it.jobs.length === 0 || (isUnplanned(it, this.table.now) && it.failedAt === this.replanner.changes));
    return robots.every(isOver) && robots.some(({ jobs }) => jobs.length > 0);
  }

  /** The steps from one place to another on an empty floor. */
  stepsBetween(from: number, to: number, robot: Mobility): number {
    return this.planner.distances.to(to, robot)[from];
  }

  get closures(): Pick<SavedOrder, "closed" | "blocked"> {
    return { closed: [...this.closed], blocked: [...this.blocked] };
  }

  savedRoute(id: number): SavedRoute {
    return savedRouteOf(this.table, this.robot(id));
  }

  /** Fills a coordinator that has no robot yet. @throws InputError if what the robots hold is not valid on this floor. */
  restore({ now, closed, blocked, robots }: SavedOrder): void {
    this.advance(now);
    for (const edge of closed) this.close(edge, true);
    for (const place of blocked) this.block(place, true);
    restoreRobots(this.table, robots);
    this.history?.forget();
    this.replanner.outdateForecast();
  }

  private robot(id: number): PlannedRobot {
    const robot = this.table.robots.get(id);
    if (!robot) throw new InputError(`robot ${id} is not on the floor`);
    return robot;
  }

  /** Cuts the robot's route short, and so in turn each route through a place where one now ends. */
  private stop(robot: PlannedRobot): boolean {
    const { table } = this;
    const stopped = new Set([robot]);
    for (const each of stopped) {
      table.try(each, releasedPart(each));
      table.eachRival(releasedPlace(each), each, (stay) => stopped.add(stay.robot));
    }
    return this.replanner.commit();
  }

  /** A robot with no goal on its route takes the best way to a place of rest. Its old route stands if there is none. */
  private shortenRoute(robot: PlannedRobot): void {
    const { table, planner, replanner } = this;
    this.reconsider(true);
    if (robot.route.goal !== NO_GOAL) return;
    // By the forecast a held robot never moves again, so no route would be found for it.
    const { held } = robot;
    robot.held = false;
    replanner.refresh();
    const before = stranded(planner);
    const route = planner.plan(robot, { withJob: false });
    if (route) table.try(robot, route);
    if (route && stranded(planner) <= before) replanner.commit();
    else table.undo();
    robot.held = held;
    replanner.outdateForecast();
  }

  /** A route may have been planned before a load was known of. */
  private suitsLoad(robot: PlannedRobot): boolean {
    return robot.route.moves.every(
      ({ edge }, i) =>
        i <= robot.released ||
        mayUse(this.floor.edges[edge], robot.fleet, mobilityAt(robot, i).loaded ?? false),
    );
  }

  /** The places and edges of the robot's next run. Most runs are one move. */
  private nextRun({ route: { moves, goal }, released }: PlannedRobot): number[] {
    const { floor } = this;
    const resources: number[] = [];
    for (let i = endOfRun(this.table.edges, moves, goal, released + 1); i > released; i--)
      resources.push(moves[i].place, edgeResource(floor, moves[i].edge));
    return resources;
  }

  /** A robot that must leave some part of this one's next run. It has an earlier turn, so it never waits for this one. */
  private aheadInRun(robot: PlannedRobot): PlannedRobot | undefined {
    const { edge, start } = robot.route.moves[robot.released + 1];
    let ahead: PlannedRobot | undefined;
    for (const resource of this.table.edges.entersRun[edge] ? this.nextRun(robot) : [])
      this.table.eachRival(resource, robot, (stay) => {
        if (stay.to <= start) ahead = stay.robot;
      });
    return ahead;
  }

  private isRunClear(robot: PlannedRobot): boolean {
    return this.nextRun(robot).every((it) => !this.table.isClosed(robot, it)) && !this.aheadInRun(robot);
  }

  private advance(now: number): void {
    requireWhole("now", now, 0, Number.MAX_SAFE_INTEGER);
    const { table } = this;
    const { horizon } = table;
    table.advanceTo(now);
    if (table.horizon !== horizon) this.replanner.outdateForecast();
  }

  private finish(robot: PlannedRobot): Goal {
    const { table } = this;
    const job = robot.jobs.shift() as Goal;
    robot.route = { moves: robot.route.moves, goal: NO_GOAL };
    Object.assign(robot, NOT_TRIED, {
      atGoal: true,
      dwellsUntil: table.now + (job.dwell ?? 0),
      putBack: 0,
      hasBid: false,
    });
    return job;
  }

  private bar(barred: Set<number>, key: number, resources: readonly number[], on: boolean): void {
    if (barred.has(key) === on) return;
    if (on) barred.add(key);
    else barred.delete(key);
    for (const resource of resources) this.table.closures[resource] += on ? 1 : -1;
    this.reconsider(!on);
  }

  /** After a change of the floor. If a way has come free, every robot looks for a better one. */
  private reconsider(isFreed: boolean): void {
    this.replanner.noteChange();
    this.replanner.outdateForecast();
    if (isFreed)
      for (const robot of this.table.robots.values())
        Object.assign(robot, { expected: -(2 ** 20), retryAt: 0 });
  }
}
