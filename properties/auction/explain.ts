// Replays a failing trial on integers, and says what went wrong in it.
import { bookRevenue, decide, integers, startStep } from "../../kernel/index.js";
import type { Auction, Group, Mechanism, Outcome } from "../../kernel/index.js";
import { rulesOf } from "../contract/rules.js";
import type { Counterexample, Replay } from "../report/counterexample.js";
import { claims, payoff } from "./claims.js";
import { exact, shipped, type Whole } from "./exact.js";
import { requestedClaims } from "./requested-claims.js";
import { judge } from "./sample.js";
import {
  agentScene,
  bidderRebate,
  isAboutRing,
  reorder,
  ringScene,
  type Claim,
  type Trial,
} from "./scene.js";

const idsOf = ({ bidders }: Auction, group: Group): number[] =>
  group.map((i) => bidders[i].id).sort((a, b) => a - b);

const named = (ids: readonly number[]): string =>
  ids.length === 0 ? "nobody" : `robot${ids.length > 1 ? "s" : ""} ${ids.join(", ")}`;

const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

function aboutBooks({ takings }: Trial): string {
  const { books, revenue, excluded } = takings;
  const opened = startStep(integers, books.fleet, books.held);
  const after = bookRevenue(integers, books, revenue, excluded);
  const each = after.everyone - books.everyone;
  return (
    `In a fleet of ${books.fleet} with ${excluded} bidding, revenue of ${revenue} gives ${each} to each outsider, ` +
    `${after.remainder} more to one of them, ${each - after.forgone} to each bidder and holds ${after.held - books.held}; ` +
    `${books.held} held from earlier gives ${opened.everyone} to each robot and holds ${opened.held}.`
  );
}

function aboutMoves(name: string, mechanism: Mechanism, trial: Trial, { go }: Outcome): Counterexample {
  const { auction } = trial;
  const { isSafe, keepsSlotFree } = ringScene(integers, mechanism, trial);
  const movers = go.flatMap((moves, i) => (moves ? [i] : []));
  const robots = idsOf(auction, movers);
  if (name !== "collision-free" && !keepsSlotFree(go))
    return {
      robots,
      explanation: `Moving ${named(robots)} fills the ring. If all in it then circle, it is locked for good.`,
    };
  if (!isSafe(go))
    return {
      robots,
      explanation: `Moving ${named(robots)} breaks a bar, exceeds the room or ends in a collision.`,
    };
  const worth = (set: Group): number => set.reduce((total, i) => total + auction.bidders[i].bid, 0);
  const best = rulesOf(auction).feasible.reduce((a, b) => (worth(b) >= worth(a) ? b : a));
  const better = idsOf(auction, best);
  const explanation =
    name === "deadlock-free"
      ? `Nobody moves, though ${named(better)} could.`
      : `Moving ${named(robots)} is worth ${worth(movers)}; moving ${named(better)} would be worth ${worth(best)}.`;
  return { robots: better, explanation };
}

function aboutAgent(name: string, mechanism: Mechanism, trial: Trial): Counterexample {
  const { auction, agent } = trial;
  const robots = idsOf(auction, agent);
  const { run, runApart, runWithFalseExit, values, lies, standing } = agentScene<Whole, boolean>(
    exact,
    shipped(mechanism),
    trial,
  );
  const who = robots.length > 1 ? `The owner of ${named(robots)}` : `Robot ${robots[0]}`;
  const byId = (amounts: readonly Whole[]): string =>
    robots.map((id) => amounts[agent.findIndex((i) => auction.bidders[i].id === id)]).join(" and ");
  const ends = (how: typeof run, bids: readonly Whole[], base: Whole = 0): Whole =>
    exact.add(base, payoff(exact, how(bids), values));
  const itsValues = `its value${robots.length > 1 ? "s" : ""} of ${byId(values)}`;
  const raised = { robots, change: "With the higher bid" };
  const said = (explanation: string): Counterexample => ({ robots, explanation });
  const { go, pays, revenue } = run(values);
  const gain = exact.worth(go, values);
  switch (name) {
    case "non-negative-surplus":
      return { explanation: `The payments add up to ${revenue}.` };
    case "no-negative-payment":
      return said(`${who} is charged ${pays}.`);
    case "individually-rational":
      return said(`${who} pays ${pays} and gains ${gain === 0 ? "nothing" : `only ${gain}`}.`);
    case "monotone":
      return {
        ...raised,
        explanation: `${who} moves if it bids ${values[0]}, and stands if it bids ${lies[0]}.`,
      };
    case "revenue-monotone":
      return {
        ...raised,
        explanation: `The payments add up to ${revenue} if ${named(robots)} bids ${values[0]}, and to ${run(lies).revenue} if it bids ${lies[0]}.`,
      };
    case "collusion-proof":
      return said(
        robots.length > 1
          ? `${capital(named(robots))} together end with ${ends(runApart, values)} if they bid their values of ${byId(values)}, and with ${ends(runApart, lies)} if they bid ${byId(lies)}.`
          : `${who} needs no partner: it ends with ${ends(run, values)} if it bids ${itsValues}, and with ${ends(run, lies)} if it bids ${byId(lies)}.`,
      );
    case "false-name-proof":
      return said(
        `${who} ends with ${ends(run, values)} if it bids ${itsValues} as one owner, and with ${ends(runApart, lies)} if it bids ${byId(lies)} under a name for each robot.`,
      );
    case "exit-truthful":
      return said(
        `${who} ends with ${ends(run, values)} if it names its true exit and bids ${itsValues}, and with ${ends(runWithFalseExit, lies)} if it names exit ${trial.falseExit} and bids ${byId(lies)}.`,
      );
    case "standing-value":
      return said(
        `${who} ends with ${ends(run, values, standing)} if it bids ${itsValues} (${exact.add(standing, values[0])} for moving, ${standing} for standing), and with ${ends(run, lies, standing)} if it bids ${byId(lies)}.`,
      );
    default: {
      const [before, after] = [run(values).rebate, run(lies).rebate];
      const rebates =
        before === after ? "" : ` The lie takes each robot's rebate from ${before} to ${after}.`;
      return said(
        `${who} ends with ${ends(run, values)} if it bids ${itsValues}, and with ${ends(run, lies)} if it bids ${byId(lies)}.${rebates}`,
      );
    }
  }
}

