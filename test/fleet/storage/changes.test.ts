import fc from "fast-check";
import { expect, test } from "vitest";
import { applyChanges, changesFrom } from "../../../fleet/storage/changes.js";

const stored = (value) => JSON.parse(JSON.stringify(value));
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(0, 1, null, "a", false),
    fc.array(tie("tree"), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom("a", "b", "0"), fc.option(tie("tree"), { nil: undefined })),
  ),
}));

test("the stored changes turn any value into any other, and equal values have none", () =>
  fc.assert(
    fc.property(tree, tree, (old, value) => {
      const changes = changesFrom(old, value);
      expect(stored(changes ? applyChanges(stored(old), stored(changes)) : old)).toEqual(stored(value));
      expect(changesFrom(value, stored(value))).toBeUndefined();
    }),
    { seed: 1, numRuns: 2000 },
  ));

test("only what has changed is stored", () =>
  expect(changesFrom({ a: [{ b: 1, c: 2 }, { b: 2 }], d: 1 }, { a: [{ b: 1 }, { b: 3 }], d: 1 })).toEqual({
    a: { 0: { c: [] }, 1: { b: [3] } },
  }));

test("a list that has lost its first items is not stored again", () =>
  expect(changesFrom({ a: [4, 5, 6] }, { a: [6] })).toEqual({ a: ["shift", 2] }));

test.each(['{"a":["shift",1]}', '{"a":{"b":[1]}}', '{"__proto__":{"b":[1]}}', "3"])(
  "the changes %s are refused",
  (text) => expect(() => applyChanges({ a: 1 }, JSON.parse(text))).toThrow("do not fit"),
);
