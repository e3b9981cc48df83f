// When to plan whom: new jobs, and robots that are held up.
import type { RightOfWayRule } from "../../../kernel/right-of-way.js";
import { chainOf, settleChains, type Bidding, type OrderAuction } from "./auction.js";
import { Forecaster, isOffForecast } from "./forecast.js";
import { headOn } from "./head-on.js";
import { lockedOff } from "./locked-off.js";
import { isIdle, makeWay, wayThrough } from "./make-way.js";
import { bestOffer, chainsFor, endOfOffers, LONGEST_CHAIN, takeOffer, type Offer } from "./offers.js";
import {
  arrivalOf,
  isUnderWay,
  isUnplanned,
  mobilityFor,
  NOT_TRIED,
  releasedPart,
  releasedPlace,
  type PlannedRobot,
} from "./plan.js";
import type { Planner } from "./planner.js";
import { Slack } from "./slack.js";
import { ruleOf, type OrderRule } from "./traffic-rule.js";
import { untangle } from "./untangle.js";
import { sendHome, stranded } from "./way-home.js";

/** A robot looks for a better way when its forecast has slipped by this many steps. */
const SLIP = 3;
/** The longest pause, in steps, between two costly searches for one job. */
const LONGEST_PAUSE = 32;

export class Replanner {
  /** Counts what may let a failed search succeed. */
  changes = 0;
  /** Counts the thorough searches that failed. */
  givenUp = 0;
  /** Whether the forecast must be made again before the next search. */
  private outdated = false;
  private readonly forecaster: Forecaster;
  private readonly slack: Slack;

  constructor(
    private readonly planner: Planner,
    private readonly traffic: OrderRule | RightOfWayRule,
    private readonly price: number,
    private readonly staysAtGoal: boolean,
  ) {
    this.forecaster = new Forecaster(planner.table);
    this.slack = new Slack(planner.table);
  }

  /** Something has happened that may let a failed search succeed. */
  noteChange(): void {
    this.changes++;
  }

  outdateForecast(): void {
    this.outdated = true;
  }

  /** Plans for every robot that needs it, those that have waited longest first. */
  planAll(): OrderAuction[] {
    const { table, distances } = this.planner;
    const robots = [...table.robots.values()];
    this.outdated ||= robots.some((robot) => isOffForecast(table, robot));
    for (const robot of robots) this.stayIfDone(robot);
    this.refresh();
    for (const robot of robots) if (isUnderWay(robot) && !robot.held) this.goRound(robot);
    const waiting = robots.filter(
      (it) => isUnplanned(it, table.now) && !it.held && it.failedAt !== this.changes,
    );
    const isLockedOff = this.planner.locks && waiting.length > 0 ? lockedOff(table) : undefined;
    // Where there is no way back, the robot that goes further must go first.
    const upstream = (robot: PlannedRobot): number =>
      distances.upstream(robot.jobs[0].goal, mobilityFor(robot, 0));
    const furtherFirst = (a: PlannedRobot, b: PlannedRobot): number =>
      !this.planner.isTwoWay && a.fleet === b.fleet ? upstream(b) - upstream(a) : 0;
    const auctions = waiting
      .sort((a, b) => b.failures - a.failures || furtherFirst(a, b))
      .flatMap((robot) => {
        this.refresh();
        const tries = (): boolean => this.tryBest(robot, Infinity);
        if (!isLockedOff?.(robot) && this.unlessHeadOn(robot, tries)) return this.bargain(robot);
        robot.failures++;
        return [];
      });
    // The joint search comes last, as the jobs that were just planned may clear the way.
    for (const thorough of [false, true]) for (const robot of waiting) this.searchJointly(robot, thorough);
    // A robot that set out before its forecast would make the whole forecast outdated.
    this.refresh();
    return auctions;
  }

  /** Proposes the routes on trial. */
  commit(): boolean {
    this.changes++;
    this.slack.note(this.planner.table.trials);
    return this.planner.table.commit();
  }

