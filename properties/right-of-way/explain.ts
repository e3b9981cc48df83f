// Replays a failing trial on integers, and says what went wrong in it. Robots and options are counted from 1.
import { decideContest, type RightOfWayRule } from "../../kernel/index.js";
import type { Whole } from "../auction/exact.js";
import type { Counterexample, SettledContest } from "../report/counterexample.js";
import { balanced, efficient, gainOfOwner, noDeficit, payoffOfOwner, voluntary, worthOf } from "./claims.js";
import type { RuleClaim } from "./claims.js";
import { sceneOf, withWeights, type RuleTrial } from "./trial.js";

export function counterexampleOf(claim: RuleClaim, rule: RightOfWayRule, trial: RuleTrial): Counterexample {
  const scene = sceneOf(rule, trial);
  const { money, options, weights, owns, lies, run } = scene;
  const settled = (told: readonly Whole[]): SettledContest => {
    const contest = withWeights(trial.contest, told);
    return { contest, settlement: decideContest(contest, rule) };
  };
  const robots = owns.flatMap((isOwn, robot) => (isOwn ? robot + 1 : []));
  const who = robots.length > 1 ? `The owner of robots ${robots.join(", ")}` : `Robot ${robots[0]}`;
  const honest = run(weights);
  const contests = [settled(weights)];

  if (claim === efficient) {
    const worths = options.map((option) => worthOf(money, option, weights));
    const best = worths.reduce<number>((found, worth, k) => (worth > worths[found] ? k : found), 0);
    const reached = honest.amount((taken) => worthOf(money, taken, weights));
    const better = best === 0 ? "the standing order" : `option ${best}`;
    return {
      contests,
      explanation: `The result is worth ${reached} to all together, and ${better} would be worth ${worths[best]}.`,
    };
  }
  if (claim === balanced)
    return {
      contests,
      explanation: `What the robots pay, less what they get, comes to ${honest.revenue()}.`,
    };
  if (claim === noDeficit)
    return {
      contests,
      robots,
      explanation: `${who} is charged ${honest.amount((_, { charged }) => charged)}.`,
    };
  if (claim === voluntary)
    return {
      contests,
      robots,
      explanation: `${who} ends with ${gainOfOwner(scene, honest)}, and would have 0 under the standing order.`,
    };

  const own = (list: readonly Whole[]): string => list.filter((_, robot) => owns[robot]).join(" and ");
  const lying = run(lies);
  const rebates =
    lying.rebate === honest.rebate
      ? ""
      : ` The lie takes each robot's rebate from ${honest.rebate} to ${lying.rebate}.`;
  return {
    contests: [...contests, settled(lies)],
    robots,
    explanation: `${who} ends with ${payoffOfOwner(scene, honest)} if it gives its true weight${robots.length > 1 ? "s" : ""} of ${own(weights)}, and with ${payoffOfOwner(scene, lying)} if it gives ${own(lies)}.${rebates}`,
  };
}
