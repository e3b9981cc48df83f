// Mechanisms whose fault shows only at one value of an input, or only through a map over the bidders.
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { decide, equal, largestSets, mapBidders, sparcas } from "../../kernel/index.js";
import { loadModule } from "../../models/user-mechanism/load.js";
import { recordedOnce } from "../../models/user-mechanism/purity-check.js";
import { EverySize } from "../../properties/auction/every-size.js";
import { claims, verify } from "../../properties/index.js";
import { Prover } from "../../properties/proof/prover.js";
import { Scheduler } from "../../properties/proof/scheduler.js";
import { Solver } from "../../properties/proof/solver.js";
import { ROOT } from "../support/command.js";
import { mutant } from "../support/mutant.js";

const [lowId, lottery, reservePrice, karma] = await Promise.all(
  [
    "test/fixtures/mechanisms/low-id",
    ...["lottery", "reserve-price", "karma"].map((name) => `examples/mechanisms/${name}`),
  ].map((name) => loadModule(join(ROOT, `${name}.ts`))),
);

const solver = new Solver({ workers: 1, timeout: 60 });
afterAll(() => solver.close());
const newProver = () => new Prover(solver, new Scheduler());

/** The sizes that are proved with no shape listed. */
async function sizesOf(mechanism, name) {
  const recorded = recordedOnce(mechanism);
  expect(recorded).toBeDefined();
  const claim = claims.find((it) => it.name === name);
  return (await new EverySize(newProver(), recorded).prove(claim)).slots;
}

test.each([lowId, lottery, reservePrice, karma])("$name is truthful for every size", async (mechanism) =>
  expect(await sizesOf(mechanism, "truthful")).toBe("any"),
);

const weighted = (weightsOf) => ({
  ...lottery,
  allocate: (money, it) => money.bestOf(it.plan, weightsOf(money, it), it.ids),
});
const atRareCoin = (money, coin, rare, usual) =>
  money.choose(equal(money, coin, money.whole(777)), rare, usual);
const doubledAtRareCoin = weighted((money, { bids, inputs }) =>
  mapBidders(money, [bids, inputs.coin], (bid, coin) => atRareCoin(money, coin, money.add(bid, bid), bid)),
);

test.each([
  ["one coin doubles a bid", "truthful", doubledAtRareCoin],
  ["one coin doubles a bid", "efficient", doubledAtRareCoin],
  [
    "weights are below zero",
    "efficient",
    weighted((money, { bids }) => bids.map((bid) => money.subtract(money.zero, bid))),
  ],
  ["a reserve holds robots back", "deadlock-free", reservePrice],
  ["a reserve is laid on the largest sets", "efficient", { ...reservePrice, plan: largestSets }],
  [
    "the rivals' bids are mapped in the payment alone",
    "truthful",
    {
      ...sparcas,
      pay: (money, it, go, payer) =>
        sparcas.pay(money, { ...it, bids: it.bids.map((bid) => money.add(bid, bid)) }, go, payer),
    },
  ],
  [
    "the payment reads the set that other keys choose",
    "individually-rational",
    { ...lottery, pay: (money, it, _, payer) => sparcas.pay(money, it, sparcas.allocate(money, it), payer) },
  ],
  [
    "the winners are mapped",
    "collision-free",
    { ...sparcas, allocate: (money, it) => sparcas.allocate(money, it).map((moves) => money.not(moves)) },
  ],
])("where %s, %s has no proof for any size", async (_, name, mechanism) =>
  expect(await sizesOf(mechanism, name)).toEqual([]),
);

test("a counterexample has the one value at which the claim fails, and replays", async () => {
  const report = await verify(doubledAtRareCoin, {
    claims: ["truthful"],
    slots: [3],
    samples: 0,
    workers: 1,
  });
  const { auction, outcome, alternative } = report.claims[0].counterexample;
  const coins = ({ bidders }) => bidders.map(({ inputs }) => inputs.coin);
  expect(coins(auction)).toContain(777);
  expect(coins(alternative.auction)).toEqual(coins(auction));
  expect(decide(auction, doubledAtRareCoin)).toEqual(outcome);
});

test.each([
  [
    "arithmetic",
    "listOf(lists[0].length,",
    "listOf(Math.min(22, lists[0].length),",
    "mapBidders takes its step",
  ],
  ["arithmetic", "(list) => list[i]", "(list, k) => list[k > 2 ? 0 : i]", "mapBidders takes its step"],
  [
    "inputs",
    "auction.bidders.map(read)",
    "auction.bidders.map(read).reverse()",
    "passes on a mechanism's inputs",
  ],
  ["inputs", "return min + drawn;", "return min + drawn + 1;", "passes on a mechanism's inputs"],
])("a fault in kernel/%s.ts breaks the contract: %s", async (file, before, after, sentence) => {
  const { load } = mutant(`kernel/${file}.js`, [before, after]);
  const { listObligations } = await load("properties/contract/list-obligations.js");
  const { wiringChecks } = await load("properties/contract/wiring-checks.js");
  const obligations = [...listObligations, ...wiringChecks].filter(([said]) => said.includes(sentence));
  expect(await newProver().gapIn("contract", obligations)).toContain(sentence);
});
