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
  /** A lane that it has read, by which it notices a cycle that `asked` is not on. */
  readonly mark: N;
  readonly hops: number;
}

export function startProbe<N, B>(arithmetic: Scalars<N, B>, asked: N): Probe<N> {
  const none = arithmetic.whole(NO_LANE);
  return { asked, at: asked, closer: none, mark: none, hops: 0 };
}

const isRoomy = <N, B>(arithmetic: Scalars<N, B>, free: N): B =>
  arithmetic.atLeast(free, arithmetic.whole(2));

/** Reads the lane that the probe is at. The probe follows heads for as long as the lanes are nearly full. */
export function forward<N, B>(arithmetic: Scalars<N, B>, probe: Probe<N>, lane: LaneState<N, B>): Probe<N> {
  const { asked, at, hops } = probe;
  const none = arithmetic.whole(NO_LANE);
  const next = arithmetic.choose(isRoomy(arithmetic, lane.free), none, lane.next);
  const closes = equal(arithmetic, next, asked);
  const repeats = arithmetic.or(equal(arithmetic, next, probe.mark), equal(arithmetic, next, at));
  return {
    asked,
    at: arithmetic.choose(arithmetic.or(closes, repeats), none, next),
    closer: arithmetic.choose(closes, at, probe.closer),
    // Brent's method: moving the mark at each power of two finds any cycle, with no list of lanes to carry.
    mark: (hops & (hops + 1)) === 0 ? at : probe.mark,
    hops: hops + 1,
  };
}

/** Takes a probe on for as long as `read` gives the lane that it is at. */
export function follow<N, B>(
  arithmetic: Scalars<N, B>,
  probe: Probe<N>,
  read: (probe: Probe<N>) => LaneState<N, B> | undefined,
): Probe<N> {
  for (let lane = read(probe); lane; lane = read(probe)) probe = forward(arithmetic, probe, lane);
  return probe;
}

/**
 * The guard's word on the head of lane `from`, which wants `lane`. By rule G1 its last place is never given
 * along with others. By G2 that place needs a head, and in a cycle it goes only to the head that closes it.
 */
export function admit<N, B>(
  arithmetic: Scalars<N, B>,
  from: N,
  { free, hasHead }: LaneState<N, B>,
  closer: N,
): { barred: B; room: N } {
  const one = arithmetic.whole(1);
  const isDue = arithmetic.or(
    equal(arithmetic, closer, arithmetic.whole(NO_LANE)),
    equal(arithmetic, closer, from),
  );
  const getsLast = arithmetic.and(equal(arithmetic, free, one), arithmetic.and(hasHead, isDue));
  return {
    barred: arithmetic.not(arithmetic.or(isRoomy(arithmetic, free), getsLast)),
    room: arithmetic.choose(isRoomy(arithmetic, free), arithmetic.subtract(free, one), free),
  };
}

/** Rules M1 to M3: a robot drives onto a lane's cell, from a ring or the cell behind, only if it is empty. */
export const mayDriveOn = <N, B>(arithmetic: Scalars<N, B>, isBroken: B, isTaken: B): B =>
  arithmetic.not(arithmetic.or(isBroken, isTaken));

/** A cell is clear if it is empty and no robot is driving into it. */
export const isClear = <N, B>(arithmetic: Scalars<N, B>, isTaken: B, isClaimed: B): B =>
  arithmetic.not(arithmetic.or(isTaken, isClaimed));

/** Rule G3: a robot leaves a dock onto a clear cell, and never takes the last place that this step has left. */
export const mayDepart = <N, B>(arithmetic: Scalars<N, B>, free: N, isCellClear: B): B =>
  arithmetic.and(isCellClear, isRoomy(arithmetic, free));

/** Runs a probe to its end. It may go round a cycle more than once, but asks for each lane only once. */
export function closerOf(laneAt: (index: number) => LaneState, asked: number): number {
  const known = new Map<number, LaneState>();
  const read = ({ at }: Probe): LaneState | undefined =>
    at === NO_LANE ? undefined : (known.get(at) ?? known.set(at, laneAt(at)).get(at));
  return follow(integers, startProbe(integers, asked), read).closer;
}

/** The guard's word on the head of lane `from`, which is about to enter a ring and leave it by lane `to`. */
export function guardEntry(
  laneAt: (index: number) => LaneState,
  from: number,
  to: number,
): { barred: boolean; room: number } {
  const lane = laneAt(to);
  return admit(integers, from, lane, lane.free === 1 ? closerOf(laneAt, to) : NO_LANE);
}