  refresh(): void {
    if (this.outdated) {
      this.slack.forget();
      this.forecaster.renumber();
    } else this.slack.takeUp();
    this.outdated = false;
  }

  /** Takes back the routes that were tried for an empty robot, if they leave more robots in each other's way. */
  private unlessHeadOn(robot: PlannedRobot, tries: () => boolean): boolean {
    const before = robot.jobs[0].loaded ? Infinity : headOn(this.planner);
    if (!tries()) return false;
    if (headOn(this.planner) <= before) return true;
    this.planner.table.undo();
    // No search can help until some other route has changed.
    robot.failedAt = robot.putOffAt = this.changes;
    return false;
  }

  /** Tries the best route that arrives before `limit`. If it can, it leaves every robot a way to park. */
  private tryBest(robot: PlannedRobot, limit: number): boolean {
    const { planner } = this;
    const { table } = planner;
    const before = stranded(planner);
    const isFound = this.tryEarliest(robot, limit);
    if (isFound ? stranded(planner) <= before : planner.isTwoWay) return isFound;
    table.undo();
    sendHome(planner);
    const follows = table.mark > 0 && [...table.robots.values()];
    const route = follows && planner.plan(robot, { withJob: true, anywhere: false, before: limit, follows });
    if (route) table.try(robot, route);
    else table.undo();
    return Boolean(route) || (isFound && limit === Infinity && this.tryEarliest(robot, limit));
  }

  /** Tries the earliest route, with others sent aside if that helps. */
  private tryEarliest(robot: PlannedRobot, limit: number): boolean {
    const { planner } = this;
    const { table } = planner;
    // Behind a locked route, a parking place is out of reach only for now.
    const anywhere = planner.locks ? this.isAllAtRest() : limit === Infinity || planner.endsOffParking(robot);
    const direct = planner.plan(robot, { withJob: true, anywhere, before: limit });
    const before = direct ? arrivalOf(direct) : limit;
    const mayAsk = before < table.soon ? isIdle : () => true;
    const way =
      before > planner.earliestArrival(robot) &&
      [...table.robots.values()].some((it) => it !== robot && mayAsk(it)) &&
      wayThrough(planner, robot, mayAsk);
    if (way && way.blockers.length > 0) {
      makeWay(planner, way, before === Infinity);
      const route = planner.plan(robot, {
        withJob: true,
        anywhere,
        before: Math.min(before, table.soon),
        follows: way.blockers,
      });
      if (route) {
        table.try(robot, route);
        return true;
      }
      table.undo();
    }
    if (direct) table.try(robot, direct);
    return direct !== undefined;
  }

  /** A robot that has just done its last job stays at the goal, unless it has a home or another's route leads there. */
  private stayIfDone(robot: PlannedRobot): void {
    const { table } = this.planner;
    if (!robot.atGoal) return;
    robot.atGoal = false;
    if (!this.staysAtGoal && table.robots.size > 1) return;
    if (isUnplanned(robot, table.now) || robot.route.moves.length === robot.released + 1) return;
    if (robot.home !== undefined || !this.planner.restTest(robot)(releasedPlace(robot))) return;
    let isWanted = false;
    table.eachRival(releasedPlace(robot), robot, () => (isWanted = true));
    if (isWanted) return;
    this.refresh();
    const before = stranded(this.planner);
    table.try(robot, releasedPart(robot));
    if (stranded(this.planner) <= before) this.commit();
    else table.undo();
  }

  private isAllAtRest(): boolean {
    return [...this.planner.table.robots.values()].every(
      ({ route, held }) => held || route.moves.length === 1,
    );
  }

  private pause(robot: PlannedRobot): void {
    robot.retryAt = this.planner.table.now + Math.min(LONGEST_PAUSE, robot.failures + 1);
  }

