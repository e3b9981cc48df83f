import fc from "fast-check";
import { expect, test } from "vitest";
import { settleOffers } from "../../../fleet/accounting/single-offers.js";

const auctionOf = (bids, owners = []) => ({
  robot: 0,
  owner: owners[0],
  offers: bids.map(([bid, counterBid], i) => ({
    yielder: i + 1,
    owner: owners[i + 1],
    saves: 1,
    costs: 1,
    bid,
    counterBid,
  })),
});
const decided = (...args) => {
  const { chosen, payments } = settleOffers(auctionOf(...args));
  return [chosen, ...payments.map(({ pay }) => pay)];
};

test("a newcomer that goes first pays the yielder's bid", () =>
  expect(decided([[10, 4]])).toEqual([0, 4, 0]));
test("a yielder that keeps its turn pays the newcomer's", () =>
  expect(decided([[4, 10]])).toEqual([null, 0, 4]));
test("a tie leaves the order as it is", () => expect(decided([[4, 4]])).toEqual([null, 0, 4]));
test("of equal offers the first is taken", () =>
  expect(
    decided([
      [5, 3],
      [4, 2],
    ])[0],
  ).toBe(0));
test("an owner does not pay for going before itself", () =>
  expect(decided([[10, 4]], ["Acme", "Acme"])).toEqual([0, 0, 0]));
test("an owner's name cannot pass for a robot with none", () =>
  expect(decided([[10, 4]], ["robot 1"])).toEqual([0, 4, 0]));

test("no owner gains by any lie, and nobody pays more than it gains", () => {
  const bids = fc.array(fc.tuple(fc.nat(9), fc.nat(9)), { minLength: 4, maxLength: 4 });
  const owners = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(bids, bids, owners, fc.nat(4), (values, lies, owners, robot) => {
      const owns = (i) => owners[i] === owners[robot];
      const payoff = (said) => {
        const [chosen, ...pay] = decided(said, owners);
        const worth = values.map(([gain, loss], i) => (i === chosen ? owns(0) * gain : owns(i + 1) * loss));
        return [...worth, ...pay.map((it, i) => -it * owns(i))].reduce((a, b) => a + b);
      };
      const lie = values.map((value, i) => [
        (owns(0) ? lies[i] : value)[0],
        (owns(i + 1) ? lies[i] : value)[1],
      ]);
      expect(payoff(values)).toBeGreaterThanOrEqual(Math.max(0, payoff(lie)));
    }),
    { numRuns: 1000 },
  );
});
