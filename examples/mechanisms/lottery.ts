import { sparcas, type Group, type Mechanism } from "sparcas/kernel";

/** A tie goes to the highest coin, and not to the highest id. Each robot gets a new coin at each auction. */
const lottery: Mechanism<readonly Group[], { coin: "bidder" }> = {
  ...sparcas,
  name: "lottery",
  inputs: { coin: { of: "bidder", min: 0, max: 999, value: "random" } },
  allocate: (money, { plan, bids, inputs }) => money.bestOf(plan, bids, inputs.coin),
};

export default lottery;
