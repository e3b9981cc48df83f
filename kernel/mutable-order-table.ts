// The kernel's only mutable state. It stores a passing order, and lists its robots, legs, conflicts and stays for
// the pure rules in passing-order.ts, which make every decision and never import this file.
// The rules are proved. That these lists are complete is tested, in properties/as-built/.
import { integers } from "./arithmetic.js";
import { fold } from "./loops.js";
import { acceptsAll, afterArrival, afterRequest, isPath, keepsReleased } from "./passing-order.js";
import { mayMove, rerouted, standing, stayOf, takesTurns } from "./passing-order.js";
import type { Leg, Proposal, Route, Stay, OrderView } from "./passing-order.js";

/** A floor, as the kernel sees it. Its places and edges are the resources, numbered from 0. */
export interface FloorRules {
  /** By resource: the other resources that no second robot may hold with it. If `a` lists `b`, then `b` lists `a`. */
  readonly conflicts: readonly ArrayLike<number>[];
  /** Whether a robot can drive along `edge` from the one place to the other. */
  joins(edge: number, from: number, to: number): boolean;
}

/** Why a new order does not stand: the rule of the spec that this robot's route breaks. */
export interface Refusal {
  readonly rule: "O2" | "O3" | "O4";
  readonly robot: number;
  /** For O3, a robot whose stay it meets. */
  readonly rival?: number;
}

const NO_LEG: Leg = { edge: -1, place: -1, turn: 0 };
const NONE: readonly number[] = [];

const every = (length: number, test: (index: number) => boolean): boolean =>
  fold<boolean>(length, true, (soFar, index) => soFar && test(index));

/** Outside `propose`, where the closure would keep the proposal alive, and through it every earlier route. */
function legsOf(copy: readonly Leg[]): Route["legAt"] {
  return (index) => copy[index] ?? NO_LEG;
}

/** A stay as it stands in the list of its resource. */
const rowOf = ({ robot, index, end, from, until }: Stay): number[] => [robot, index, end, from, until];
const ROW_LENGTH = rowOf({ robot: 0, index: 0, end: 0, from: 0, until: 0 }).length;

/** Takes a robot's stays out of one resource's list. */
function dropStays(list: number[], robot: number): void {
  for (let k = list.length - ROW_LENGTH; k >= 0; k = k - ROW_LENGTH)
    if (list[k] === robot) list.splice(k, ROW_LENGTH);
}

/** A passing order that is valid at all times: it changes only in ways that the kernel's rules allow. */
export class PassingOrder {
  private readonly routes = new Map<number, Route>();
  /** By resource, the rows of its stays, end to end. Reading them is most of the table's work, and objects would lie scattered. */
  private readonly stays: number[][];
  /** The stay that last failed a test. It serves only to explain. */
  private obstacle?: Stay;
  private readonly view: OrderView;

  /** @throws RangeError if a conflict is listed from one side only. */
  constructor(private readonly floor: FloorRules) {
    const { conflicts } = floor;
    this.stays = conflicts.map(() => []);
    conflicts.forEach((others, resource) => {
      const isListed = (k: number): boolean =>
        Array.prototype.includes.call(conflicts[others[k]] ?? NONE, resource);
      if (!every(others.length, isListed))
        throw new RangeError(`conflicts[${resource}]: expected only resources that list ${resource} in turn`);
    });
    this.view = {
      routeOf: (robot) => this.routeOf(robot),
      joins: (edge, from, to) => floor.joins(edge, from, to),
      everyIndex: (last, test) => every(last + 1, test),
      everyConflict: (resource, test) => {
        const others = conflicts[resource] ?? NONE;
        return others.length === 0 || every(others.length, (k) => test(others[k]));
      },
      everyStayOn: (resource, counts, test) => {
        const list = this.stays[resource] ?? NONE;
        for (let k = 0; k < list.length;) {
          const stay = {
            robot: list[k++],
            index: list[k++],
            end: list[k++],
            from: list[k++],
            until: list[k++],
          };
          if (counts(stay.robot) && !test(stay)) {
            this.obstacle = stay;
            return false;
          }
        }
        return true;
      },
    };
  }

  /** @throws RangeError if the robot is not on the floor. */
  routeOf(robot: number): Route {
    const route = this.routes.get(robot);
    if (!route) throw new RangeError(`robot: expected one that is on the floor, got ${robot}`);
    return route;
  }

