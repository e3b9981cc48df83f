import { gainOf, type RightOfWayRule, type Scalars } from "sparcas/kernel";

/** What the site counts for each step that a yielder loses, on top of its weight. */
const RESERVE = 10_000;

const raised = <N, B>(money: Scalars<N, B>, weights: readonly N[]): N[] =>
  weights.map((weight, robot) => (robot === 0 ? weight : money.add(weight, money.whole(RESERVE))));

/** VCG with a reserve, so that the order changes only for a clear gain. It is truthful, and not efficient. */
const reserve: RightOfWayRule = {
  name: "reserve",
  score: (money, { weights }, option) => gainOf(money, option, raised(money, weights)),
  charge(money, { weights, bestGain }, taken, payer) {
    const others = weights.map((weight, robot) => money.choose(payer[robot], money.zero, weight));
    return money.subtract(bestGain(raised(money, others)), gainOf(money, taken, raised(money, others)));
  },
};

export default reserve;