  /** Looks for a better way for a robot whose forecast has slipped. It puts nobody's job back. */
  private goRound(robot: PlannedRobot): void {
    const { table } = this.planner;
    const arrival = arrivalOf(robot.route);
    const isHeldUp = arrival >= table.soon;
    robot.expected = Math.min(robot.expected, arrival);
    const mayRetry = isHeldUp && robot.failedAt !== this.changes && table.now >= robot.retryAt;
    if (arrival - robot.expected < SLIP && !mayRetry) return;
    const limit = Math.min(arrival, table.soon);
    if (limit > this.planner.earliestArrival(robot) && this.tryBest(robot, limit)) this.commit();
    else if (isHeldUp) {
      robot.failedAt = this.changes;
      robot.failures++;
      this.pause(robot);
    }
    this.refresh();
    robot.expected = arrivalOf(robot.route);
  }

  /** A thorough search is made only when nothing else can happen, and a brief one now and then. */
  private searchJointly(robot: PlannedRobot, thorough: boolean): void {
    const { planner } = this;
    const { now } = planner.table;
    if (!isUnplanned(robot, now) || robot.putOffAt === this.changes) return;
    if (!this.isAllAtRest() && (thorough || planner.locks || now < robot.retryAt)) return;
    this.refresh();
    const way = wayThrough(planner, robot, () => true);
    if (way && this.unlessHeadOn(robot, () => untangle(planner, robot, way, thorough)) && this.accept(robot))
      return;
    if (thorough || !way) robot.failedAt = this.changes;
    if (thorough && way) this.givenUp++;
    this.pause(robot);
  }

  private accept(robot: PlannedRobot): boolean {
    if (!this.commit()) return false;
    Object.assign(robot, NOT_TRIED, { expected: arrivalOf(robot.route) });
    return true;
  }

  /** Makes offers to those in the way of the route that the robot has on trial, and commits the outcome. */
  private bargain(robot: PlannedRobot): OrderAuction[] {
    const rule = this.planner.table.now < robot.noOffersUntil ? undefined : ruleOf(this.traffic);
    if (this.traffic === "fewest-steps") this.takeFewestSteps(robot);
    const auctions = rule ? this.settleOnce(robot, rule) : [];
    if (!this.accept(robot)) return [];
    robot.hasBid ||= auctions.length > 0;
    return auctions;
  }

  private takeFewestSteps(robot: PlannedRobot): void {
    const until = endOfOffers(this.planner);
    for (let taken = 0; taken < LONGEST_CHAIN; taken++) {
      const offer = bestOffer(this.planner, robot, until, 0);
      if (!offer) return;
      takeOffer(this.planner, robot, offer);
    }
  }

  private settleOnce(robot: PlannedRobot, rule: RightOfWayRule): OrderAuction[] {
    const offers = chainsFor(this.planner, robot);
    if (offers.length === 0) return [];
    const bidding = biddingOf(robot, offers, rule.name, this.price);
    const settled = settleChains(bidding, rule);
    for (const k of chainOf(offers, settled.chosen)) takeOffer(this.planner, robot, offers[k]);
    return [{ ...bidding, ...settled }];
  }
}

const weightOf = ({ jobs }: PlannedRobot): number => Math.round(jobs.at(0)?.weight ?? 0);

function biddingOf(robot: PlannedRobot, offers: readonly Offer[], rule: string, price: number): Bidding {
  return {
    robot: robot.id,
    ...(robot.owner !== undefined && { owner: robot.owner }),
    rule,
    weight: weightOf(robot),
    price,
    offers: offers.map(({ yielder, after, saves, costs }) => ({
      yielder: yielder.id,
      ...(yielder.owner !== undefined && { owner: yielder.owner }),
      weight: weightOf(yielder),
      ...(after !== undefined && { after }),
      saves,
      costs,
      bid: weightOf(robot) * saves,
      counterBid: weightOf(yielder) * costs,
    })),
  };
}
