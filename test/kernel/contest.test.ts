import { expect, test } from "vitest";
import { decideContest, MAX_BID, tradeRule } from "../../kernel/index.js";

const robots = (...weights) => weights.map((it) => (typeof it === "number" ? { weight: it } : it));
const option = (saves, ...costs) => ({ saves, costs: [0, ...costs] });

test.each([
  ["the newcomer that goes first pays the yielder's loss", [5, 2], { chosen: 0, pay: [4, 0] }],
  ["the yielder that keeps its turn pays the newcomer's", [1, 2], { chosen: null, pay: [0, 3] }],
  ["a tie leaves the order as it is", [2, 3], { chosen: null, pay: [0, 6] }],
  [
    "an owner pays nothing to go before itself",
    [
      { weight: 5, owner: "1" },
      { weight: 2, owner: "1" },
    ],
    { chosen: 0, pay: [0, 0] },
  ],
  [
    "an owner's name cannot pass for a robot with none",
    [{ weight: 5, owner: "1" }, 2],
    { chosen: 0, pay: [4, 0] },
  ],
])("under auction %s", (_, weights, settled) =>
  expect(decideContest({ robots: robots(...weights), options: [option(3, 2)] })).toEqual({
    ...settled,
    gets: [0, 0],
  }),
);

test.each([
  ["a rival at the price yields, and is paid it", [5, 4], { chosen: 0, pay: [8, 0], gets: [0, 8] }],
  [
    "a rival above the price keeps its turn for nothing",
    [99, 5],
    { chosen: null, pay: [0, 0], gets: [0, 0] },
  ],
  ["a newcomer that would gain nothing does not buy", [2, 0], { chosen: null, pay: [0, 0], gets: [0, 0] }],
])("under trade %s", (_, weights, settled) =>
  expect(decideContest({ robots: robots(...weights), options: [option(4, 2)], price: 4 }, tradeRule)).toEqual(
    settled,
  ),
);

test("under trade a rival's second robot is not asked, even if its first refuses", () => {
  const rivals = [9, 0].map((weight) => ({ weight, owner: "B" }));
  const contest = { robots: robots(9, ...rivals), options: [option(2, 1, 0), option(9, 0, 1)], price: 1 };
  expect(decideContest(contest, tradeRule).chosen).toBeNull();
});

test("the largest numbers are exact", () => {
  const contest = {
    robots: robots(MAX_BID, ...Array(12).fill(MAX_BID - 1)),
    options: [option(5000, ...Array(12).fill(250))],
  };
  expect(BigInt(decideContest(contest).pay[0])).toBe(3000n * BigInt(MAX_BID - 1));
});
