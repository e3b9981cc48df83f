// A run on a small floor: proposals, requests, reports and removals, put to the kernel's table one at a time.
// Where the robots are is kept apart from the table, so that the run shows what would happen on the floor.
import { NamedOrder } from "../../models/io/order-lines.js";
import type { NamedFloor, RoutedRobot, NamedRoute } from "../../models/io/order-lines.js";
import {
  endOf,
  isAcceptable,
  isConnected,
  isValid,
  keepsHoldings,
  rivalsOf,
  withRoutes,
} from "./plain-rules.js";

export type OrderEvent =
  | { readonly kind: "proposal"; readonly routes: readonly NamedRoute[] }
  | { readonly kind: "request" | "report" | "removal"; readonly robot: number };

/** A `mismatch` is an answer that the rules do not give, which need not do any harm. */
export interface OrderFault {
  readonly kind: "collision" | "deadlock" | "mismatch";
  readonly explanation: string;
}

export class OrderRun {
  robots: readonly RoutedRobot[] = [];
  readonly events: OrderEvent[] = [];
  readonly faults: OrderFault[] = [];
  /** Whether a robot has had to wait for another. */
  isContested = false;
  private readonly story: (() => string)[] = [];
  private readonly order: NamedOrder;

  constructor(readonly floor: NamedFloor) {
    this.order = new NamedOrder(floor);
  }

  /** What has happened, a sentence for each event. */
  told(): string[] {
    return this.story.map((sentence) => sentence());
  }

  /** An event about a robot that is not on the floor does nothing, and nothing happens after a collision. */
  take(event: OrderEvent): void {
    if (this.hasCollided()) return;
    this.events.push(event);
    if (event.kind === "proposal") this.propose(event.routes);
    else {
      const robot = this.robots.find(({ id }) => id === event.robot);
      if (robot) this[event.kind](robot);
    }
  }

  /** Lets the robots drive for as long as any can. */
  finish(): void {
    let hasMoved = true;
    while (hasMoved && !this.hasCollided()) {
      hasMoved = false;
      for (const { id } of this.robots) {
        const now = (): RoutedRobot => this.robots.find((it) => it.id === id) as RoutedRobot;
        if (!this.hasCollided() && now().legs.length > 0 && now().released === 0) this.request(now(), true);
        if (this.hasCollided() || now().released === 0) continue;
        this.report(now());
        hasMoved = true;
      }
    }
    const stuck = this.robots.filter(({ legs }) => legs.length > 0);
    if (stuck.length === 0 || this.hasCollided()) return;
    const waits = stuck.map(({ id, at, legs }) => `robot ${id} at ${at} is refused ${legs[0].edge}`);
    this.fault("deadlock", `Nobody is driving, and nobody may: ${waits.join(", and ")}.`);
  }

  private propose(routes: readonly NamedRoute[]): void {
    const { floor, order, robots } = this;
    const isAccepted = !order.table.propose(order.changes(routes, "routes"));
    const text = ({ id, at, legs }: NamedRoute): string =>
      `robot ${id} at ${at} ${legs.length === 0 ? "stays" : `takes ${legs.map(({ edge, turn }) => `${edge} at turn ${turn}`).join(", ")}`}`;
    this.story.push(
      () => `The kernel ${isAccepted ? "accepts" : "refuses"}: ${routes.map(text).join("; ")}.`,
    );
    this.expect(isAccepted, isAcceptable(floor, robots, routes));
    if (!isAccepted) return;
    for (const route of routes) {
      const old = robots.find(({ id }) => id === route.id);
      if (old && !keepsHoldings(old, route)) {
        const ahead = old.legs.slice(0, old.released).map(({ edge }) => ` and driving on along ${edge}`);
        this.fault(
          "collision",
          `But robot ${old.id} is at ${old.at}${ahead.join("")}, which its new route leaves out.`,
        );
      } else if (!isConnected(floor, route))
        this.fault("collision", `But robot ${route.id} is sent along an edge that starts elsewhere.`);
    }
    this.settle(withRoutes(robots, routes));
  }

  private request(robot: RoutedRobot, isQuiet = false): void {
    const { id, legs, released } = robot;
    const isGranted = this.order.table.release(id);
    const after = this.replaced({ ...robot, released: released + 1 });
    const edge = legs[released]?.edge ?? "a leg beyond its route";
    if (isGranted || !isQuiet)
      this.story.push(() => `Robot ${id} is ${isGranted ? "given" : "refused"} ${edge}.`);
    this.expect(isGranted, released < legs.length && isValid(this.floor, after));
    if (released < legs.length && isGranted) this.settle(after);
    else if (isGranted)
      this.fault("collision", `Robot ${id} is told to drive on, though its route has ended.`);
    else this.isContested ||= released < legs.length;
  }

  private report(robot: RoutedRobot): void {
    const { id, legs, released } = robot;
    const isTaken = this.order.table.arrive(id);
    const at = released > 0 ? endOf(this.floor, legs[0].edge) : robot.at;
    this.story.push(
      () => `Robot ${id} reports ${released > 0 ? `that it is at ${at}` : `again, still at ${at}`}.`,
    );
    this.expect(isTaken, released > 0);
    if (released > 0) this.settle(this.replaced({ id, at, legs: legs.slice(1), released: released - 1 }));
  }

  private removal({ id }: RoutedRobot): void {
    this.order.table.remove(id);
    this.story.push(() => `Robot ${id} is taken off the floor.`);
    this.robots = this.robots.filter((robot) => robot.id !== id);
  }

  private replaced(robot: RoutedRobot): RoutedRobot[] {
    return this.robots.map((it) => (it.id === robot.id ? robot : it));
  }

  private settle(robots: readonly RoutedRobot[]): void {
    this.robots = robots;
    const held = robots.map((robot) => ({ ...robot, legs: robot.legs.slice(0, robot.released) }));
    const [[a, b] = []] = rivalsOf(this.floor, held);
    if (!a || !b) return;
    const text =
      a.name === b.name ? `both hold ${a.name}` : `hold ${a.name} and ${b.name}, which are in conflict`;
    this.fault("collision", `Robots ${a.robot} and ${b.robot} now ${text}.`);
  }

  private expect(answer: boolean, expected: boolean): void {
    if (answer !== expected) this.fault("mismatch", "The rules give another answer.");
  }

  private hasCollided(): boolean {
    return this.faults.some(({ kind }) => kind === "collision");
  }

  private fault(kind: OrderFault["kind"], explanation: string): void {
    if (this.faults.every((it) => it.kind !== kind)) this.faults.push({ kind, explanation });
  }
}
