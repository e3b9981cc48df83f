// Each case breaks the rules for right of way in a copy of the built kernel, and verifies that copy.
import { afterAll, expect, test } from "vitest";
import { Prover } from "../../properties/proof/prover.js";
import { Scheduler } from "../../properties/proof/scheduler.js";
import { Solver } from "../../properties/proof/solver.js";
import { mutant, SHARES_HELD } from "../support/mutant.js";

const solver = new Solver({ workers: 1, timeout: 60 });
afterAll(() => solver.close());

const verdictOn = async ({ load }, name, runs, contract) => {
  const { RuleVerdicts } = await load("properties/right-of-way/verdicts.js");
  const claim = (await load("properties/right-of-way/claims.js")).ruleClaims.find((it) => it.name === name);
  const check = {
    prover: new Prover(solver, new Scheduler()),
    contract,
    sampling: { runs, seed: 1 },
    onRefuted() {},
  };
  return new RuleVerdicts(check).of(claim, claim.rule);
};

test.for([
  ["held money that the next step shares", "as-built-truthful", "rebate", SHARES_HELD],
  [
    "a pivot that keeps the payer's weights",
    "as-built-truthful",
    "right-of-way",
    ["bestGain(others)", "bestGain(weights)"],
  ],
  ["no pivot", "as-built-no-deficit", "right-of-way", ["bestGain(others)", "money.zero"]],
  ["losses that do not count", "as-built-efficient", "right-of-way", ["sum(money, losses)", "money.zero"]],
  [
    "both robots of a rival asked",
    "as-built-trade-truthful",
    "right-of-way",
    ["any(money, earlier)", "money.truth(false)"],
  ],
  [
    "a yielder paid its own weight",
    "as-built-trade-truthful",
    "right-of-way",
    ["{ sameOwner, price }, { costs }", "{ sameOwner, weights }, { costs }"],
    ["money.zero, price)", "money.zero, weights[robot])"],
  ],
  [
    "a rival that must yield at any weight",
    "as-built-trade-voluntary",
    "right-of-way",
    ["above(money, weight, price)", "money.truth(false)"],
  ],
  [
    "a newcomer that does not pay",
    "as-built-trade-balanced",
    "contest",
    ["money.add(charged, sum(money, gets))", "charged"],
  ],
])("%s offends %s", async ([, name, file, ...edits]) => {
  const broken = mutant(`kernel/${file}.js`, ...edits);
  const proof = await verdictOn(broken, name, 0, Promise.resolve(undefined));
  expect(proof).toMatchObject({ verdict: "refuted", scope: expect.stringContaining("found by Z3") });
  expect((await verdictOn(broken, name, 5000)).verdict).toBe("refuted");
});

test("a fault that breaks the spec and no claim leaves nothing proved", async () => {
  const lastOfEquals = ["above(money, score, best.score)", "money.atLeast(score, best.score)"];
  const broken = mutant("kernel/contest.js", lastOfEquals);
  expect(await verdictOn(broken, "as-built-no-deficit", 0, Promise.resolve(undefined))).toMatchObject({
    verdict: "undecided",
    scope: expect.stringContaining("in the kernel, it is false that"),
  });
});
