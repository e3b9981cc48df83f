import { expect, test } from "vitest";
import { faulty } from "../support/faulty-run.js";

test.each([
  ["list-order", "A6", 2],
  ["floats", "A7", 2],
  ["zero-stands", "A6", 1],
  ["no-bars", "A1", 1],
  ["no-room", "A4", 1],
  ["no-owners", "A8", 2],
])("%s breaks %s, shown with %i robots", async (fault, rule, robots) => {
  const { passed, failure } = await faulty(fault);
  expect(passed).toBe(false);
  expect(failure).toMatchObject({
    kind: "wrong answer",
    rule: fault === "floats" ? expect.stringMatching(/A[567]/) : rule,
  });
  const { bidders } = JSON.parse(failure.input);
  expect(bidders).toHaveLength(robots);
  expect(Math.max(...bidders.map(({ bid }) => bid))).toBeLessThanOrEqual(fault === "floats" ? 2 ** 32 : 1);
  expect(JSON.parse(failure.got)).not.toEqual(failure.expected);
});
