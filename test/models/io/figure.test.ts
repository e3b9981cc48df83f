import fc from "fast-check";
import { expect, test } from "vitest";
import { figure } from "../../../models/io/figure.js";

test("a figure is what Intl writes for en-US", () => {
  const halves = fc.tuple(fc.nat(2_000_000), fc.nat(5)).map(([digits, places]) => digits / 10 ** places);
  const values = fc.oneof(halves, fc.double(), fc.double({ min: 0, max: 1e16 }), fc.maxSafeInteger());
  fc.assert(
    fc.property(values, fc.nat(4), (value, decimals) => {
      const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
      expect(figure(value, decimals)).toBe(value.toLocaleString("en-US", digits));
    }),
    {
      numRuns: 5000,
      examples: [
        [1.005, 2],
        [999.95, 1],
        [0, 1],
        [-0, 0],
        [1.5e21, 2],
        [1.5e-7, 2],
      ],
    },
  );
  expect(figure(null)).toBe("-");
});
