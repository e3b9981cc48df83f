import { sum } from "sparcas/kernel";
import type { Claim } from "sparcas/properties";

const withinRivals: Claim = {
  name: "within-rivals",
  sentence: "No robot pays more than all of its rivals bid together.",
  about: "robot",
  holds: ({ money, run, values, rivals }) => money.atLeast(sum(money, rivals), run(values).pays),
};

export default withinRivals;
