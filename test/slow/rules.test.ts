// Users' own rules for right of way, through the commands.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decideContest } from "../../kernel/index.js";
import { loadRule } from "../../models/mechanism-by-name.js";
import { scratch, sparcas } from "../support/command.js";
import { named, withVerdict } from "../support/reports.js";

const SITE = "simulate examples/site.lif.json --as-built --robots 4 --steps 200 --owners A,B";
const fileWith = (base, members) => {
  const imports = `import { above, any, ${base} } from "sparcas/kernel";`;
  const text = `${imports}\nexport default { ...${base}, name: "mine", ${members} };`;
  return join(scratch({ "mine.ts": text }), "mine.ts");
};
const reportOn = async (...args) => JSON.parse((await sparcas(["verify", ...args, "--json"])).stdout);

test.each([
  ["first-price", "as-built-truthful"],
  ["reserve", "as-built-efficient"],
])("the example %s is refuted on %s alone, and runs", async (name, claim) => {
  const path = `examples/rules/${name}.ts`;
  const report = await reportOn(path);
  expect(withVerdict(report, "refuted")).toEqual([claim]);
  expect(withVerdict(report, "proved")).toHaveLength(2);
  const rule = await loadRule(path);
  for (const { contest, settlement } of named(report, claim).counterexample.contests)
    expect(decideContest(contest, rule)).toEqual(settlement);
  expect((await sparcas(`${SITE} --traffic ${path}`)).stdout).toMatch(`as built, ${name}: 4 robots did`);
});

describe("with sampling off, no proof misses a fault that bites only", () => {
  const charging = (condition) =>
    fileWith(
      "auctionRule",
      `charge(money, contest, taken, payer) {
        const { weights, sameOwner, mayLose, bestGain } = contest;
        const is = (a, b) => money.and(money.atLeast(a, money.whole(b)), money.atLeast(money.whole(b), a));
        return money.choose(${condition}, money.whole(-1), auctionRule.charge(money, contest, taken, payer));
      }`,
    );
  test.each([
    ["with 13 robots", "money.truth(weights.length === 13)"],
    ["with a newcomer alone", "money.truth(weights.length === 1)"],
    ["at one weight", "is(weights[0], 987654321)"],
    ["at the most steps", "is(taken.saves, 5000)"],
    [
      "where two rivals share an owner",
      "weights.length > 3 ? money.and(sameOwner[2][3], payer[1]) : money.truth(false)",
    ],
    [
      "through an option that is not taken",
      "any(money, mayLose.map((it, k) => money.and(it, is(taken.costs[k], 0))))",
    ],
    ["at one gain", "is(bestGain(weights), 7919)"],
  ])("%s", async (_, condition) => {
    const report = await reportOn(charging(condition), "--claim", "as-built-no-deficit", "--samples", "0");
    expect(withVerdict(report, "refuted")).toEqual(["as-built-no-deficit"]);
  });
});

test("a rule that pays yielders is held to the claims of trade", async () => {
  const report = await reportOn(fileWith("tradeRule", "charge: (money) => money.whole(1)"));
  expect(withVerdict(report, "proved")).toEqual(["as-built-trade-truthful"]);
  expect(withVerdict(report, "refuted")).toEqual(["as-built-trade-balanced", "as-built-trade-voluntary"]);
});

test.each([
  [
    "score: (money, { weights }, { saves }) => (above(money, weights[0], saves) ? saves : money.zero)",
    "branches on",
  ],
  ["score: (money, { weights }, { saves }) => weights[0] * saves", "as a JavaScript number"],
  ["score: () => 3", "the result must be a number from the arithmetic"],
  ["compensate: (money) => [money.zero]", "a list with a number for each bidder"],
  ["score: (money, { weights: [w] }) => money.times(w, w)", "overflow"],
  ["charge: 3", "charge and compensate are functions"],
  ['name: "trade"', "a built-in rule has that name"],
])("%s is refused", async (members, message) => {
  const path = fileWith("auctionRule", members);
  for (const command of [`verify ${path}`, `${SITE} --traffic ${path}`])
    expect(await sparcas(command)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test.each([
  ["verify trade --claim truthful", "for a rule for right of way; expected one of as-built-truthful"],
  ["verify trade --slots 3", "slots: this is about rings"],
  ["verify auction --grid 16", "leave out --grid"],
  ["simulate --grid 16 --mechanism examples/rules/reserve.ts", "it is a rule for right of way"],
  [`${SITE} --traffic examples/mechanisms/first-price.ts`, "it is a ring's mechanism"],
  [`${SITE} --traffic barter`, "Allowed choices are auction, trade"],
  [`${SITE} --price 5`, "--price goes with --as-built --traffic trade"],
  [`${SITE} --traffic trade --price 1000000000001`, "price: expected a whole number from 0 to"],
  ["simulate examples/site.lif.json --as-built --baseline first-come", "--baseline compares owners"],
])("%s is refused", async (command, message) =>
  expect(await sparcas(command)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) }),
);

test("a run says when much money stays with the site, and what each owner gained", async () => {
  const advice = "With --traffic trade, all money goes to the robots that give way.";
  expect((await sparcas(SITE)).stdout).toContain(advice);
  expect((await sparcas(`${SITE} --traffic trade`)).stdout).not.toContain(advice);
  const json = async (flags) => JSON.parse((await sparcas(`${SITE} ${flags} --json`)).stdout);
  const [run, plain] = [
    await json("--traffic trade --baseline first-come"),
    await json("--traffic first-come"),
  ];
  expect(run.baseline.owners.map(({ gained }) => gained)).toEqual(
    run.owners.map(({ weightedDelay, paid, rebated, arrived }, k) =>
      expect.closeTo(plain.owners[k].weightedDelay - weightedDelay - (paid - rebated) / arrived),
    ),
  );
});
