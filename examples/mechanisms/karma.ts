import { mapBidders, sparcas, type Arithmetic, type Group, type Mechanism } from "sparcas/kernel";

const MOST = 1_000_000_000;

const lesser = <N, B>(money: Arithmetic<N, B>, a: N, b: N): N => money.choose(money.atLeast(a, b), b, a);

/** A robot can offer no more karma than it has. */
const offers = <N, B>(money: Arithmetic<N, B>, bids: readonly N[], balances: readonly N[]): readonly N[] =>
  mapBidders(money, [bids, balances], (bid, balance) => lesser(money, bid, balance));

/** VCG in a currency that cannot be bought. What the movers pay is shared among the robots that had to stand. */
const karma: Mechanism<readonly Group[], { karma: "bidder" }> = {
  ...sparcas,
  name: "karma",
  inputs: { karma: { of: "bidder", min: 0, max: MOST, value: 200_000 } },
  allocate: (money, { plan, bids, ids, inputs }) =>
    money.bestOf(plan, offers(money, bids, inputs.karma), ids),
  pay: (money, { plan, bids, ids, inputs }, go, payer) =>
    sparcas.pay(money, { plan, bids: offers(money, bids, inputs.karma), ids }, go, payer),
  next(money, { inputs }, { go, pay }) {
    const [everyone, standing] = [go.map(() => money.truth(true)), go.map((moves) => money.not(moves))];
    const ones = go.map(() => money.whole(1));
    const share = money.divide(money.worth(everyone, pay), money.worth(standing, ones));
    const balances = mapBidders(money, [inputs.karma, go, pay], (balance, moves, paid) => {
      // An owner's whole payment is listed on one robot, which may have less.
      const left = money.subtract(balance, lesser(money, paid, balance));
      return lesser(money, money.add(left, money.choose(moves, money.zero, share)), money.whole(MOST));
    });
    return { karma: balances };
  },
};

export default karma;
