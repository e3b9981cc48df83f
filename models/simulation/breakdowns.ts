import { InputError, requireWhole } from "../io/input-error.js";
import { MAX_STEPS } from "./jobs.js";

/** A robot stops dead for a while. It is barred, so nobody hits it. */
export interface Breakdown {
  readonly robot: number;
  /** The first step that it misses. If it is still in its dock then, it stops once it is on the road. */
  readonly at: number;
  /** How many steps it misses. */
  readonly steps: number;
  /** Whether it is then lifted off the road, and does not go on. */
  readonly lift?: boolean;
}

/** What a breakdown reads and changes of a robot. */
interface BreakableRobot {
  readonly id: number;
  broken: boolean;
  readonly arrivedAt?: number;
}

/** The robots that may break down. */
export interface Breakable<Robot> {
  readonly time: number;
  readonly onRoad: readonly Robot[];
  lift(robot: Robot): void;
}

/** Whether a breakdown of a robot on the road begins at this step. */
export const strikes = ({ at }: Breakdown, robot: BreakableRobot, step: number): boolean =>
  at <= step && !robot.broken && !robot.arrivedAt;

/** Starts and ends the breakdowns of a run. */
export class Breakdowns<Robot extends BreakableRobot> {
  /** How many have begun. */
  count = 0;
  private pending: Breakdown[];
  private readonly current = new Map<Robot, { until: number; lift: boolean }>();

  constructor(breakdowns: readonly Breakdown[], ids: ReadonlySet<number>) {
    for (const { robot, at, steps } of breakdowns) {
      if (!ids.has(robot)) throw new InputError(`breakdown: there is no robot ${robot}`);
      requireWhole(`breakdown of robot ${robot}, first step`, at, 1, MAX_STEPS);
      requireWhole(`breakdown of robot ${robot}, steps`, steps, 1, MAX_STEPS);
    }
    this.pending = breakdowns.toSorted((a, b) => a.at - b.at);
  }

  get anyBroken(): boolean {
    return this.current.size > 0;
  }

  /** Call before each step. A second breakdown of one robot waits for its first to end. */
  begin(traffic: Breakable<Robot>): void {
    const step = traffic.time + 1;
    if (!(this.pending[0]?.at <= step)) return;
    const onRoad = new Map(traffic.onRoad.map((robot) => [robot.id, robot]));
    this.pending = this.pending.filter((breakdown) => {
      const { robot: id, steps, lift = false } = breakdown;
      const robot = onRoad.get(id);
      if (!robot || !strikes(breakdown, robot, step)) return true;
      robot.broken = true;
      this.current.set(robot, { until: traffic.time + steps, lift });
      this.count++;
      return false;
    });
  }

  /** Call after each step. Returns the robots that were lifted off. */
  end(traffic: Breakable<Robot>): Robot[] {
    const lifted: Robot[] = [];
    for (const [robot, { until, lift }] of this.current) {
      if (traffic.time < until) continue;
      this.current.delete(robot);
      robot.broken = false;
      if (lift) traffic.lift(robot);
      if (lift) lifted.push(robot);
    }
    return lifted;
  }
}
