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
  const { money, fresh, given } = terms();
  const and = (...cases: Term[]): Term => all(money, cases);
  const or = (...cases: Term[]): Term => any(money, cases);
  const not = (a: Term): Term => money.not(a);
  const is = (a: Term, b: Term | number): Term => equal(money, a, typeof b === "number" ? money.whole(b) : b);
  const [free, from, closer] = ["free", "lane", "closer"].map((kind) => fresh("Int", kind));
  const [hasHead, a, b] = ["head", "taken", "claimed"].map((kind) => fresh("Bool", kind));
  const { barred, room } = admit(money, from, { free, hasHead, next: fresh("Int", "next") }, closer);
  const isRefused = and(is(free, 1), or(not(hasHead), and(not(is(closer, -1)), not(is(closer, from)))));
  const limit = money.choose(or(is(free, 0), is(free, 1)), free, money.subtract(free, money.whole(1)));
  return given(
    [money.atLeast(free, money.zero)],
    sameLists(
      money,
      [barred, room, mayDepart(money, free, a), mayDriveOn(money, a, b), isClear(money, a, b)],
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
  const { money, fresh } = terms();
  const [asked, at, closer, mark, free, next] = ["lane", "lane", "closer", "mark", "free", "next"].map(
    (kind) => fresh("Int", kind),
  );
  const none = money.whole(-1);
  const hopped = forward(
    money,
    { asked, at, closer, mark, hops },
    { free, hasHead: fresh("Bool", "head"), next },
  );
  const target = money.choose(money.atLeast(money.whole(1), free), next, none);
  const ends = any(
    money,
    [asked, at, mark].map((lane) => equal(money, target, lane)),
  );
  return sameLists(
    money,
    [hopped.asked, hopped.at, hopped.closer, hopped.mark, money.whole(hopped.hops)],
    [
      asked,
      money.choose(ends, none, target),
      money.choose(equal(money, target, asked), at, closer),
      movesMark ? at : mark,
      money.whole(hops + 1),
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
