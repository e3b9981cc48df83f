import { feasibleSets, type Group, type Mechanism, type Scalars } from "sparcas/kernel";

const RESERVE = 5;

const lessReserve = <N, B>(money: Scalars<N, B>, bids: readonly N[]): N[] =>
  bids.map((bid) => money.subtract(bid, money.whole(RESERVE)));

/** Each move must earn the reserve, and the auction is over what the bids offer beyond it. */
const reservePrice: Mechanism<readonly Group[]> = {
  name: "reserve-price",
  guarded: true,
  // A bid below the reserve counts against its set, so a smaller set may now win.
  plan: feasibleSets,
  allocate: (money, { plan, bids, ids }) => money.bestOf(plan, lessReserve(money, bids), ids),
  pay(money, { plan, bids }, go, payer) {
    const others = lessReserve(money, money.silence(bids, payer));
    return money.subtract(money.bestWorth(plan, others), money.worth(go, others));
  },
};

export default reservePrice;
