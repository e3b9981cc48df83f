// Which change of the passing order gave each robot each of its moves. It only serves to say why one goes before another.
import { chainOf, type OrderAuction } from "./auction.js";
import { NO_GOAL, type PlannedRobot, type TimedMove, type TimedRoute } from "./plan.js";

/** Why the robot that another waits for goes first. */
export type WaitCause =
  /** A contest decided: the waiting robot yielded in it, or asked the other to yield and the offer was not taken. */
  | "yielded"
  | "not-taken"
  /** The other had been released onto the stretch before the waiting robot's route was planned. */
  | "there-first"
  /** The other had its route when the waiting robot planned its job, and no contest had an offer that it yield. */
  | "planned-first"
  /** The other had its route when the waiting robot's was changed. */
  | "replanned"
  /** The other's route is the later one, and was fitted in ahead. */
  | "fitted-in"
  /** The two routes were planned at once: for the other's sake, for the waiting robot's, or for a third robot's. */
  | "gives-way"
  | "is-given-way"
  | "together"
  /** The waiting robot's route has to wait for a closure or a held robot, so it comes last. */
  | "put-off"
  /** There is no passing order, and the other holds the next place. */
  | "occupied"
  /** Both routes are older than the history, as after a restart. */
  | "unknown";

/** A contest, and the step at which it was held. */
export interface HeldContest {
  readonly step: number;
  readonly auction: OrderAuction;
}

/** One proposal that the kernel has accepted. */
interface Change {
  readonly serial: number;
  /** The robot for whose sake it was made, and whether that one got the first route of a job. */
  readonly leader?: number;
  readonly isNewJob: boolean;
  contest?: HeldContest;
}

interface Origin {
  readonly change: Change;
  /** The serials of the change that first planned the robot's job, and of the last change before the move's release. */
  readonly jobPlanned: number;
  readonly released: number;
}

interface RobotHistory {
  /** One for each move of its route. */
  moves: Origin[];
  /** That of the moves which the last change of its route brought. */
  latest: Origin;
}

const BEFORE_HISTORY: Origin = { change: { serial: 0, isNewJob: false }, jobPlanned: 0, released: Infinity };

const isSame = (a: TimedMove, b?: TimedMove): boolean => a.edge === b?.edge && a.start === b.start;

const yieldsIn = ({ auction: { offers, chosen } }: HeldContest, id: number): boolean =>
  chainOf(offers, chosen).some((k) => offers[k].yielder === id);

/** How a contest put `id` behind `other`, if it did. */
function defeatIn(contest: HeldContest, id: number, other: number): WaitCause | undefined {
  const { robot, offers } = contest.auction;
  if (robot === other) return yieldsIn(contest, id) ? "yielded" : undefined;
  const isAsked = robot === id && offers.some(({ yielder }) => yielder === other);
  return isAsked && !yieldsIn(contest, other) ? "not-taken" : undefined;
}

export class RouteHistory {
  private serial = 0;
  private robots = new WeakMap<PlannedRobot, RobotHistory>();
  /** By newcomer, the changes that planned a job in the present update. */
  private readonly newJobs = new Map<number, Change>();

  noteCommit(tried: readonly { robot: PlannedRobot; before: TimedRoute }[]): void {
    const firstTries = tried.filter(({ robot }, k) => tried.findIndex((it) => it.robot === robot) === k);
    const newcomers = firstTries
      .filter(({ robot, before }) => before.goal === NO_GOAL && robot.route.goal !== NO_GOAL)
      .map(({ robot }) => robot);
    const leader = newcomers.at(0) ?? tried.at(-1)?.robot;
    const change = { serial: ++this.serial, leader: leader?.id, isNewJob: newcomers.length > 0 };
    for (const { id } of newcomers) this.newJobs.set(id, change);
    for (const { robot, before } of firstTries) {
      const history = this.of(robot);
      const isNewcomer = newcomers.includes(robot);
      const jobPlanned = isNewcomer ? change.serial : history.latest.jobPlanned;
      const latest = (history.latest = { change, jobPlanned, released: Infinity });
      // A robot that is only sent to rest elsewhere keeps the turns that it had on the way to its goal.
      let isKept = true;
      history.moves = robot.route.moves.map((move, i) => {
        isKept &&= i <= robot.released || (!isNewcomer && isSame(move, before.moves[i]));
        return isKept ? this.originOf(robot, i) : latest;
      });
    }
  }

  /** Call it at the end of each update. */
  noteContests(auctions: readonly OrderAuction[], step: number): void {
    for (const auction of auctions) {
      const change = this.newJobs.get(auction.robot);
      if (change) change.contest = { step, auction };
    }
    this.newJobs.clear();
  }

  noteRelease(robot: PlannedRobot): void {
    this.of(robot).moves[robot.released] = { ...this.originOf(robot, robot.released), released: this.serial };
  }

  noteArrival(robot: PlannedRobot): void {
    this.of(robot).moves.shift();
  }

  /** Routes that were restored have no history. */
  forget(): void {
    this.robots = new WeakMap();
    this.newJobs.clear();
  }

  /** It changes whenever the robot gets another route. */
  versionOf(robot: PlannedRobot): number {
    return this.of(robot).latest.change.serial;
  }

  /** The other robot for whose sake this one's next move was planned. */
  makesWayFor(robot: PlannedRobot): number | undefined {
    const { leader } = this.originOf(robot, 1).change;
    return leader === robot.id ? undefined : leader;
  }

  /** Why the other's move of this index comes before the robot's next. Of two routes, the later is planned round the earlier. */
  causeOf(
    robot: PlannedRobot,
    other: PlannedRobot,
    move: number,
  ): { cause: WaitCause; contest?: HeldContest } {
    const own = this.originOf(robot, robot.released + 1).change;
    const theirs = this.originOf(other, move);
    if (own.serial === 0 && theirs.change.serial === 0) return { cause: "unknown" };
    if (move <= other.released && theirs.released < own.serial) return { cause: "there-first" };
    const { contest, leader } = own;
    const defeat = contest && theirs.jobPlanned <= own.serial && defeatIn(contest, robot.id, other.id);
    if (defeat) return { cause: defeat, contest };
    if (theirs.change.serial > own.serial) return { cause: "fitted-in" };
    const yields = contest !== undefined && yieldsIn(contest, other.id);
    // A move from before the other's present job was planned is not for that job.
    const isForJob = move <= other.route.goal && theirs.jobPlanned === this.of(other).latest.jobPlanned;
    const keepsItsJob = leader === robot.id && !yields && isForJob && theirs.jobPlanned < own.serial;
    if (theirs.change !== own || keepsItsJob)
      return { cause: own.isNewJob && leader === robot.id ? "planned-first" : "replanned" };
    return { cause: leader === other.id ? "gives-way" : leader === robot.id ? "is-given-way" : "together" };
  }

  private originOf(robot: PlannedRobot, move: number): Origin {
    return (
      this.of(robot).moves[move] ??
      (move <= robot.released ? { ...BEFORE_HISTORY, released: 0 } : BEFORE_HISTORY)
    );
  }

  private of(robot: PlannedRobot): RobotHistory {
    const history = this.robots.get(robot) ?? { moves: [], latest: BEFORE_HISTORY };
    this.robots.set(robot, history);
    return history;
  }
}
