// The quick tests that need a proof are in one file, since a process proves the kernel's contract only once.
import { expect, test } from "vitest";
import { decide, paper, sparcas } from "../../kernel/index.js";
import { grid } from "../../models/index.js";
import { requestedClaims, verify } from "../../properties/index.js";
import { check, claimWith } from "../support/claims.js";
import { named, ofOneRing, withVerdict } from "../support/reports.js";
import { read } from "../support/transcripts.js";

test("the claims on request are proved or refuted, and each counterexample replays", async () => {
  const report = await verify(sparcas, { claims: requestedClaims, samples: 20 });
  expect(withVerdict(report, "proved")).toEqual(["no-negative-payment", "monotone"]);
  const refuted = withVerdict(report, "refuted");
  expect(refuted).toEqual(["revenue-monotone", "collusion-proof", "false-name-proof", "exit-truthful"]);
  for (const { name, verdict } of report.claims)
    expect(read("docs/spec.md")).toMatch(new RegExp(`\\| \`${name}\` .*\\| ${verdict} +\\|`));
  for (const { counterexample } of refuted.map((name) => named(report, name)))
    for (const { auction, outcome } of [counterexample, counterexample.alternative])
      expect(decide(auction)).toEqual(outcome);
});

test("the same search finds no gridlock for sparcas, and calls that tested", async () =>
  expect(withVerdict(await verify(sparcas, { network: grid(16), runs: 8 }), "tested")).toHaveLength(3));

test("sampling alone never says proved, and can refute", async () => {
  const report = await verify(paper, { ...ofOneRing, slots: [8], sampleOnly: true });
  expect(withVerdict(report, "proved")).toEqual([]);
  expect(withVerdict(report, "refuted")).toContain("individually-rational");
});

test("a counterexample that rests on the rebate from other rings says so", async () => {
  const { counterexample } = await check(claimWith("return money.atLeast(run(values).rebate, money.zero);"));
  expect(counterexample.explanation).toContain("when other rings credit each robot -1. It finds -1 < 0.");
});

test("a claim that fails at one value is refuted there, and inputs that it never bids are given as data", async () => {
  const { counterexample } = await check(
    claimWith(`const is = (a, n) => equal(money, a, money.whole(n));
      return money.not(all(money, [is(run(lies).pays, 987654321), is(values[0], 843)]));`),
  );
  expect(counterexample.outcome.pay).toContain(987654321);
  const { bid } = counterexample.auction.bidders.find(({ id }) => id === counterexample.robots[0]);
  expect(counterexample).toMatchObject({ values: [843], lies: [bid], standing: 0 });
});
