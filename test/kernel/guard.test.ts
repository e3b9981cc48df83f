import fc from "fast-check";
import { expect, test } from "vitest";
import { guardEntry, NO_LANE } from "../../kernel/index.js";

const lane = (free, next = NO_LANE, hasHead = true) => ({ free, hasHead, next });
const ask = (lanes, from, to) => guardEntry((index) => lanes[index], from, to);

test.each([
  [0, { barred: true, room: 0 }],
  [1, { barred: false, room: 1 }],
  [2, { barred: false, room: 1 }],
  [5, { barred: false, room: 4 }],
])("a lane with %i free places", (free, entry) => expect(ask([lane(0, 1), lane(free)], 0, 1)).toEqual(entry));

test("the last place needs a head", () =>
  expect(ask([lane(0, 1), lane(1, NO_LANE, false)], 0, 1).barred).toBe(true));

test("in a cycle, the last place goes only to the head that closes it", () => {
  const lanes = [lane(1, 1), lane(0, 2), lane(1, 0), lane(0, 0)];
  expect([2, 3].map((from) => ask(lanes, from, 0).barred)).toEqual([false, true]);
  expect(ask(lanes.with(1, lane(2, 2)), 3, 0).barred).toBe(false);
});

test("a lane that leads to itself keeps its last place for its own head", () =>
  expect([0, 1].map((from) => ask([lane(1, 0), lane(0, 0)], from, 0).barred)).toEqual([false, true]));

test("a probe that runs into another cycle ends, and bars nobody", () =>
  expect(ask([lane(1, 1), lane(1, 2), lane(0, 1), lane(0, 0)], 3, 0).barred).toBe(false));

test("the guard reads each lane a bounded number of times", () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(1), fc.nat(29)), { minLength: 30, maxLength: 30 }), (drawn) => {
      let reads = 0;
      guardEntry((index) => (reads++, lane(...drawn[index])), 1, 0);
      expect(reads).toBeLessThanOrEqual(31);
    }),
  ));
