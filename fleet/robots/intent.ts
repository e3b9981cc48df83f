// What a robot says and reads in each round of a step.
import { admit } from "../../kernel/guard.js";
import { integers } from "../../kernel/index.js";
import {
  drivesOn,
  mayLeaveDock,
  prepareEntrant,
  prepareInside,
  ringAt,
  wantedCell,
  type Policy,
} from "../../models/simulation/driving.js";
import { LANES_AHEAD } from "../../models/simulation/metering.js";
import { NONE, type Roads } from "../../models/network/roads.js";
import type { Robot } from "../../models/simulation/robot.js";
import type { RobotState, Seen } from "./robot-state.js";
import { flag, laneTopic, ringTopic, type AddressedNote } from "./messages.js";
import { ringBefore, View } from "./view.js";

export interface Intent {
  readonly says?: AddressedNote;
  readonly reads: readonly string[];
}

export interface DrivingRules {
  readonly roads: Roads;
  readonly policy: Policy;
}

export const viewOf = (roads: Roads, { lanes, sights }: Seen): View => new View(roads, lanes, sights);

/** The ring at which it bids at this step, or `NONE`. */
export const biddingAt = (roads: Roads, robot: Robot): number =>
  robot.cell === NONE || robot.arrivedAt ? NONE : ringAt(roads, robot.cell);

export const isEntrant = (roads: Roads, robot: Robot): boolean =>
  biddingAt(roads, robot) !== NONE && roads.ringOf[robot.cell] === NONE;

/** Its own lane; on a lane, the next one too, for the guard; and at a dock, those that metering reads. */
export function lanesRead(
  { roads, policy }: DrivingRules,
  robot: Robot,
  { stage, isNearFront }: RobotState,
): number[] {
  const first = (count: number): number[] => [
    ...new Set(robot.route.lanes.slice(robot.leg, robot.leg + count)),
  ];
  if (stage === "docked" || stage === "lifted") return [];
  if (robot.cell === NONE) return isNearFront ? first(policy.metering ? LANES_AHEAD : 1) : [];
  return first(policy.guard && roads.ringOf[robot.cell] === NONE ? 2 : 1);
}

/** Round 1: where it stands. */
export function standing(robot: Robot, t: number, lanes: readonly number[]): Intent {
  const { cell, nextLane: next } = robot;
  const reads = lanes.map(laneTopic);
  if (cell === NONE) return { reads };
  const note = { kind: "at", t, cell, next, drives: flag(drivesOn(robot, false)) } as const;
  return { says: { place: laneTopic(robot.lane), note }, reads };
}

/** Round 2: its bid, or its turn to leave a dock. Readies a bidder for its auction. */
export function bidding({ roads, policy }: DrivingRules, robot: Robot, t: number, seen: Seen): Intent {
  const view = viewOf(roads, seen);
  if (robot.cell === NONE) {
    const { turn, lanes } = seen;
    // This step can only add to the lanes' loads, so a robot that the present loads keep in its dock asks for no turn.
    if (turn === undefined || !mayLeaveDock(policy, seen, view.loads(), robot, view.isClear(robot.job.from)))
      return { reads: [] };
    const rings = new Set(lanes.map((lane) => ringTopic(ringBefore(roads, lane))));
    const says = { place: laneTopic(robot.lane), note: { kind: "turn", t, turn } } as const;
    return { says, reads: [...lanes.map(laneTopic), ...rings] };
  }
  const ring = biddingAt(roads, robot);
  if (ring === NONE) return { reads: [] };
  let room: number | undefined;
  if (!isEntrant(roads, robot)) prepareInside(roads, robot, view.isTaken(wantedCell(roads, robot)));
  else if (!policy.guard) prepareEntrant(roads, robot, false);
  else {
    const entry = admit(integers, robot.lane, view.stateOf(robot.nextLane), seen.closer);
    room = entry.room;
    prepareEntrant(roads, robot, entry.barred);
  }
  const { id, move, slot, bid, barred, exit, owner } = robot;
  const bidder = { id, move, slot, bid, barred: flag(barred), exit, owner };
  return {
    says: { place: ringTopic(ring), note: { kind: "bid", t, bidder, room } },
    reads: [ringTopic(ring)],
  };
}