  /**
   * Gives these robots new routes, all or none, and returns the reason if none. Leg 0 of each is the place that the
   * robot last reported, or where a new robot is put; its edge is not read. Other robots keep their routes.
   * @throws RangeError if a route is empty, or has a number that is not whole or names no resource.
   */
  propose(changes: ReadonlyMap<number, readonly Leg[]>): Refusal | undefined {
    const proposed = [...changes].map(([robot, legs]) => {
      const copy = this.copied(robot, legs);
      const legAt = legsOf(copy);
      const stored = this.routes.get(robot);
      const old = stored ?? standing(integers, legAt);
      return { robot, stored, old, route: rerouted(integers, old, legAt, copy.length - 1) };
    });
    // The robot that was tested last, which explains a refusal.
    let [tested] = proposed;
    const proposal: Proposal = {
      everyChange: (test) =>
        every(proposed.length, (k) => {
          tested = proposed[k];
          return test(tested.robot, tested.old);
        }),
    };
    let stands = false;
    try {
      proposed.forEach(({ robot, route }) => this.store(robot, route));
      stands = acceptsAll(integers, this.view, proposal);
      return stands ? undefined : this.refusal(tested.robot, tested.old);
    } finally {
      if (!stands) proposed.forEach(({ robot, stored }) => this.store(robot, stored));
    }
  }

  /** Releases the robot's next leg if it is its turn, and tells whether it was. */
  release(robot: number): boolean {
    const { released } = this.routeOf(robot);
    this.routes.set(robot, afterRequest(integers, this.view, robot));
    return this.routeOf(robot).released > released;
  }

  /** Takes the robot's report of its next place, and tells whether that leg had been released. */
  arrive(robot: number): boolean {
    const route = this.routeOf(robot);
    this.routes.set(robot, afterArrival(integers, route));
    return this.routeOf(robot).reached > route.reached;
  }

  /** Forgets a robot that has been taken off the floor. */
  remove(robot: number): void {
    this.store(robot, undefined);
  }

  /** A robot that must pass before this one's next leg is released, if there is any. */
  waitsFor(robot: number): number | undefined {
    return this.obstacleTo(() => mayMove(integers, this.view, robot));
  }

  private obstacleTo(check: () => boolean): number | undefined {
    this.obstacle = undefined;
    return check() ? undefined : (this.obstacle as Stay | undefined)?.robot;
  }

  private refusal(robot: number, old: Route): Refusal {
    const route = this.routeOf(robot);
    if (!keepsReleased(integers, this.view, old, route)) return { rule: "O4", robot };
    if (!isPath(integers, this.view, route)) return { rule: "O2", robot };
    return { rule: "O3", robot, rival: this.obstacleTo(() => takesTurns(integers, this.view, robot)) };
  }

  /** A copy, so that the planner cannot change what has been checked. */
  private copied(robot: number, legs: readonly Leg[]): Leg[] {
    const isResource = (resource: number): boolean => Number.isInteger(resource) && resource in this.stays;
    if (!Number.isSafeInteger(robot)) throw new RangeError(`robot: expected a whole number, got ${robot}`);
    if (legs.length === 0) throw new RangeError(`robot ${robot}: expected a route that has its place`);
    return Array.from(legs, ({ edge, place, turn }, index) => {
      const leg = { edge: index === 0 ? place : edge, place, turn };
      if (isResource(leg.edge) && isResource(place) && Number.isSafeInteger(turn)) return leg;
      throw new RangeError(`robot ${robot}, leg ${index}: expected two resources and a whole turn`);
    });
  }

  private store(robot: number, route: Route | undefined): void {
    const eachStay = (of: Route | undefined, visit: (resource: number, stay: Stay) => void): void => {
      for (let index = 0; of && index <= of.last; index++) {
        const { edge, place } = of.legAt(index);
        visit(edge, stayOf(integers, robot, of.legAt, index, true));
        visit(place, stayOf(integers, robot, of.legAt, index, false));
      }
    };
    eachStay(this.routes.get(robot), (resource) => dropStays(this.stays[resource], robot));
    eachStay(route, (resource, stay) => this.stays[resource].push(...rowOf(stay)));
    if (route) this.routes.set(robot, route);
    else this.routes.delete(robot);
  }
}
