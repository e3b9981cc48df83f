// Why no network locks, for any number of lanes. A lane's counts and events are unknown functions of its index,
// and a cycle is an unknown set of lanes that is closed under `next`, with an inverse `before`.
import { admit, forward, mayDepart, mayDriveOn, startProbe, type Probe } from "../../kernel/guard.js";
import { above, all, any, equal, implies, NO_LANE, type LaneState } from "../../kernel/index.js";
import { SIZES } from "../contract/limits.js";
import { isFeasible } from "../contract/movement.js";
import { anyRing } from "../contract/ring-lemmas.js";
import type { Lemma } from "../proof/prover.js";
import { terms, type Term, type Terms } from "../proof/terms.js";
import { isLaneStep, isSound, isWellFormed, stateOf, type LaneCounts, type LaneEvents } from "./lane.js";

export const anyEvents = ({ fresh }: Terms): LaneEvents<Term, Term> => ({
  headEnters: fresh("Bool", "enters"),
  landed: fresh("Int", "landed"),
  departed: fresh("Int", "departed"),
  removed: fresh("Int", "removed"),
  liftedFromRing: fresh("Int", "lifted"),
});

type OfLane<T = Term> = (lane: Term) => T;

/** Any network in any state that meets the invariant, and any step from it. Each lemma takes the facts that it needs. */
class AnyNetwork {
  readonly builder = terms();
  readonly arithmetic = this.builder.arithmetic;
  readonly none = this.arithmetic.whole(NO_LANE);
  readonly facts: Term[] = [];
  readonly counts = this.anyCounts();
  readonly countsAfter = this.anyCounts();
  /** What the lane's probe finds, and a lane whose head is admitted for it, if one is. */
  readonly closer = this.builder.freshFunction("Int", "closer");
  readonly entrant = this.builder.freshFunction("Int", "entrant");
  readonly headEnters = this.builder.freshFunction("Bool", "enters");
  readonly onCycle = this.builder.freshFunction("Bool", "cycle");
  readonly before = this.builder.freshFunction("Int", "before");

  anyLane(): Term {
    return this.builder.fresh("Int", "lane", { min: 0 });
  }

  state(lane: Term): LaneState<Term, Term> {
    const state = stateOf(this.arithmetic, this.counts(lane));
    this.facts.push(isWellFormed(this.arithmetic, this.counts(lane)), isSound(this.arithmetic, state));
    return state;
  }

  stateAfter(lane: Term): LaneState<Term, Term> {
    const { arithmetic } = this;
    const admitted = this.builder.fresh("Int", "admitted");
    const events = { ...anyEvents(this.builder), headEnters: this.headEnters(lane) };
    const from = this.entrant(lane);
    const { barred } = admit(arithmetic, from, this.state(lane), this.closer(lane));
    this.facts.push(
      isWellFormed(arithmetic, this.countsAfter(lane)),
      isLaneStep(arithmetic, this.counts(lane), events, admitted, this.countsAfter(lane)),
      implies(
        arithmetic,
        above(arithmetic, admitted, arithmetic.zero),
        arithmetic.and(this.headEnters(from), arithmetic.not(barred)),
      ),
    );
    return stateOf(arithmetic, this.countsAfter(lane));
  }

  /** That a lane of the cycle is nearly full, and has its neighbours on the cycle. */
  cycleAt(lane: Term): void {
    const { arithmetic, onCycle, before } = this;
    const { free, next } = this.state(lane);
    const neighbours = [next, before(lane)].flatMap((it) => [
      onCycle(it),
      arithmetic.atLeast(it, arithmetic.zero),
    ]);
    const inverse = [
      equal(arithmetic, before(next), lane),
      equal(arithmetic, this.counts(before(lane)).next, lane),
    ];
    this.facts.push(
      implies(
        arithmetic,
        onCycle(lane),
        all(arithmetic, [arithmetic.atLeast(arithmetic.whole(1), free), ...neighbours, ...inverse]),
      ),
    );
  }

  isFull({ free }: LaneState<Term, Term>): Term {
    return this.arithmetic.atLeast(this.arithmetic.zero, free);
  }

  given(premises: readonly Term[], conclusion: Term): Term {
    return this.builder.given([...this.facts, ...premises], conclusion);
  }

  private anyCounts(): OfLane<LaneCounts<Term>> {
    const [size, onLane, inRing, next] = ["size", "on", "ring", "next"].map((kind) =>
      this.builder.freshFunction("Int", kind),
    );
    return (lane) => ({ size: size(lane), onLane: onLane(lane), inRing: inRing(lane), next: next(lane) });
  }
}

const lemma = (sentence: string, build: (net: AnyNetwork, lane: Term) => Term): Lemma => [
  sentence,
  () => {
    const net = new AnyNetwork();
    return build(net, net.anyLane());
  },
];

