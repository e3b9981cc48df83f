import { MAX_BID, sparcas, sum, type Arithmetic, type Group, type Mechanism } from "sparcas/kernel";

/** What VCG collects if each bidder is an agent by itself. */
function revenue<N, B>(money: Arithmetic<N, B>, sets: readonly Group[], bids: readonly N[]): N {
  const without = bids.map((_, i) => money.bestWorth(sets, money.silence(bids, [i])));
  const repeated = money.times(money.whole(bids.length - 1), money.bestWorth(sets, bids));
  return money.subtract(sum(money, without), repeated);
}

/**
 * VCG with the redistribution of Bailey (1997) and Cavallo (2006). Each of the n bidders gets back one n-th of
 * the revenue that is certain whatever it bids. An owner of several bidders gets nothing back.
 */
const baileyCavallo: Mechanism<readonly Group[]> = {
  ...sparcas,
  name: "bailey-cavallo",
  pay(money, bidding, go, payer) {
    const { plan, bids } = bidding;
    const price = sparcas.pay(money, bidding, go, payer);
    if (payer.length > 1) return price;
    // Revenue rises with a losing bid and falls with a winning one, so it is least at one end of the range.
    const [low, high] = [0, MAX_BID].map((bid) =>
      revenue(money, plan, bids.with(payer[0], money.whole(bid))),
    );
    const certain = money.choose(money.atLeast(low, high), high, low);
    return money.subtract(price, money.divide(certain, money.whole(bids.length)));
  },
};

export default baileyCavallo;
