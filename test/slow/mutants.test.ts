import { expect, test } from "vitest";
import { sparcas } from "../support/command.js";
import { mutant } from "../support/mutant.js";

test("a fault in the integers alone is never called proved", async () => {
  const { main } = mutant("kernel/arithmetic.js", ["a >= b", "Math.fround(a) >= Math.fround(b)"]);
  const { code, stdout } = await sparcas("verify --slots 3 --claim efficient --workers 1", { main });
  expect(code).toBe(1);
  expect(stdout).toMatch(/efficient +refuted +3 slots: found by sampling/);
});

test.each([
  [
    "shape",
    ["(room ? exits : [])", "(room ? exits : []).slice(0, 20)"],
    "each exit's room limits the bidders",
  ],
  [
    "auction",
    ["bidders.filter(({ move })", "bidders.slice(0, 23).filter(({ move })"],
    "exactly the valid auctions",
  ],
])("a list in %s.js that is cut short just before its end is never proved", async (file, edit, gap) => {
  const { main } = mutant(`kernel/${file}.js`, edit);
  const words = "verify --slots 3 --claim collision-free --samples 0 --workers 1 --json";
  expect(JSON.parse((await sparcas(words, { main })).stdout).claims).toMatchObject([
    { verdict: "undecided", scope: expect.stringContaining(gap) },
  ]);
});