/** A probe for a lane of the cycle has read a path from that lane, and is at the path's unread end. */
function probeStep(net: AnyNetwork, asked: Term, hops: number): Term {
  const { arithmetic, none, onCycle, before } = net;
  const [at, other, mark] = [net.anyLane(), net.anyLane(), net.builder.fresh("Int", "mark")];
  const wasRead = net.builder.freshFunction("Bool", "read");
  const isOnPath = (probe: Probe<Term>, isRead: OfLane, lanes: Term[]): Term =>
    all(arithmetic, [
      equal(arithmetic, probe.asked, asked),
      equal(arithmetic, probe.closer, none),
      onCycle(probe.at),
      arithmetic.not(isRead(probe.at)),
      arithmetic.or(equal(arithmetic, probe.mark, none), isRead(probe.mark)),
      ...lanes.map((lane) => {
        const isReached = arithmetic.or(isRead(lane), equal(arithmetic, lane, probe.at));
        return implies(
          arithmetic,
          isReached,
          arithmetic.or(equal(arithmetic, lane, asked), isRead(before(lane))),
        );
      }),
    ]);
  const probe = { asked, at, closer: none, mark, hops };
  const lane = net.state(at);
  const hopped = forward(arithmetic, probe, lane);
  net.cycleAt(at);
  const answers = arithmetic.and(
    equal(arithmetic, hopped.at, none),
    equal(arithmetic, hopped.closer, before(asked)),
  );
  const goesOn = isOnPath(hopped, (it) => arithmetic.or(wasRead(it), equal(arithmetic, it, at)), [other]);
  const starts = isOnPath(startProbe(arithmetic, asked), () => arithmetic.truth(false), [other]);
  return net.given(
    [onCycle(asked), isOnPath(probe, wasRead, [other, lane.next, at])],
    arithmetic.and(starts, arithmetic.or(answers, goesOn)),
  );
}

/** If nobody moves on a lane, each robot has one right in front of it. So a lane with a place left has its first cell empty. */
function packsAtEnd(): Term {
  const { arithmetic, fresh } = terms();
  const isTaken = fresh("Bool", "taken");
  return arithmetic.or(mayDriveOn(arithmetic, arithmetic.truth(false), isTaken), isTaken);
}

function ringCanMove(slots: number): Term {
  const builder = terms();
  const { arithmetic } = builder;
  const { ring, premises } = anyRing(builder, slots);
  const { taken, mayMove } = ring;
  const noneBarredInside = all(
    arithmetic,
    taken.map((isTaken, slot) => implies(arithmetic, isTaken, mayMove[2 * slot])),
  );
  const alone = mayMove.map((_, place) =>
    isFeasible(
      arithmetic,
      ring,
      mayMove.map((_, other) => arithmetic.truth(other === place)),
    ),
  );
  return builder.given([...premises, noneBarredInside, any(arithmetic, mayMove)], any(arithmetic, alone));
}

export const guardLemmas: readonly Lemma[] = [
  lemma("an empty lane is sound, admits any head and lets a robot out of a dock", (net, lane) => {
    const { arithmetic } = net;
    const empty = { ...net.counts(lane), onLane: arithmetic.zero, inRing: arithmetic.zero };
    const state = stateOf(arithmetic, empty);
    const { barred } = admit(arithmetic, net.anyLane(), state, net.closer(lane));
    const isOpen = [
      arithmetic.not(net.isFull(state)),
      arithmetic.not(barred),
      mayDepart(arithmetic, state.free, arithmetic.truth(true)),
    ];
    return net.given(
      [isWellFormed(arithmetic, empty)],
      all(arithmetic, [isSound(arithmetic, state), ...isOpen]),
    );
  }),
  lemma("a step leaves no lane below 0 free places, and a full lane with a head", (net, lane) =>
    net.given([], isSound(net.arithmetic, net.stateAfter(lane))),
  ),
  lemma(
    "a lane that is full after a step had at most one free place, and its head is bound for the same lane",
    (net, lane) => {
      const { arithmetic } = net;
      const [was, now] = [net.state(lane), net.stateAfter(lane)];
      return net.given(
        [net.isFull(now)],
        arithmetic.and(
          arithmetic.atLeast(arithmetic.whole(1), was.free),
          equal(arithmetic, now.next, was.next),
        ),
      );
    },
  ),
  // The mark moves at one of these hops and stays at the other.
  ...[1, 2].map((hops) =>
    lemma(
      "on a cycle of nearly full lanes, a probe reaches an unread lane of it, or names the lane before the one asked",
      (net, lane) => probeStep(net, lane, hops),
    ),
  ),
  lemma("a lane of a cycle that is full after a step was full before it", (net, lane) => {
    const { arithmetic } = net;
    const closer = net.before(lane);
    net.cycleAt(lane);
    const areFull = [lane, closer].map((it) => net.isFull(net.stateAfter(it)));
    return net.given(
      [net.onCycle(lane), equal(arithmetic, net.closer(lane), closer), ...areFull],
      net.isFull(net.state(lane)),
    );
  }),
  lemma(
    "a lane admits a head if it has two free places, or has one and that head closes its cycle",
    (net, lane) => {
      const { arithmetic } = net;
      const [from, state] = [net.anyLane(), net.state(lane)];
      net.cycleAt(lane);
      const closes = all(arithmetic, [
        net.onCycle(lane),
        equal(arithmetic, net.closer(lane), from),
        arithmetic.not(net.isFull(state)),
      ]);
      const { barred, room } = admit(arithmetic, from, state, net.closer(lane));
      return net.given(
        [arithmetic.or(arithmetic.atLeast(state.free, arithmetic.whole(2)), closes)],
        arithmetic.and(arithmetic.not(barred), above(arithmetic, room, arithmetic.zero)),
      );
    },
  ),
  ["a robot on a lane moves unless the next cell is taken", packsAtEnd],
  ...SIZES.map((slots): Lemma => [
    `on ${slots} slots, some robot can move if one is not barred and none inside is`,
    () => ringCanMove(slots),
  ]),
];
