import { sparcas, type Group, type Mechanism } from "sparcas/kernel";

/** The same robots move, but each pays its own bid. */
const firstPrice: Mechanism<readonly Group[]> = {
  ...sparcas,
  name: "first-price",
  pay: (money, { bids }, go, payer) =>
    money.subtract(money.worth(go, bids), money.worth(go, money.silence(bids, payer))),
};

export default firstPrice;
