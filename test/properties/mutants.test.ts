// A proof must be able to fail. Each case breaks a copy of the built kernel in one way, and verifies that copy.
import { afterAll, describe, expect, test } from "vitest";
import { Prover } from "../../properties/proof/prover.js";
import { Solver } from "../../properties/proof/solver.js";
import { mutant } from "../support/mutant.js";

const PAYMENT = "money.subtract(money.bestWorth(plan, others), money.worth(go, others))";

const solver = new Solver({ workers: 1, timeout: 60 });
afterAll(() => solver.close());

describe("the auction", () => {
  test.for([
    [
      "first price",
      "truthful",
      "mechanisms",
      [PAYMENT, "money.subtract(money.worth(go, bids), money.worth(go, others))"],
    ],
    [
      "a pivot that keeps the payer's bid",
      "standing-value",
      "mechanisms",
      ["bestWorth(plan, others)", "bestWorth(plan, bids)"],
    ],
    ["no pivot", "non-negative-surplus", "mechanisms", ["money.bestWorth(plan, others)", "money.zero"]],
    [
      "a fee for bidding",
      "individually-rational",
      "mechanisms",
      [PAYMENT, `money.add(money.whole(1), ${PAYMENT})`],
    ],
    ["a ring that may fill", "deadlock-free", "feasible", ["occupied !== bit(shape.slots) - 1", "true"]],
    [
      "a zero bid left standing",
      "deadlock-free",
      "mechanisms",
      [
        "money.bestOf(plan, bids, ids)",
        "money.bestOf(plan, bids, ids).map((go, i) => money.and(go, money.atLeast(bids[i], money.whole(1))))",
      ],
    ],
    ["a barred robot that moves", "collision-free", "feasible", ["!bidders[i].barred && ", ""]],
    [
      "driving into a robot that stands",
      "collision-free",
      "feasible",
      ["if (!(occupied & now))", "if (true)"],
    ],
    ["one place too many", "collision-free", "feasible", [".length <= room", ".length <= room + 1"]],
    [
      "a full exit ignored",
      "collision-free",
      "shape",
      [" || room?.[exitOf(bidder)] === 0", ""],
      ["room: room[exit]", "room: room[exit] || 1"],
    ],
    [
      "the worse set kept",
      "efficient",
      "best",
      ["above(money, next.total, best.total)", "above(money, best.total, next.total)"],
    ],
    [
      "a pivot that skips the last set",
      "non-negative-surplus",
      "best",
      ["k < sets.length; k++)\n        best = larger", "k < sets.length - 1; k++)\n        best = larger"],
    ],
    [
      "a tie by list order",
      "order-independent",
      "decide",
      ["bidders.map(({ id }) => id)", "order.map((i) => money.whole(i))"],
    ],
    [
      "a rebate to a bidder",
      "truthful",
      "rebate",
      ["money.subtract(books.fleet, excluded)", "books.fleet"],
      ["forgone: each", "forgone: money.zero"],
    ],
    [
      "owners ignored",
      "fleet-truthful",
      "decide",
      ["agents.set(owner ?? i, [...(agents.get(owner ?? i) ?? []), i])", "agents.set(i, [i])"],
    ],
    ["a lost remainder", "budget-balanced", "rebate", ["money.add(books.held, rest)", "books.held"]],
    ["held money that is dropped", "budget-balanced", "rebate", ["}, held, zero)", "}, zero, zero)"]],
  ])("%s offends %s", async ([, name, file, ...edits]) => {
    const { load } = mutant(`kernel/${file}.js`, ...edits);
    const { proveAuctions, sampleAuctions } = await load("properties/verify-auction.js");
    const check = (runs) => ({ ...common, sampling: { slots: [3, 4], runs, seed: 1 } });
    const common = {
      mechanism: (await load("kernel/index.js")).sparcas,
      claims: (await load("properties/claims.js")).claims.filter((claim) => claim.name === name),
      slots: [3],
      shard: { index: 1, count: 1 },
      progress: () => undefined,
    };
    const [proof] = await proveAuctions(new Prover(solver), check(1));
    expect(proof).toMatchObject({ verdict: "refuted", scope: expect.stringContaining("found by Z3") });
    expect(sampleAuctions(check(500))[0].verdict).toBe("refuted");
  });
});

describe("the lane guard", () => {
  test.for([
    [
      "rule 1, entering a full lane",
      [
        "money.subtract(free, money.whole(1)), free)",
        "money.subtract(free, money.whole(1)), money.whole(1))",
      ],
    ],
    ["rule 1, the last place with others", ["money.subtract(free, money.whole(1)), free)", "free, free)"]],
    ["rule 2, the head", ["money.and(lane.hasHead, isDue)", "isDue"]],
    ["rule 2, the cycle", ["money.and(lane.hasHead, isDue)", "lane.hasHead"]],
    ["rule 2, the closer's right", ["equal(money, closer, from)", "money.truth(false)"]],
    ["rule 3", ["isClear, isRoomy(money, free)", "isClear, money.atLeast(free, money.whole(1))"]],
  ])("without %s, the Z3 proof fails and a gridlock is found", async ([, edit]) => {
    const { load } = mutant("kernel/guard.js", edit);
    const { proveInvariant } = await load("properties/network/invariant.js");
    expect(await proveInvariant(new Prover(solver), 3)).toContain("it is false that");

    const { searchRandomNetworks } = await load("properties/network/search.js");
    const mechanism = (await load("kernel/index.js")).sparcas;
    const search = { mechanism, runs: 400, seed: 1, comings: false, tick: () => undefined };
    expect(searchRandomNetworks(search, ["gridlock"])).toHaveProperty("gridlock");
  });
});
