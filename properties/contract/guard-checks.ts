// The rules of the road in the kernel are exactly those of the spec, and `guardEntry` puts them together rightly.
import { isDeepStrictEqual } from "node:util";
import { admit, follow, forward, isClear, mayDepart, mayDriveOn, startProbe } from "../../kernel/guard.js";
import { all, any, equal, guardEntry, integers, NO_LANE, type LaneState } from "../../kernel/index.js";
import type { Obligation } from "../proof/prover.js";
import { sameLists, terms, type Term } from "../proof/terms.js";
import { indicesOf } from "./lists.js";

/** More than the largest network that the simulator builds has. */
const MOST_LANES = 2 ** 20;

function followsRules(): Term {
  const { arithmetic, fresh, given } = terms();
  const and = (...cases: Term[]): Term => all(arithmetic, cases);
  const or = (...cases: Term[]): Term => any(arithmetic, cases);
  const not = (a: Term): Term => arithmetic.not(a);
  const is = (a: Term, b: Term | number): Term =>
    equal(arithmetic, a, typeof b === "number" ? arithmetic.whole(b) : b);
  const [free, from, closer] = ["free", "lane", "closer"].map((kind) => fresh("Int", kind));
  const [hasHead, a, b] = ["head", "taken", "claimed"].map((kind) => fresh("Bool", kind));
  const { barred, room } = admit(arithmetic, from, { free, hasHead, next: fresh("Int", "next") }, closer);
  const isRefused = and(is(free, 1), or(not(hasHead), and(not(is(closer, -1)), not(is(closer, from)))));
  const limit = arithmetic.choose(
    or(is(free, 0), is(free, 1)),
    free,
    arithmetic.subtract(free, arithmetic.whole(1)),
  );
  return given(
    [arithmetic.atLeast(free, arithmetic.zero)],
    sameLists(
      arithmetic,
      [barred, room, mayDepart(arithmetic, free, a), mayDriveOn(arithmetic, a, b), isClear(arithmetic, a, b)],
      [
        or(is(free, 0), isRefused),
        limit,
        and(a, not(is(free, 0)), not(is(free, 1))),
        and(not(a), not(b)),
        and(not(a), not(b)),
      ],
    ),
  );
}

/** The three steps of the spec's probe. */
function hopsByRules(hops: number, movesMark: boolean): Term {
  const { arithmetic, fresh } = terms();
  const [asked, at, closer, mark, free, next] = ["lane", "lane", "closer", "mark", "free", "next"].map(
    (kind) => fresh("Int", kind),
  );
  const none = arithmetic.whole(-1);
  const hopped = forward(
    arithmetic,
    { asked, at, closer, mark, hops },
    { free, hasHead: fresh("Bool", "head"), next },
  );
  const target = arithmetic.choose(arithmetic.atLeast(arithmetic.whole(1), free), next, none);
  const ends = any(
    arithmetic,
    [asked, at, mark].map((lane) => equal(arithmetic, target, lane)),
  );
  return sameLists(
    arithmetic,
    [hopped.asked, hopped.at, hopped.closer, hopped.mark, arithmetic.whole(hopped.hops)],
    [
      asked,
      arithmetic.choose(ends, none, target),
      arithmetic.choose(equal(arithmetic, target, asked), at, closer),
      movesMark ? at : mark,
      arithmetic.whole(hops + 1),
    ],
  );
}

/** Lanes 0 to `length - 1` in a row, of which the last leads back to lane `back`. Lane `odd` may differ. */
const chain =
  (length: number, back: number, odd = -1, change: Partial<LaneState> = {}) =>
  (lane: number): LaneState => ({
    free: lane === 0 ? 1 : lane % 2,
    hasHead: true,
    next: lane === length - 1 ? back : lane + 1,
    ...(lane === odd && change),
  });

/** Only a cycle through lane 0 keeps that lane's last place from an outsider. */
function guardsChain(length: number): boolean {
  const isBarred = (laneAt: (lane: number) => LaneState, from = length): boolean =>
    guardEntry(laneAt, from, 0).barred;
  return (
    isBarred(chain(length, 0)) &&
    !isBarred(chain(length, 0), length - 1) &&
    indicesOf(length).every(
      (lane) =>
        !isBarred(chain(length, lane || NO_LANE)) &&
        !isBarred(chain(length, 0, lane, { free: 2 })) &&
        !isBarred(chain(length, 0, lane, { next: NO_LANE })),
    ) &&
    [0, 1, 2, 3].every(
      (free) => guardEntry(chain(length, 0, 0, { free }), length, 0).room === [0, 1, 1, 2][free],
    )
  );
}

const startsRightly = (): boolean =>
  NO_LANE === -1 &&
  isDeepStrictEqual(
    follow(integers, startProbe(integers, 7), () => undefined),
    { asked: 7, at: 7, closer: -1, mark: -1, hops: 0 },
  );

export const guardChecks: readonly Obligation[] = [
  ["the guard keeps rules M1 to M3 and G1 to G3", followsRules],
  ...indicesOf(21).flatMap((power) =>
    [2 ** power - 1, 2 ** power + 1].map((hops): Obligation => [
      "a hop of the probe is that of the spec",
      () => hopsByRules(hops, Number.isInteger(Math.log2(hops + 1))),
    ]),
  ),
  [
    "guardEntry runs the probe to its end",
    () => startsRightly() && indicesOf(33).slice(1).every(guardsChain),
  ],
  [
    `guardEntry finds a cycle of ${MOST_LANES} lanes`,
    () => guardEntry(chain(MOST_LANES, 0), MOST_LANES, 0).barred,
  ],
];
