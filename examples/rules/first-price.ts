import { auctionRule, type RightOfWayRule } from "sparcas/kernel";

/** The best option is taken, and the newcomer pays what it said that this is worth. */
const firstPrice: RightOfWayRule = {
  ...auctionRule,
  name: "first-price",
  charge: (money, { weights }, { saves }, payer) =>
    money.choose(payer[0], money.times(weights[0], saves), money.zero),
};

export default firstPrice;
