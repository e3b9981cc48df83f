import { expect, test } from "vitest";
import { allClaims } from "../../properties/options.js";
import { read } from "../support/transcripts.js";

test.each([
  [
    "Auction",
    ["truthful", "fleet-truthful", "non-negative-surplus", "individually-rational", "budget-balanced"],
  ],
  ["Order", ["as-built-collision-free", "as-built-deadlock-free"]],
  ["Guard", ["gridlock-free", "entry-exit-robust"]],
])("the Lean theorems of %s stand under the sentences of their claims", (topic, names) => {
  const text = read(`lean/${topic}/Theorems.lean`).replace(/\s+/g, " ");
  for (const name of names)
    expect(text).toContain(`/-- ${allClaims.find((it) => it.name === name).sentence}`);
});
