// The end of a step for one robot: from the sealed notes of round 2 to the cell that it stands on.
import type { Auctioneer } from "../../models/simulation/adapter.js";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { drivesOn, mayLeaveDock, stayInDock, wantedCell } from "../../models/simulation/driving.js";
import { NONE } from "../../models/network/roads.js";
import type { Robot } from "../../models/simulation/robot.js";
import { biddingAt, viewOf, type DrivingRules } from "./intent.js";
import type { Seen } from "./robot-state.js";
import { laneTopic, ringTopic } from "./messages.js";
import type { Heard, PeerMessages } from "./peer-messages.js";
import { auctionOf, checkOutcome, leaderOf, moversOf } from "./ring-auction.js";
import { ringBefore } from "./view.js";
import { listed, robotName } from "../mqtt/wire.js";

/** Work that pauses, saying what it waits for, until a message may have changed that. */
export type Waiting<T = void> = Generator<string, T, void>;

/** One move. `null` stands for the dock beside the other cell. */
export interface Order {
  readonly t: number;
  readonly from: number | null;
  readonly to: number | null;
}

export interface MoveContext extends DrivingRules {
  readonly t: number;
  readonly robot: Robot;
  readonly seen: Seen;
  readonly notes: readonly Heard[];
  readonly peers: PeerMessages;
  readonly decide: Auctioneer;
  readonly drive: (order: Order) => Waiting;
  readonly warn: (message: string) => void;
}

const indexOf = (place: string): number => Number(place.slice(place.indexOf("/") + 1));

/** A ring's auction, if it has bidders. If the bids make no valid one, then for every listener nobody moves. */
export function hold({ roads, t, notes, decide, warn }: MoveContext, ring: number): HeldAuction | undefined {
  const bids = notes.flatMap(({ place, note }) =>
    place === ringTopic(ring) && note.kind === "bid" ? note : [],
  );
  if (bids.length === 0) return undefined;
  let auction;
  try {
    auction = auctionOf(roads.network.rings[ring].length, bids);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    warn(`nobody moves at ring ${ring}, as its bids are invalid: ${error.message}`);
    return undefined;
  }
  const held = { t, ring, auction, outcome: decide(auction) };
  checkOutcome(held);
  return held;
}

function* driveTo({ t, robot, drive }: MoveContext, to: number): Waiting {
  yield* drive({ t, from: robot.cell === NONE ? null : robot.cell, to });
  robot.reach(to, t);
}

/** For a robot whose turn it is, and whose way was clear before this step's admissions and departures. */
function* mayDepart(context: MoveContext, turn: number): Waiting<boolean> {
  const { roads, policy, t, robot, seen, notes, peers } = context;
  const view = viewOf(roads, seen);
  const taken: number[] = [];
  let isClear = view.isClear(robot.job.from);
  for (const ring of new Set(seen.lanes.map((lane) => ringBefore(roads, lane)))) {
    const held = hold(context, ring);
    for (const { move, slot, exit } of held ? moversOf(held) : []) {
      const laneAt = (place: number): number => roads.laneOut[roads.network.rings[ring][place]];
      if (move === "enter" && exit !== undefined) taken.push(laneAt(exit));
      if (move === "leave" && laneAt(slot) === robot.lane && roads.placeOf[robot.job.from] === 0)
        isClear = false;
    }
  }
  const earlier = notes.filter(({ note }) => note.kind === "turn" && note.turn < turn);
  for (;;) {
    const verdicts = new Map(peers.all(t, "depart").map(({ id, note }) => [id, note.go]));
    const gone = earlier.filter(({ id }) => verdicts.get(id)).map(({ place }) => indexOf(place));
    if (!mayLeaveDock(policy, seen, view.loads([...taken, ...gone]), robot, isClear)) return false;
    const silent = earlier.filter(({ id }) => !verdicts.has(id));
    if (silent.length === 0) return true;
    yield listed(silent.map(({ id }) => robotName(id)));
  }
}

export function* leaveDock(context: MoveContext, isHopeful: boolean): Waiting {
  const { policy, t, robot, seen, peers } = context;
  if (seen.turn === undefined) return;
  const go = isHopeful && (yield* mayDepart(context, seen.turn));
  if (isHopeful) peers.say({ place: laneTopic(robot.lane), note: { kind: "depart", t, go } });
  if (go) yield* driveTo(context, robot.job.from);
  else stayInDock(policy, seen, robot);
}

/** For a robot on the road that bids at no ring. */
export function* followLane(context: MoveContext): Waiting {
  const { roads, t, robot, seen } = context;
  const next = wantedCell(roads, robot);
  if (robot.arrivedAt) {
    yield* context.drive({ t, from: robot.cell, to: null });
    robot.cell = NONE;
  } else if (drivesOn(robot, viewOf(roads, seen).isTaken(next))) yield* driveTo(context, next);
  else robot.stand();
}

export function* obey(context: MoveContext, held: HeldAuction | undefined): Waiting {
  const { roads, t, robot, peers } = context;
  const place = held?.auction.bidders.findIndex(({ id }) => id === robot.id) ?? NONE;
  if (!held || place === NONE) return robot.stand();
  const { auction, outcome } = held;
  robot.paid += outcome.pay[place];
  if (!outcome.go[place]) return robot.stand();
  // The robot ahead is due to move at this step, but it may not have heard so yet, or may be slow.
  const leader = leaderOf(auction, robot);
  while (leader && !peers.all(t, "cleared").some(({ id }) => id === leader.id)) yield robotName(leader.id);
  const ring = biddingAt(roads, robot);
  const target = wantedCell(roads, robot);
  robot.win();
  if (robot.move === "enter") robot.leg++;
  yield* driveTo(context, target);
  if (moversOf(held).some((mover) => leaderOf(auction, mover)?.id === robot.id))
    peers.say({ place: ringTopic(ring), note: { kind: "cleared", t } });
}
