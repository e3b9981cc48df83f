import { equal, implies } from "sparcas/kernel";
import type { Claim } from "sparcas/properties";

const fixedPrice: Claim = {
  name: "fixed-price",
  sentence: "A robot that moves pays the same, whichever winning bid it makes.",
  about: "robot",
  holds({ money, run, values, lies }) {
    const [first, second] = [run(values), run(lies)];
    return implies(money, money.and(first.go[0], second.go[0]), equal(money, first.pays, second.pays));
  },
};

const halfPrice: Claim = {
  name: "half-price",
  sentence: "A robot never pays more than half of its bid.",
  about: "robot",
  holds: ({ money, run, values }) => money.atLeast(values[0], money.times(money.whole(2), run(values).pays)),
};

export default [fixedPrice, halfPrice];
