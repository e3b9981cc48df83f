import { MAX_COST, MAX_OPTIONS, MAX_SAVED } from "../../kernel/contest.js";
import { MAX_BID, type Contest, type Option } from "../../kernel/index.js";
import type { ContestLine } from "../../models/io/protocol.js";
import type { Random } from "../../models/math/random.js";

const RULES = ["auction", "trade"] as const;
/** Names that a loose comparison would take for one another, for no owner, or for a robot's index. */
const OWNERS = ["a", "A", "a ", "", "0", "1", "M\u00fcller", "Mu\u0308ller"];

const listOf = <T>(length: number, item: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => item(index));

/** How the numbers of a contest are drawn. */
interface Draws {
  readonly price: number;
  readonly weight: () => number;
  readonly saves: () => number;
  readonly cost: () => number;
}

function drawContest(random: Random, optionCount: number, robotCount: number, draws: Draws): Contest {
  const names = listOf(random(5), () => OWNERS[random(OWNERS.length)]);
  const robots = listOf(robotCount, () => ({
    weight: draws.weight(),
    owner: names.at(random(names.length + 1)),
  }));
  // Most options cost few robots time, or hardly any would be open or have a gain.
  const options = listOf(optionCount, () => ({
    saves: draws.saves(),
    costs: listOf(robotCount, (robot) => (robot > 0 && random(robotCount + 1) < 2 ? draws.cost() : 0)),
  }));
  return { price: draws.price, robots, options };
}

/** Each number of options with each number of robots. */
const everySize = (random: Random, draws: () => Draws): Contest[] =>
  listOf(MAX_OPTIONS + 1, (options) =>
    listOf(MAX_OPTIONS + 1, (yielders) => drawContest(random, options, yielders + 1, draws())),
  ).flat();

/** One rival, whose weight is just below, at and just above the price. */
const atThePrice = (price: number): Contest[] =>
  [price - 1, price, price + 1]
    .filter((weight) => weight >= 0 && weight <= MAX_BID)
    .map((weight) => ({
      price,
      robots: [{ weight: Math.max(1, price) }, { weight }],
      options: [{ saves: 2, costs: [0, 1] }],
    }));

/** A rival's two robots, each willing or not. The first could lose time by an earlier option, a later one, or none. */
function twoOfOneRival(): Contest[] {
  const option = (saves: number, ...costs: number[]): Option => ({ saves, costs: [0, ...costs] });
  const choices = [
    [option(2, 1, 0), option(9, 0, 1)],
    [option(9, 0, 1), option(2, 1, 0)],
    [option(2, 1, 0), option(9, 1, 1)],
    [option(2, 0, 0), option(9, 0, 1)],
    [option(0, 1, 0), option(9, 0, 1)],
  ];
  return choices.flatMap((options) =>
    [2, 6].flatMap((first) =>
      [2, 6].map((second) => ({
        price: 5,
        robots: [{ weight: 9 }, { weight: first, owner: "b" }, { weight: second, owner: "b" }],
        options,
      })),
    ),
  );
}

/** Gains that are one unit apart, or one unit from zero, between numbers of this size. */
const nearTies = (size: number): Contest[] =>
  [-1, 0, 1].flatMap((more) =>
    [
      [{ saves: 1, costs: [0, 1] }],
      [
        { saves: MAX_SAVED - 1, costs: [0, MAX_COST - 1] },
        { saves: MAX_SAVED, costs: [0, MAX_COST] },
      ],
    ].map((options) => ({ price: size, robots: [{ weight: size + more }, { weight: size }], options })),
  );

/** Every number at its limit. */
const largest: Contest = {
  price: MAX_BID,
  robots: listOf(MAX_OPTIONS + 1, () => ({ weight: MAX_BID })),
  options: listOf(MAX_OPTIONS, () => ({
    saves: MAX_SAVED,
    costs: listOf(MAX_OPTIONS + 1, (robot) => (robot > 0 ? MAX_COST : 0)),
  })),
};

const plain: ContestLine = {
  type: "contest",
  rule: "auction",
  robots: [{ weight: 9, owner: "a" }, { weight: 2 }],
  options: [{ saves: 4, costs: [0, 3] }],
};

function invalidLines(): string[] {
  const [option] = plain.options;
  const bad = (limit: number): unknown[] => [-1, 0.5, limit + 1, "1", true, null];
  return [
    ...[undefined, "first-come", "Auction", 0].map((rule) => ({ rule })),
    { rule: "trade" },
    ...RULES.flatMap((rule) => bad(MAX_BID).map((price) => ({ rule, price }))),
    ...[...bad(MAX_BID), undefined].map((weight) => ({ robots: [{ weight: 9 }, { weight }] })),
    ...[1, null].map((owner) => ({ robots: [{ weight: 9 }, { weight: 2, owner }] })),
    ...[...bad(MAX_SAVED), undefined].map((saves) => ({ options: [{ ...option, saves }] })),
    ...bad(MAX_COST).map((cost) => ({ options: [{ ...option, costs: [0, cost] }] })),
    ...[[1, 3], [0], [0, 3, 0], undefined].map((costs) => ({ options: [{ ...option, costs }] })),
    ...[undefined, listOf(MAX_OPTIONS + 1, () => option)].map((options) => ({ options })),
    ...[undefined, [], listOf(MAX_OPTIONS + 2, () => ({ weight: 1 }))].map((robots) => ({
      robots,
      options: [],
    })),
  ].map((change) => JSON.stringify({ ...plain, ...change }));
}

/** The `contest` lines, by the name of their group. */
export function contestLines(random: Random): Record<string, (ContestLine | string)[]> {
  const underBoth = (...lists: Contest[][]): ContestLine[] =>
    RULES.flatMap((rule) => lists.flat().map((it): ContestLine => ({ type: "contest", rule, ...it })));
  const small = (): Draws => ({
    price: random(12),
    weight: () => random(10),
    saves: () => random(20),
    cost: () => random(6),
  });
  const tied = (): Draws => ({
    price: 1,
    weight: () => random(3),
    saves: () => random(3),
    cost: () => random(3),
  });
  const sizes = [2 ** 24, 2 ** 31, 2 ** 32, MAX_BID - 1];
  const extreme = (): Draws => {
    const price = sizes[random(sizes.length)];
    return {
      price,
      weight: () => price - 1 + random(3),
      saves: () => MAX_SAVED - random(3),
      cost: () => MAX_COST - random(3),
    };
  };
  const drawn = (draws: () => Draws, times: number): Contest[] =>
    listOf(times, () => everySize(random, draws)).flat();
  return {
    contests: [plain, ...underBoth(drawn(small, 3))],
    ties: underBoth(drawn(tied, 2), nearTies(1)),
    "weights at the price": underBoth([0, 1, 65_000, ...sizes, MAX_BID].flatMap(atThePrice)),
    "two robots of one rival": underBoth(twoOfOneRival()),
    "zero costs": underBoth(drawn(() => ({ ...small(), cost: () => 0 }), 1)),
    "extreme values": underBoth(sizes.flatMap(nearTies), drawn(extreme, 1), [largest]),
    "invalid lines": [...invalidLines(), plain],
  };
}
