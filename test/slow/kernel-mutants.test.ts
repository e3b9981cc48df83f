// A proof must be able to fail. Each case breaks a copy of the built kernel in one way, and verifies that copy.
import { afterAll, describe, expect, test } from "vitest";
import { Prover } from "../../properties/proof/prover.js";
import { Scheduler } from "../../properties/proof/scheduler.js";
import { Solver } from "../../properties/proof/solver.js";
import { mutant, SHARES_HELD } from "../support/mutant.js";

const PAYMENT = "money.subtract(money.bestWorth(plan, others), money.worth(go, others))";

const solver = new Solver({ workers: 1, timeout: 60 });
afterAll(() => solver.close());
const newProver = () => new Prover(solver, new Scheduler());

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
    ["a ring that may fill", "deadlock-free", "feasible", ["mayFill: false", "mayFill: true"]],
    [
      "a zero bid left standing",
      "deadlock-free",
      "mechanisms",
      [
        "money.bestOf(plan, bids, ids)",
        "money.bestOf(plan, bids, ids).map((go, i) => money.and(go, money.atLeast(bids[i], money.whole(1))))",
      ],
    ],
    [
      "a barred robot that moves",
      "collision-free",
      "feasible",
      ["||= !bidder.barred", "= true"],
      [".filter((i) => !bidders[i].barred)", ""],
    ],
    [
      "driving into a robot that stands",
      "collision-free",
      "feasible",
      ["arithmetic.and(staying, circling)", "arithmetic.truth(false)"],
    ],
    ["one place too many", "collision-free", "feasible", ["atLeast(room, used)", "atLeast(room + 1, used)"]],
    [
      "a full exit ignored",
      "collision-free",
      "shape",
      [" || room?.[exitOf(bidder)] === 0", ""],
      ["room?.[exit] ?? 0", "room?.[exit] || 1"],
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
      ["fold(sets.length - 1, totalOf", "fold(sets.length - 2, totalOf"],
    ],
    [
      "a tie by list order",
      "order-independent",
      "decide",
      ["(i) => auction.bidders[i]);", "(i) => ({ ...auction.bidders[i], id: money.whole(i) }));"],
    ],
    [
      "a rebate to a bidder",
      "truthful",
      "rebate",
      ["money.subtract(books.fleet, excluded)", "books.fleet"],
      ["forgone: each", "forgone: money.zero"],
    ],
    ["owners ignored", "fleet-truthful", "decide", ["if (agent)", "if (false)"]],
    ["a lost remainder", "budget-balanced", "rebate", ["money.add(books.held, rest)", "books.held"]],
    [
      "held money that is dropped",
      "budget-balanced",
      "rebate",
      ["money.zero, held }", "money.zero, held: money.zero }"],
    ],
    [
      "a remainder that stays with the site",
      "budget-balanced",
      "rebate",
      ["hasOutsider, books.held,", "hasOutsider, shared.held,"],
    ],
    ["held money that the next step shares", "truthful", "rebate", SHARES_HELD],
    ["held money that the next step shares", "fleet-truthful", "rebate", SHARES_HELD],
  ])("%s offends %s", async ([, name, file, ...edits]) => {
    const { load } = mutant(`kernel/${file}.js`, ...edits);
    const { AuctionVerdicts } = await load("properties/auction/verdicts.js");
    const { sparcas: mechanism } = await load("kernel/index.js");
    const claim = (await load("properties/auction/claims.js")).claims.find((it) => it.name === name);
    const verdict = (runs, contract) =>
      new AuctionVerdicts({
        prover: newProver(),
        mechanism,
        claims: [claim],
        contract,
        sampling: { runs, seed: 1 },
        slots: [3],
        shard: { index: 1, count: 1 },
        progress() {},
        onRefuted() {},
      }).of(claim);
    // With the contract in doubt, the whole code is put to Z3.
    const proof = await verdict(0, Promise.resolve("the kernel is broken"));
    expect(proof).toMatchObject({ verdict: "refuted", scope: expect.stringContaining("found by Z3") });
    expect((await verdict(500)).verdict).toBe("refuted");
  });
});

describe("the lane guard", () => {
  test.for([
    [
      "rule 1, entering a full lane",
      ["arithmetic.subtract(free, one), free)", "arithmetic.subtract(free, one), one)"],
      [
        "arithmetic.or(isRoomy(arithmetic, free), getsLast)",
        "arithmetic.or(arithmetic.not(equal(arithmetic, free, one)), getsLast)",
      ],
    ],
    ["rule 1, the last place with others", ["arithmetic.subtract(free, one), free)", "free, free)"]],
    ["rule 2, the head", ["arithmetic.and(hasHead, isDue)", "isDue"]],
    ["rule 2, the cycle", ["arithmetic.and(hasHead, isDue)", "hasHead"]],
    ["rule 2, the closer's right", ["equal(arithmetic, closer, from)", "arithmetic.truth(false)"]],
    [
      "rule 3",
      [
        "isCellClear, isRoomy(arithmetic, free)",
        "isCellClear, arithmetic.atLeast(free, arithmetic.whole(1))",
      ],
    ],
  ])("without %s, the Z3 proof fails and a gridlock is found", async ([, ...edits]) => {
    const { load } = mutant("kernel/guard.js", ...edits);
    const { guardLemmas } = await load("properties/network/guard-lemmas.js");
    expect(await newProver().gapIn("lemmas", guardLemmas)).toContain("it is false that");
    const { gapUpTo } = await load("properties/network/bounded.js");
    expect(await gapUpTo(newProver(), 3)).toMatch(/^it is false that .* where lane 0 has/);

    const { searchRandomNetworks } = await load("properties/network/search.js");
    const mechanism = (await load("kernel/index.js")).sparcas;
    const search = { mechanism, runs: 400, seed: 1, comings: false, turn: async (run) => run() };
    expect(await searchRandomNetworks(search, ["gridlock"])).toHaveProperty("gridlock");
  });
});
