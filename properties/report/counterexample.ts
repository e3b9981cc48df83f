import { decide, integers, openBooks, shareRevenue, sum } from "../../kernel/index.js";
import type { Auction, Group, Mechanism, Outcome } from "../../kernel/index.js";
import type { Breakdown, Job, Network, Wait } from "../../models/index.js";
import type { Placed } from "../network/explore.js";
import { isAboutAgent, type Claim } from "../auction/claims.js";
import { rulesOf } from "../contract/rules.js";
import { agentScene, rebid, reorder, type Takings, type Trial } from "../auction/scene.js";

/** An auction and its outcome, in the format of `sparcas decide`. */
export interface Replay {
  readonly auction: Auction;
  readonly outcome: Outcome;
  /** For a case of two steps, the second. */
  readonly next?: Replay;
}

/** A run that ends in a gridlock or a collision. */
export interface FailedRun {
  /** The width of the paper's workspace, if the search chose that. */
  readonly grid?: number;
  /** A random network, if it chose one. With neither, it is the network that was asked about. */
  readonly network?: Network;
  readonly jobs: readonly Job[];
  /** The same jobs as CSV, for `sparcas simulate --jobs`. */
  readonly jobsFile: string;
  readonly breakdowns?: readonly Breakdown[];
  /** `false` if metering must be switched off to replay it. */
  readonly metering?: boolean;
  readonly waiting?: readonly Wait[];
}

/** A case in which a claim fails. Every number in it was computed again on integers. */
export interface Counterexample extends Partial<Replay> {
  /** What goes wrong, in a sentence. */
  readonly explanation: string;
  /** The ids of the robots that it is about. */
  readonly robots?: readonly number[];
  /** The same auction with a lie, or listed in another order. */
  readonly alternative?: Replay;
  /** For a claim about money alone, the books that do not add up. */
  readonly takings?: Takings;
  /** For a claim about a network, the run that fails. */
  readonly run?: FailedRun;
  /** For one found by exploration, the states from empty roads to the bad one. */
  readonly exploration?: { readonly network: Network; readonly path: readonly (readonly Placed[])[] };
}

const idsOf = ({ bidders }: Auction, group: Group): number[] =>
  group.map((i) => bidders[i].id).sort((a, b) => a - b);

const named = (ids: readonly number[]): string =>
  ids.length === 0 ? "nobody" : `robot${ids.length > 1 ? "s" : ""} ${ids.join(", ")}`;

function aboutBooks({ takings }: Trial): Counterexample {
  const { books, revenue, excluded } = takings;
  const opened = openBooks(integers, books.fleet, books.held);
  const after = shareRevenue(integers, books, revenue, excluded);
  const each = after.everyone - books.everyone;
  return {
    takings,
    explanation:
      `In a fleet of ${books.fleet} with ${excluded} bidding, revenue of ${revenue} gives ${each} to each outsider, ` +
      `${each - after.forgone} to each bidder and holds ${after.held - books.held}; ` +
      `${books.held} held from earlier gives ${opened.everyone} to each robot and holds ${opened.held}.`,
  };
}

function aboutMoves(claim: Claim, auction: Auction, { go }: Outcome): Counterexample {
  const { safe, feasible } = rulesOf(auction);
  const movers = go.flatMap((moves, i) => (moves ? [i] : []));
  const robots = idsOf(auction, movers);
  const has = (sets: readonly Group[]): boolean => sets.some((set) => set.join() === movers.join());
  if (!has(safe))
    return {
      robots,
      explanation: `Moving ${named(robots)} breaks a bar, exceeds the room or ends in a collision.`,
    };
  if (!has(feasible))
    return {
      robots,
      explanation: `Moving ${named(robots)} fills the ring. If all in it then circle, it is locked for good.`,
    };
  const worth = (set: Group): number => set.reduce((total, i) => total + auction.bidders[i].bid, 0);
  const best = feasible.reduce((a, b) => (worth(b) >= worth(a) ? b : a));
  const better = idsOf(auction, best);
  const explanation =
    claim.name === "deadlock-free"
      ? `Nobody moves, though ${named(better)} could.`
      : `Moving ${named(robots)} is worth ${worth(movers)}; moving ${named(better)} would be worth ${worth(best)}.`;
  return { robots: better, explanation };
}

function aboutAgent(claim: Claim, mechanism: Mechanism, trial: Trial, { pay }: Outcome): Counterexample {
  const robots = idsOf(trial.auction, trial.agent);
  const { run, values, lies } = agentScene(integers, mechanism, trial);
  if (claim.name === "non-negative-surplus")
    return { explanation: `The payments add up to ${sum(integers, pay)}.` };
  if (claim.name === "individually-rational") {
    const { go, pays } = run(values);
    const gain = integers.worth(go, values);
    return {
      robots,
      explanation: `Robot ${robots[0]} pays ${pays} and gains ${gain === 0 ? "nothing" : `only ${gain}`}.`,
    };
  }
  const standing = claim.name === "standing-value" ? trial.standing : 0;
  const payoff = (bids: readonly number[]): number => {
    const { go, pays, rebate } = run(bids);
    return standing + integers.worth(go, values) - pays + rebate;
  };
  const auction = rebid(trial, lies);
  const who = robots.length > 1 ? `The owner of ${named(robots)}` : `Robot ${robots[0]}`;
  const byId = (amounts: readonly number[]): string =>
    robots.map((id) => amounts[trial.agent.findIndex((i) => auction.bidders[i].id === id)]).join(" and ");
  const worth =
    claim.name === "standing-value" ? ` (${standing + values[0]} for moving, ${standing} for standing)` : "";
  return {
    robots,
    alternative: { auction, outcome: decide(auction, mechanism) },
    explanation: `${who} ends with ${payoff(values)} if it bids its value${robots.length > 1 ? "s" : ""} of ${byId(values)}${worth}, and with ${payoff(lies)} if it bids ${byId(lies)}.`,
  };
}

/** Replays a failing trial and says what went wrong in it. */
export function counterexampleOf(claim: Claim, mechanism: Mechanism, trial: Trial): Counterexample {
  if (claim.about === "books") return aboutBooks(trial);
  const { auction } = trial;
  const replay = { auction, outcome: decide(auction, mechanism) };
  if (claim.about === "moves") return { ...replay, ...aboutMoves(claim, auction, replay.outcome) };
  if (isAboutAgent(claim)) return { ...replay, ...aboutAgent(claim, mechanism, trial, replay.outcome) };
  const other = reorder(trial);
  const listed = ({ bidders }: Auction): string => bidders.map(({ id }) => id).join(", ");
  return {
    ...replay,
    alternative: { auction: other, outcome: decide(other, mechanism) },
    explanation: `The outcome changes when the bids arrive in the order ${listed(other)} instead of ${listed(auction)}.`,
  };
}
