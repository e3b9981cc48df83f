// The lane guard, which the paper lacks. It keeps any cycle of lanes from filling. It reads positions and
// routes, never a bid, and acts only through `barred` and `room`, so the auction's claims are untouched.
import { integers } from "./arithmetic.js";
import { equal, type Scalars } from "./scalars.js";

/** Stands where a lane's index would, when there is none. */
export const NO_LANE = -1;

/** What the guard knows of a lane before a step. */
export interface LaneState<N = number, B = boolean> {
  /** Its cells, less the robots on it and those inside a ring that will leave by it. */
  readonly free: N;
  /** Whether a robot is on it. The one furthest along is its head. */
  readonly hasHead: B;
  /** The lane that its head takes next, or `NO_LANE`. */
  readonly next: N;
}

/** The question "would this lane's last place complete a cycle?", as it passes from lane to lane. */
export interface Probe<N = number> {
  readonly asked: N;
  /** The lane to read next, or `NO_LANE` when the answer is known. */
  readonly at: N;
  /** The lane whose head closes the cycle, or `NO_LANE`. */
  readonly closer: N;
}

const isRoomy = <N, B>(money: Scalars<N, B>, free: N): B => money.atLeast(free, money.whole(2));

/** Reads the lane that the probe is at. The probe follows heads for as long as the lanes are nearly full. */
export function forward<N, B>(money: Scalars<N, B>, probe: Probe<N>, lane: LaneState<N, B>): Probe<N> {
  const none = money.whole(NO_LANE);
  const next = money.choose(isRoomy(money, lane.free), none, lane.next);
  const closes = equal(money, next, probe.asked);
  return {
    asked: probe.asked,
    at: money.choose(closes, none, next),
    closer: money.choose(closes, probe.at, probe.closer),
  };
}

/** Rule 1: how many robots one step may admit for a lane. The last place is never given along with others. */
export const roomOn = <N, B>(money: Scalars<N, B>, free: N): N =>
  money.choose(isRoomy(money, free), money.subtract(free, money.whole(1)), free);

/** Rule 2: a lane's last place needs a head, and in a cycle it goes only to the head that closes the cycle. */
export function mayEnter<N, B>(money: Scalars<N, B>, from: N, lane: LaneState<N, B>, closer: N): B {
  const isDue = money.or(equal(money, closer, money.whole(NO_LANE)), equal(money, closer, from));
  return money.or(isRoomy(money, lane.free), money.and(lane.hasHead, isDue));
}

/** Rule 3: a robot leaves a dock onto a clear cell, and never takes the last place that this step has left. */
export const mayDepart = <N, B>(money: Scalars<N, B>, free: N, isClear: B): B =>
  money.and(isClear, isRoomy(money, free));

/** Runs a probe to its end. It may run into a cycle that `asked` is not part of, which closes nothing. */
export function closerOf(laneAt: (index: number) => LaneState, asked: number): number {
  const read = new Set<number>();
  let probe: Probe = { asked, at: asked, closer: NO_LANE };
  while (probe.at !== NO_LANE && !read.has(probe.at)) {
    read.add(probe.at);
    probe = forward(integers, probe, laneAt(probe.at));
  }
  return probe.closer;
}

/** The guard's word on the head of lane `from`, which is about to enter a ring and leave it by lane `to`. */
export function guardEntry(
  laneAt: (index: number) => LaneState,
  from: number,
  to: number,
): { barred: boolean; room: number } {
  const lane = laneAt(to);
  const room = roomOn(integers, lane.free);
  const closer = lane.free === 1 ? closerOf(laneAt, to) : NO_LANE;
  return { barred: room === 0 || !mayEnter(integers, from, lane, closer), room };
}
