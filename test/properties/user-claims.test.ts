import { expect, test } from "vitest";
import { sparcas } from "../../kernel/index.js";
import { verify } from "../../properties/index.js";
import { check, claimWith } from "../support/claims.js";
import { scratch, sparcas as command } from "../support/command.js";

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

test.each([
  ["a plain truth value", claimWith("return true;"), "the result must be a truth value from the arithmetic"],
  ["no result", claimWith(""), "but is undefined"],
  ["&&", claimWith("return run(values).go[0] && money.truth(true);"), "line 4 branches on a symbolic value"],
  [
    "every",
    claimWith("return money.truth(run(values).go.every((it) => it));"),
    "branches on a symbolic value",
  ],
  [">=", claimWith("return money.truth(run(values).pays >= 0);"), "as a JavaScript number"],
  ["===", claimWith("return money.truth(values[0] !== 7 ** 9);"), "looks at a symbolic value"],
  ["state", claimWith("return money.truth(++n < 1e9);", "robot", "let n = 0;"), "it changes n"],
  ["too many bids", claimWith("return run([...values, ...lies]).go[0];"), "argument 1 of run"],
  [
    "an unknown subject",
    claimWith("", "fleet"),
    'about: expected one of robot, owner, exit, moves, order, books, got "fleet"',
  ],
  ["a built-in name", claimWith("").replace('"mine"', '"truthful"'), "another claim has that name"],
  ["no claim", "export default [];", "expected a claim, or a list of claims"],
])("a claim with %s is refused", (_, text, message) => expect(check(text)).rejects.toThrow(message));

test("the library holds a claim to the same rules", async () => {
  const holds = ({ money, values }) => money.truth(values[0] !== 7 ** 9);
  const claims = [{ name: "mine", sentence: "", about: "robot", holds }];
  await expect(verify(sparcas, { claims })).rejects.toThrow("looks at a symbolic value");
});

test.each([
  ["as it runs", claimWith("for (;;);"), /mine +undecided +it was still open at the time limit/],
  ["as it loads", claimWith("", "robot", "while (true);"), /^$/],
])("--time-limit ends a claim that loops %s", async (_, text, output) => {
  const cwd = scratch({ "claims.ts": text });
  const { code, stdout, stderr } = await command("verify --claims claims.ts --time-limit 4", { cwd });
  expect(code).toBe(3);
  // On a busy machine the limit may come during loading.
  if (!stderr.includes("while your code was loading")) expect(stdout).toMatch(output);
});
