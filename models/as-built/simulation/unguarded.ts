// The baseline with no passing order. The kernel still keeps robots apart, but only one move at a time.
import { edgeResource, heldResource, type BuiltFloor } from "../floor/floor.js";
import { Distances } from "../order/distances.js";
import { edgeTable } from "../order/edge-table.js";
import type { Coordinator, CoordinatorUpdate, Goal, NewRobot } from "../order/coordinator.js";
import type { Mobility } from "../order/plan.js";
import { orderFor } from "../order/timetable.js";

/** What the simulator asks of a rule for traffic. */
export type TrafficControl = Pick<
  Coordinator,
  | "add"
  | "remove"
  | "assign"
  | "update"
  | "release"
  | "arrive"
  | "hold"
  | "close"
  | "waitsFor"
  | "stepsBetween"
>;

interface Driver extends Mobility {
  readonly jobs: Goal[];
  place: number;
  /** The edges ahead, the next one last. */
  way: number[];
  onJob: boolean;
  dwellsUntil: number;
  waitsFor?: number;
}

export class Unguarded implements TrafficControl {
  private readonly drivers = new Map<number, Driver>();
  private readonly closed = new Set<number>();
  private readonly distances: Distances;
  private readonly order;
  private now = 0;

  constructor(
    private readonly floor: BuiltFloor,
    private readonly parking: readonly (readonly number[])[],
  ) {
    this.distances = new Distances(edgeTable(floor));
    this.order = orderFor(floor);
  }

  add({ id, place, fleet = 0, speed }: NewRobot): boolean {
    this.drivers.set(id, { fleet, speed, jobs: [], place, way: [], onJob: false, dwellsUntil: 0 });
    const held = heldResource(this.floor, fleet, place);
    return !this.order.propose(new Map([[id, [{ edge: held, place: held, turn: 0 }]]]));
  }

  remove(id: number): void {
    this.drivers.delete(id);
    this.order.remove(id);
  }

  assign(id: number, job: Goal): void {
    this.driver(id).jobs.push(job);
  }

  update(now: number): CoordinatorUpdate {
    this.now = now;
    const done: { robot: number; job: Goal }[] = [];
    for (const [id, driver] of this.drivers) {
      const job = driver.jobs.at(0);
      const { reached, released } = this.order.routeOf(id);
      if (driver.onJob || released > reached || driver.dwellsUntil > now) continue;
      if (job && (job.start ?? 0) <= now) {
        this.head(driver, job.goal);
        driver.onJob = true;
        if (driver.place === job.goal) done.push({ robot: id, job: this.finish(driver) });
      } else if (driver.way.length === 0) this.makeWay(id, driver);
    }
    return { auctions: [], done };
  }

  release(id: number): number | undefined {
    const driver = this.driver(id);
    const offset = heldResource(this.floor, driver.fleet, 0);
    const place = offset + driver.place;
    const edge = driver.way.at(-1);
    if (edge === undefined) return undefined;
    driver.waitsFor = undefined;
    if (this.closed.has(edge)) return undefined;
    const next = {
      edge: offset + edgeResource(this.floor, edge),
      place: offset + this.floor.edges[edge].to,
      turn: 1,
    };
    const refusal = this.order.propose(new Map([[id, [{ edge: place, place, turn: 0 }, next]]]));
    driver.waitsFor = refusal?.rival;
    return !refusal && this.order.release(id) ? edge : undefined;
  }

  arrive(id: number, now: number): Goal | undefined {
    const driver = this.driver(id);
    this.now = now;
    this.order.arrive(id);
    driver.place = this.floor.edges[driver.way.pop() as number].to;
    return driver.onJob && driver.way.length === 0 ? this.finish(driver) : undefined;
  }

  hold(id: number): void {
    this.driver(id).waitsFor = undefined;
  }

  close(edge: number, on: boolean): void {
    if (on) this.closed.add(edge);
    else this.closed.delete(edge);
  }

  waitsFor(id: number): number | undefined {
    return this.drivers.get(id)?.waitsFor;
  }

  stepsBetween(from: number, to: number, robot: Mobility): number {
    return this.distances.to(to, robot)[from];
  }

  private head(driver: Driver, goal: number): void {
    driver.way = this.distances.way(driver.place, goal, driver).reverse();
    driver.waitsFor = undefined;
  }

  /** An idle robot that holds another up goes to the nearest free parking place. With none, the two are locked. */
  private makeWay(id: number, driver: Driver): void {
    const all = [...this.drivers];
    driver.waitsFor = all.find(([, other]) => other.waitsFor === id && other.way.length > 0)?.[0];
    if (driver.waitsFor === undefined) return;
    const taken = new Set(
      all.map(([, it]) => (it.way.length > 0 ? this.floor.edges[it.way[0]].to : it.place)),
    );
    const steps = (place: number): number => this.stepsBetween(driver.place, place, driver);
    const next = driver.jobs.at(0)?.goal;
    const free = this.parking[driver.fleet].filter(
      (place) =>
        !taken.has(place) && steps(place) + this.stepsBetween(place, next ?? place, driver) < Infinity,
    );
    if (free.length > 0)
      this.head(
        driver,
        free.reduce((a, b) => (steps(b) < steps(a) ? b : a)),
      );
  }

  private finish(driver: Driver): Goal {
    const job = driver.jobs.shift() as Goal;
    Object.assign(driver, { onJob: false, dwellsUntil: this.now + (job.dwell ?? 0) });
    return job;
  }

  private driver(id: number): Driver {
    return this.drivers.get(id) as Driver;
  }
}
