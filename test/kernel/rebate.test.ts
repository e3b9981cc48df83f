import { expect, test } from "vitest";
import { bookRevenue, integers, openBooks, shareRevenue, startStep } from "../../kernel/index.js";

test("a step of a version 1 ledger shares old money among all, and each ring's among its outsiders", () => {
  const opened = openBooks(integers, 5, 7);
  expect(opened).toMatchObject({ everyone: 1, held: 2 });
  expect(shareRevenue(integers, opened, 10, 2)).toEqual({ fleet: 5, everyone: 4, forgone: 3, held: 3 });
});

test("with nobody outside the ring, all is held", () =>
  expect(shareRevenue(integers, openBooks(integers, 2, 0), 9, 2)).toEqual({
    fleet: 2,
    everyone: 0,
    forgone: 0,
    held: 9,
  }));

test("division is exact at the top of the range, and rounds down below zero", () => {
  expect(integers.divide(2 ** 53 - 1, 3)).toBe(Number((2n ** 53n - 1n) / 3n));
  expect([-7, -6].map((a) => integers.divide(a, 3))).toEqual([-3, -2]);
});

test("outsiders get all revenue, and what is held stays held", () => {
  const books = startStep(integers, 5, 7);
  expect(bookRevenue(integers, books, 10, 2)).toEqual({
    fleet: 5,
    everyone: 3,
    forgone: 3,
    remainder: 1,
    held: 7,
  });
  expect(bookRevenue(integers, books, 10, 5)).toEqual({
    fleet: 5,
    everyone: 0,
    forgone: 0,
    remainder: 0,
    held: 17,
  });
});
