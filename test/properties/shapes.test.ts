// The proofs trust the enumeration of shapes. These tests hold it against auctions that are made another way.
import fc from "fast-check";
import { expect, test } from "vitest";
import { lineUp, shapeOf } from "../../kernel/shape.js";
import { auctions } from "../../properties/index.js";
import { countOf, itemsOf, shapes } from "../../properties/auction/shapes.js";
import { rulesOf } from "../../properties/contract/rules.js";

const whole = { index: 1, count: 1 };
const listed = new Map([...itemsOf(shapes([3, 4]), whole)].map((it) => [JSON.stringify(shapeOf(it)), it]));

/** Whether a listed shape looks the same to the kernel and has the same safe moves. */
function isCovered(auction) {
  const lined = { ...auction, bidders: lineUp(auction.bidders).map((i) => auction.bidders[i]) };
  const twin = listed.get(JSON.stringify(shapeOf(lined)));
  return twin !== undefined && JSON.stringify(rulesOf(twin)) === JSON.stringify(rulesOf(lined));
}

const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((row) => list.map((item) => [...row, item])), [[]]);

test("the count is what counting by hand gives, and no shape stands twice", () => {
  // Occupants: five states a slot, less the full rings. Entrances: 38 for three slots and 165 for four.
  expect(listed.size).toBe((5 ** 3 - 4 ** 3) * 38 + (5 ** 4 - 4 ** 4) * 165);
  expect(countOf(shapes([3, 4]), whole)).toBe(listed.size);
});

test("every entrance of three slots is covered, with each exit or none and each room", () => {
  const options = (slot) => [
    [],
    ...product([
      [undefined, 0, 1, 2],
      [false, true],
    ]).map(([exit, barred]) => [{ move: "enter", slot, exit, barred }]),
  ];
  const rooms = [undefined, ...product(Array(3).fill([0, 1, 2, 3, 99]))];
  const missed = product([0, 1, 2].map(options)).flatMap((row) =>
    rooms.map((room) => ({ slots: 3, bidders: row.flat(), room })).filter((auction) => !isCovered(auction)),
  );
  expect(missed).toEqual([]);
});

test("random auctions of three and four slots are covered", () =>
  fc.assert(
    fc.property(auctions({ slots: [3, 4] }), (auction) => void expect(isCovered(auction)).toBe(true)),
    { numRuns: 3000 },
  ));

test("shards split the shapes with none lost or repeated", () => {
  const parts = [1, 2, 3, 4, 5, 6, 7].map((index) =>
    [...itemsOf(shapes([3]), { index, count: 7 })].map((it) => JSON.stringify(it)),
  );
  parts.forEach((part, i) => expect(countOf(shapes([3]), { index: i + 1, count: 7 })).toBe(part.length));
  expect(parts.flat().sort()).toEqual(
    [...itemsOf(shapes([3]), whole)].map((it) => JSON.stringify(it)).sort(),
  );
});
