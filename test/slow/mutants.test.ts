import { expect, test } from "vitest";
import { sparcas } from "../support/command.js";
import { mutant } from "../support/mutant.js";

test("a fault in the integers alone is never called proved", async () => {
  const { main } = mutant("kernel/arithmetic.js", ["a >= b", "Math.fround(a) >= Math.fround(b)"]);
  const { code, stdout } = await sparcas("verify --slots 3 --claim efficient --workers 1", { main });
  expect(code).toBe(1);
  expect(stdout).toMatch(/efficient +refuted +3 slots: found by sampling/);
});