const MOST_COMPARISONS = 6;

/** Nothing is known of what a user's claim means, so this gives its inputs and the comparisons that it makes. */
function aboutUsersClaim(
  claim: Claim & { readonly readsRivals?: () => boolean },
  mechanism: Mechanism,
  trial: Trial,
): Counterexample {
  const compared = new Set<string>();
  const noting = {
    ...exact,
    atLeast(a: Whole, b: Whole): boolean {
      compared.add(a < b ? `${a} < ${b}` : `${a} >= ${b}`);
      return exact.atLeast(a, b);
    },
  };
  // The scene computes in `exact` itself, so that only the claim's own comparisons are noted.
  const holds = (first: object, takings: unknown): unknown =>
    (claim.holds as (...args: unknown[]) => unknown)(
      "money" in first ? { ...first, money: noting } : noting,
      takings,
    );
  judge({ ...claim, holds } as Claim, mechanism, trial);
  const comparisons =
    compared.size === 0 || compared.size > MOST_COMPARISONS
      ? ""
      : ` It finds ${[...compared].join(" and ")}.`;
  if (claim.about === "books")
    return { explanation: `${aboutBooks(trial)} The claim is false there.${comparisons}` };
  if (isAboutRing(claim)) return { explanation: `The claim is false of this auction.${comparisons}` };
  const { auction, agent, lies, standing } = trial;
  const values = agent.map((i) => auction.bidders[i].bid);
  const rebate = bidderRebate(integers, trial.takings);
  const credit = rebate === 0 ? "" : `, when other rings credit each robot ${rebate}`;
  const others = auction.bidders.filter((_, i) => !agent.includes(i)).map(({ bid }) => bid);
  const rivals = claim.readsRivals?.() ? `, rivals [${others.join(", ")}]` : "";
  const inputs = `values [${values.join(", ")}], lies [${lies.join(", ")}]${rivals} and standing ${standing}${credit}`;
  const ids = agent.map((i) => auction.bidders[i].id);
  return {
    robots: ids,
    values,
    lies,
    standing,
    change: "As the claim also runs it",
    explanation: `The claim is false for ${named(ids)}, with ${inputs}.${comparisons}`,
  };
}

export function counterexampleOf(claim: Claim, mechanism: Mechanism, trial: Trial): Counterexample {
  const isOurs = claims.includes(claim) || requestedClaims.includes(claim);
  const usersPart = isOurs ? undefined : aboutUsersClaim(claim, mechanism, trial);
  if (claim.about === "books")
    return { takings: trial.takings, ...(usersPart ?? { explanation: aboutBooks(trial) }) };

  const held = new Map<string, Auction>();
  judge(claim, mechanism, trial, {
    onRun: (auction) => void held.set(JSON.stringify(auction), auction as Auction),
  });
  const auctions =
    held.size > 0
      ? [...held.values()]
      : claim.about === "order"
        ? [trial.auction, reorder(trial)]
        : [trial.auction];
  const [replay, alternative, ...further] = auctions.map((auction): Replay => ({
    auction,
    // No claim reads `next`, which need not stay in range at every value that a claim is checked for.
    outcome: decide(auction, mechanism.next ? { ...mechanism, next: undefined } : mechanism),
  }));
  const shown = {
    ...replay,
    ...(auctions.length > 1 && { alternative }),
    ...(further.length > 0 && { further }),
  };
  if (claim.about === "order") {
    const listed = ({ bidders }: Auction): string => bidders.map(({ id }) => id).join(", ");
    const explanation = `The outcome changes when the bids arrive in the order ${listed(auctions[1])} instead of ${listed(auctions[0])}.`;
    return { ...shown, change: "In another order", explanation, ...usersPart };
  }
  if (usersPart) return { ...shown, ...usersPart };
  return {
    ...shown,
    ...(isAboutRing(claim)
      ? aboutMoves(claim.name, mechanism, trial, replay.outcome)
      : aboutAgent(claim.name, mechanism, trial)),
  };
}
