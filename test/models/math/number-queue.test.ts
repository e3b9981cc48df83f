import FlatQueue from "flatqueue";
import { expect, test } from "vitest";
import { NumberQueue } from "../../../models/math/number-queue.js";
import { seeded } from "../../../models/math/random.js";

test("a queue that grows gives its items, ties included, as one that never had to", () => {
  const random = seeded(1);
  const [growing, plain] = [new NumberQueue(), new FlatQueue()];
  for (let index = 0; index < 500; index++) {
    const priority = random(20);
    for (const queue of [growing, plain]) queue.push(index, priority);
    if (index % 3 === 0) expect([growing.least, growing.pop()]).toEqual([plain.peekValue(), plain.pop()]);
  }
  while (plain.length > 0) expect(growing.pop()).toBe(plain.pop());
  expect([growing.least, growing.pop()]).toEqual([Infinity, undefined]);
});
