import { expect, test } from "vitest";
import { check, claimWith } from "../support/claims.js";

test("a true claim about payments is proved for every ring size", async () =>
  expect(
    await check(
      claimWith(
        "return money.atLeast(payoff(money, { ...run(values), rebate: money.zero }, values), money.zero);",
        "owner",
      ),
    ),
  ).toMatchObject({
    verdict: "proved",
    covers: { slots: "any" },
  }));

test("a claim that fails for a large owner gets only the size that was listed, and sampling refutes it", async () => {
  const text = claimWith("return money.truth(values.length < 9);", "owner");
  expect((await check(text)).covers).toEqual({ slots: [3] });
  expect((await check(text, { samples: 500 })).counterexample.robots.length).toBeGreaterThan(8);
});

test("a claim that makes bids of its own says that it covers valid ones only, and proves nothing if none is", async () => {
  const raised = await check(
    claimWith("return money.atLeast(run([money.add(values[0], money.whole(1))]).pays, money.zero);"),
  );
  expect(raised).toMatchObject({
    verdict: "proved",
    scope: expect.stringContaining("bids that it computes are valid"),
  });
  const never = await check(claimWith("run([money.whole(-1)]); return money.truth(false);"));
  expect(never).toMatchObject({ verdict: "undecided", scope: expect.stringContaining("contradict") });
});
