import { feasibleSets, type Group, type Mechanism } from "sparcas/kernel";

/** Each move must earn the reserve, and the auction is over what the bids offer beyond it. */
const reservePrice: Mechanism<readonly Group[], { reserve: "auction" }> = {
  name: "reserve-price",
  guarded: true,
  inputs: { reserve: { of: "auction", min: 0, max: 1_000_000_000_000, value: 5 } },
  // A bid below the reserve counts against its set, so a smaller set may win.
  plan: feasibleSets,
  allocate(money, { plan, bids, ids, inputs }) {
    const offers = bids.map((bid) => money.subtract(bid, inputs.reserve));
    return money.bestOf(plan, offers, ids);
  },
  pay(money, { plan, bids, inputs }, go, payer) {
    const others = money.silence(bids, payer).map((bid) => money.subtract(bid, inputs.reserve));
    return money.subtract(money.bestWorth(plan, others), money.worth(go, others));
  },
};

export default reservePrice;
