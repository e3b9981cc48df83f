// Claims that sparcas does not make. They are checked on request, and most of them are refuted.
import { above, implies } from "../../kernel/index.js";
import { payoff } from "./claims.js";
import type { AgentClaim, Claim } from "./scene.js";

export const noNegativePayment: AgentClaim = {
  name: "no-negative-payment",
  sentence: "No robot or owner is ever charged less than zero.",
  about: "owner",
  holds: ({ money, run, values }) => money.atLeast(run(values).pays, money.zero),
};

const monotone: Claim = {
  name: "monotone",
  sentence: "A robot that moves still moves if it raises its bid.",
  about: "robot",
  holds: ({ money, run, values, lies }) =>
    implies(money, money.and(run(values).go[0], above(money, lies[0], values[0])), run(lies).go[0]),
};

const revenueMonotone: Claim = {
  name: "revenue-monotone",
  sentence: "The payments of an auction add up to no less if one robot raises its bid.",
  about: "robot",
  holds({ money, run, values, lies }) {
    const [before, after] = [run(values).revenue, run(lies).revenue];
    return implies(money, above(money, lies[0], values[0]), money.atLeast(after, before));
  },
};

const collusionProof: Claim = {
  name: "collusion-proof",
  sentence: "No robots of different owners gain in total by changing their bids together.",
  about: "owner",
  holds: ({ money, runApart, values, lies }) =>
    money.atLeast(payoff(money, runApart(values), values), payoff(money, runApart(lies), values)),
};

const falseNameProof: Claim = {
  name: "false-name-proof",
  sentence: "No owner gains by posing as a separate owner for each of its robots, whatever they then bid.",
  about: "owner",
  holds: ({ money, run, runApart, values, lies }) =>
    money.atLeast(payoff(money, run(values), values), payoff(money, runApart(lies), values)),
};

const exitTruthful: Claim = {
  name: "exit-truthful",
  sentence: "No entering robot gains by naming a false exit, whatever it then bids.",
  about: "exit",
  holds: ({ money, run, runWithFalseExit, values, lies }) =>
    money.atLeast(payoff(money, run(values), values), payoff(money, runWithFalseExit(lies), values)),
};

/** The claims about one auction that are checked only when they are named. */
export const requestedClaims: readonly Claim[] = [
  noNegativePayment,
  monotone,
  revenueMonotone,
  collusionProof,
  falseNameProof,
  exitTruthful,
];
