// The ways in which a newcomer could go first. Nothing here reads a weight or a bid: truthfulness rests on that.
import { MAX_SAVED } from "../../../kernel/contest.js";
import { edgeResource } from "../floor/floor.js";
import {
  arrivalOf,
  isUnderWay,
  mobilityFor,
  releasedPart,
  releasedPlace,
  type PlannedRobot,
  type TimedRoute,
} from "./plan.js";
import type { Planner } from "./planner.js";
import { stranded } from "./way-home.js";

export const MOST_OFFERS = 4;
/** The most offers that one job takes, each on top of the one before. */
export const LONGEST_CHAIN = 3;
/** The most steps by which yielding may put one job back, in all. */
export const MOST_PUT_BACK = 60;
/** On an open floor, no further offer is tried for a job once those before have expanded this many states. */
const MOST_WORK = 5000;

export interface Offer {
  readonly route: TimedRoute;
  readonly yielder: PlannedRobot;
  readonly yielderRoute: TimedRoute;
  /** In steps. */
  readonly saves: number;
  readonly costs: number;
  /** The index of the offer that it follows. */
  readonly after?: number;
}

/** The robots that the newcomer waits for on `route`, or would meet on its shortest way, those that matter most first. */
function inTheWay({ table, distances }: Planner, robot: PlannedRobot, route: TimedRoute): PlannedRobot[] {
  const { floor } = table;
  const scores = new Map<PlannedRobot, number>();
  const meet = (edge: number, start: number, end: number, score: number): void => {
    for (const resource of [edgeResource(floor, edge), floor.edges[edge].to])
      table.eachRival(resource, robot, ({ robot: other, from, to }) => {
        if (from > -Infinity && from < end && to > start && !other.held)
          scores.set(other, (scores.get(other) ?? 0) + score);
      });
  };
  let step = table.ready(robot);
  for (const edge of distances.way(releasedPlace(robot), robot.jobs[0].goal, mobilityFor(robot, 0)))
    meet(edge, step, (step += robot.steps[edge]) + 1, 1);
  step = table.ready(robot);
  for (const { edge, start, end } of route.moves.slice(robot.released + 1, route.goal + 1)) {
    if (start > step) meet(edge, start - 1, start, start - step);
    step = end;
  }
  return [...scores].sort(([a, x], [b, y]) => y - x || a.id - b.id).map(([other]) => other);
}

/** The offer, if there is one that saves more steps in all than `toBeat`. */
function offerOf(
  planner: Planner,
  robot: PlannedRobot,
  yielder: PlannedRobot,
  toBeat = -Infinity,
): Offer | undefined {
  const { table } = planner;
  const arrival = arrivalOf(robot.route);
  const { mark } = table;
  const old = yielder.route;
  const wereStranded = stranded(planner);
  const withJob = isUnderWay(yielder);
  const anywhere = planner.endsOffParking(yielder);
  table.try(yielder, { ...releasedPart(yielder), until: table.ready(yielder) + 1 });
  const route = planner.plan(robot, { withJob: true, before: arrival - Math.max(0, toBeat) });
  if (route) table.try(robot, route);
  const saves = route ? arrival - arrivalOf(route) : 0;
  const before = arrivalOf(old) + Math.min(MOST_PUT_BACK - yielder.putBack + 1, saves - toBeat);
  const yielderRoute = route && planner.plan(yielder, { withJob, anywhere, before });
  if (yielderRoute) table.try(yielder, yielderRoute);
  const isSafe = yielderRoute && stranded(planner) <= wereStranded;
  table.undo(mark);
  if (!route || !isSafe) return undefined;
  const costs = withJob ? Math.max(0, arrivalOf(yielderRoute) - arrivalOf(old)) : 0;
  return { route, yielder, yielderRoute, saves, costs };
}

/** The planner's count of work at which it ends the offers for a job, if it begins them now. */
export const endOfOffers = ({ isOpen, work }: Planner): number => (isOpen ? work + MOST_WORK : Infinity);

/** The robots that are asked, each while there is work to spare, to let this one get to its goal earlier. */
function* yieldersFor(planner: Planner, robot: PlannedRobot, until: number): Generator<PlannedRobot> {
  const arrival = arrivalOf(robot.route);
  if (planner.work > until || !isUnderWay(robot)) return;
  if (arrival <= planner.earliestArrival(robot) || arrival >= planner.table.soon) return;
  for (const yielder of inTheWay(planner, robot, robot.route).slice(0, MOST_OFFERS))
    if (planner.work <= until) yield yielder;
}

/** The offer that saves most steps in all, and among equals the first, if it saves more than `least`. */
export function bestOffer(
  planner: Planner,
  robot: PlannedRobot,
  until: number,
  least = -Infinity,
): Offer | undefined {
  let best: Offer | undefined;
  for (const yielder of yieldersFor(planner, robot, until))
    best = offerOf(planner, robot, yielder, best ? best.saves - best.costs : least) ?? best;
  return best;
}

/** Puts an offer's routes on trial, and counts its cost against the yielder's job. */
export function takeOffer({ table }: Planner, robot: PlannedRobot, offer: Offer): void {
  table.try(robot, offer.route);
  table.try(offer.yielder, offer.yielderRoute);
  offer.yielder.putBack += offer.costs;
  offer.yielder.expected += offer.costs;
}

/** Every first offer, each followed by its chain. It changes nothing. */
export function chainsFor(planner: Planner, robot: PlannedRobot): Offer[] {
  const { mark } = planner.table;
  const offers: Offer[] = [];
  const until = endOfOffers(planner);
  const firsts = Array.from(yieldersFor(planner, robot, until), (it) => offerOf(planner, robot, it));
  for (const first of firsts) {
    const start = offers.length;
    let countable = MAX_SAVED;
    for (let next = first; next;) {
      const saves = Math.min(countable, next.saves);
      countable -= saves;
      offers.push({ ...next, saves, after: next === first ? undefined : offers.length - 1 });
      takeOffer(planner, robot, next);
      next = offers.length - start < LONGEST_CHAIN ? bestOffer(planner, robot, until) : undefined;
    }
    planner.table.undo(mark);
    for (const { yielder, costs } of offers.slice(start)) {
      yielder.putBack -= costs;
      yielder.expected -= costs;
    }
  }
  return offers;
}
