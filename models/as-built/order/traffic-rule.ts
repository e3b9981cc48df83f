import { MAX_BID } from "../../../kernel/auction.js";
import { rightOfWayRules, type RightOfWayRule } from "../../../kernel/right-of-way.js";
import { requireWhole } from "../../io/input-error.js";
import { CLASS_WEIGHTS } from "../../simulation/jobs.js";

/**
 * How right of way is given. Two are baselines: under `route-lock` a route keeps off all that lies ahead of any other
 * robot, and under `none` each robot takes its shortest way whenever the next place is free.
 */
export type TrafficRule = "auction" | "trade" | "fewest-steps" | "first-come" | "route-lock" | "none";

export const TRAFFIC_RULES: readonly TrafficRule[] = [
  "auction",
  "trade",
  "fewest-steps",
  "first-come",
  "route-lock",
  "none",
];

/** Those that keep a passing order. */
export type OrderRule = Exclude<TrafficRule, "none">;

/** What a yielder is paid for a step under `trade`, unless the site says otherwise. */
export const DEFAULT_PRICE = CLASS_WEIGHTS.regular;

export const requirePrice = (price: number): void => requireWhole("price", price, 0, MAX_BID);

/** The kernel's rule of that name, or the user's own. A way of giving right of way that reads no weight has none. */
export const ruleOf = (traffic: string | RightOfWayRule): RightOfWayRule | undefined =>
  typeof traffic === "string" ? rightOfWayRules.find(({ name }) => name === traffic) : traffic;
