// The baseline with no passing order. The kernel still keeps robots apart, but only one move at a time.
import { edgeResource, heldResource, type BuiltFloor } from "../floor/floor.js";
import { Distances } from "./distances.js";
import { edgeTable } from "./edge-table.js";
import type { Coordinator, CoordinatorUpdate, Goal, NewRobot } from "./coordinator.js";
import type { Obstruction } from "./obstruction.js";
import { mobilityFor, type Mobility } from "./plan.js";
import { passingOrderFor } from "./timetable.js";

/** What the controller asks of a rule for traffic. */
export type TrafficControl = Pick<
  Coordinator,
  | "add"
  | "remove"
  | "assign"
  | "update"
  | "releaseRun"
  | "arrive"
  | "hold"
  | "close"
  | "waitsFor"
  | "obstructionOf"
  | "makesWayFor"
  | "routeOf"
  | "stepsBetween"
  | "arrivalOf"
  | "refusals"
>;

interface UnguardedRobot extends Mobility {
  readonly jobs: Goal[];
  place: number;
  /** The edges ahead, the next one last. */
  way: number[];
  onJob: boolean;
  dwellsUntil: number;
  waitsFor?: number;
  /** The robot that it last held up while it was idle. */
  makesWayFor?: number;
}

export class Unguarded implements TrafficControl {
  /** It expects the kernel to refuse a move onto a place that is held. */
  readonly refusals = 0;
  private readonly robots = new Map<number, UnguardedRobot>();
  private readonly closed = new Set<number>();
  private readonly distances: Distances;
  private readonly order;
  private now = 0;

  constructor(
    private readonly floor: BuiltFloor,
    private readonly parking: readonly (readonly number[])[],
  ) {
    this.distances = new Distances(edgeTable(floor));
    this.order = passingOrderFor(floor);
  }

  add({ id, place, fleet = 0, speed }: NewRobot): boolean {
    this.robots.set(id, { fleet, speed, jobs: [], place, way: [], onJob: false, dwellsUntil: 0 });
    const held = heldResource(this.floor, fleet, place);
    return !this.order.propose(new Map([[id, [{ edge: held, place: held, turn: 0 }]]]));
  }

  remove(id: number): void {
    this.robots.delete(id);
    this.order.remove(id);
  }

  assign(id: number, job: Goal): void {
    const robot = this.robot(id);
    robot.jobs.push(job);
    if (robot.jobs.length > 1 || !job.loaded) return;
    // It may be making way along edges for empty robots. Only the one that it is on is kept.
    const { reached, released } = this.order.routeOf(id);
    robot.way = released > reached ? robot.way.slice(-1) : [];
  }

  update(now: number): CoordinatorUpdate {
    this.now = now;
    const done: { robot: number; job: Goal }[] = [];
    for (const [id, robot] of this.robots) {
      const job = robot.jobs.at(0);
      const { reached, released } = this.order.routeOf(id);
      if (robot.onJob || released > reached || robot.dwellsUntil > now) continue;
      if (job && (job.start ?? 0) <= now) {
        this.head(robot, job.goal);
        robot.onJob = true;
        if (robot.place === job.goal) done.push({ robot: id, job: this.finish(robot) });
      } else if (robot.way.length === 0) this.makeWay(id, robot);
    }
    return { auctions: [], done };
  }

  /** This baseline looks no further than one move, so it may wait anywhere. */
  releaseRun(id: number): number[] {
    const robot = this.robot(id);
    const offset = heldResource(this.floor, robot.fleet, 0);
    const place = offset + robot.place;
    const edge = robot.way.at(-1);
    if (edge === undefined) return [];
    robot.waitsFor = undefined;
    if (this.closed.has(edge)) return [];
    const next = {
      edge: offset + edgeResource(this.floor, edge),
      place: offset + this.floor.edges[edge].to,
      turn: 1,
    };
    const refusal = this.order.propose(new Map([[id, [{ edge: place, place, turn: 0 }, next]]]));
    robot.waitsFor = refusal?.rival;
    return !refusal && this.order.release(id) ? [edge] : [];
  }

  arrive(id: number, now: number): Goal | undefined {
    const robot = this.robot(id);
    this.now = now;
    this.order.arrive(id);
    robot.place = this.floor.edges[robot.way.pop() as number].to;
    return robot.onJob && robot.way.length === 0 ? this.finish(robot) : undefined;
  }

  hold(id: number, on: boolean): void {
    if (on) this.robot(id).waitsFor = undefined;
  }

  close(edge: number, on: boolean): void {
    if (on) this.closed.add(edge);
    else this.closed.delete(edge);
  }

  /** It makes no forecast. */
  arrivalOf(): undefined {
    return undefined;
  }

  waitsFor(id: number): number | undefined {
    return this.robots.get(id)?.waitsFor;
  }

  obstructionOf(id: number): Obstruction | undefined {
    const { way, place, waitsFor } = this.robot(id);
    const edge = way.at(-1);
    if (edge === undefined) return undefined;
    const { to } = this.floor.edges[edge];
    if (this.closed.has(edge)) return { state: "closed", stretch: [place, to] };
    return waitsFor === undefined
      ? undefined
      : { state: "waiting", waitsFor, stretch: [to], cause: "occupied" };
  }

  makesWayFor(id: number): number | undefined {
    const { way, makesWayFor } = this.robot(id);
    return way.length > 0 ? makesWayFor : undefined;
  }

  routeOf(id: number): number[] {
    const { place, way } = this.robot(id);
    return [place, ...way.toReversed().map((edge) => this.floor.edges[edge].to)];
  }

  stepsBetween(from: number, to: number, robot: Mobility): number {
    return this.distances.to(to, robot)[from];
  }

  private head(robot: UnguardedRobot, goal: number): void {
    robot.way = this.distances.way(robot.place, goal, mobilityFor(robot, 0)).reverse();
    robot.waitsFor = undefined;
  }

  /** An idle robot that holds another up goes to the nearest free parking place. With none, the two are locked. */
  private makeWay(id: number, robot: UnguardedRobot): void {
    const all = [...this.robots];
    robot.waitsFor = all.find(([, other]) => other.waitsFor === id && other.way.length > 0)?.[0];
    if (robot.waitsFor === undefined) return;
    robot.makesWayFor = robot.waitsFor;
    const taken = new Set(
      all.map(([, it]) => (it.way.length > 0 ? this.floor.edges[it.way[0]].to : it.place)),
    );
    const mobility = mobilityFor(robot, 0);
    const steps = (place: number): number => this.stepsBetween(robot.place, place, mobility);
    const next = robot.jobs.at(0)?.goal;
    const free = this.parking[robot.fleet].filter(
      (place) =>
        !taken.has(place) && steps(place) + this.stepsBetween(place, next ?? place, mobility) < Infinity,
    );
    if (free.length > 0)
      this.head(
        robot,
        free.reduce((a, b) => (steps(b) < steps(a) ? b : a)),
      );
  }

  private finish(robot: UnguardedRobot): Goal {
    const job = robot.jobs.shift() as Goal;
    Object.assign(robot, { onJob: false, dwellsUntil: this.now + (job.dwell ?? 0) });
    return job;
  }

  private robot(id: number): UnguardedRobot {
    return this.robots.get(id) as UnguardedRobot;
  }
}
