import { expect, test } from "vitest";
import { explainOrder } from "../../../../cli/replay/built/explain.js";
import { settleOffers } from "../../../../models/as-built/order/auction.js";
import { seeded } from "../../../../models/math/random.js";

const offer = (yielder, bid, counterBid, owner) => ({ yielder, owner, bid, counterBid, saves: 4, costs: 1 });
function explained(offers, owner) {
  const asked = { robot: 1, owner, offers };
  const auction = { ...asked, ...settleOffers(asked) };
  return { ...explainOrder(auction, String), auction };
}

test("the winner's gain and each payment are given", () => {
  const { outcome, payments } = explained([offer(2, 9000, 2000), offer(3, 8000, 5000)]);
  expect(outcome).toBe(
    "Robot 2 yields, and loses 1 step so that robot 1 saves 4. By their bids that is a gain of 9,000 − 2,000 = 7,000, the most of any offer.",
  );
  expect(payments).toEqual([
    "Robot 1 pays 2,000, which is what its bids cost the others: without them nobody would yield.",
    "Robot 3 pays 1,000, which is what its bids cost the others: without them it would yield.",
  ]);
});

test("a tie, and an owner with two bidders, are named as such", () => {
  expect(explained([offer(2, 5, 5)]).outcome).toContain("a tie leaves the order as it is");
  expect(explained([offer(2, 5, 3, "acme")], "acme").payments[0]).toContain("Nobody pays");
  expect(explained([offer(2, 5, 9, "acme"), offer(3, 4, 9, "acme")]).payments).toEqual([
    "acme, the owner of robot 2, pays 5, which is what its robots' bids cost the others: without them robot 2 would yield.",
  ]);
});

test("who would yield without a payer's bids is whom the kernel then chooses", () => {
  const random = seeded(1);
  const owner = () => [undefined, "a", "b"][random(3)];
  let checked = 0;
  for (let k = 0; k < 300; k++) {
    const offers = Array.from({ length: 1 + random(4) }, (_, i) =>
      offer(2 + i, random(6), random(6), owner()),
    );
    const { auction, payments } = explained(offers, owner());
    auction.payments
      .filter(({ pay }) => pay > 0)
      .forEach(({ robot }, i) => {
        const its = robot === 1 ? auction.owner : offers[robot - 2].owner;
        const isOwn = (id, of) => id === robot || (its !== undefined && of === its);
        const silent = offers.map((it) =>
          offer(
            it.yielder,
            isOwn(1, auction.owner) ? 0 : it.bid,
            isOwn(it.yielder, it.owner) ? 0 : it.counterBid,
          ),
        );
        const { chosen } = settleOffers({ robot: 1, offers: silent });
        const who = chosen === null ? "nobody" : `robot ${offers[chosen].yielder}`;
        expect(payments[i].replace("them it", `them robot ${robot}`)).toContain(
          `without them ${who} would yield`,
        );
        checked++;
      });
  }
  expect(checked).toBeGreaterThan(200);
});
