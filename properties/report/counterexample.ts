import type { Auction, Books, Contest, Outcome, Settlement } from "../../kernel/index.js";
import type { Breakdown, Job, Network, Wait } from "../../models/index.js";
import type { NamedFloor } from "../../models/io/order-lines.js";

/** A step's books just before one ring's revenue is shared. */
export interface Takings<N = number> {
  readonly books: Books<N>;
  readonly revenue: N;
  /** How many of the fleet get no share of it. */
  readonly excluded: N;
}

/**
 * A robot on the road. Only a head's plan is ever read, so a plan is chosen when it first matters: `next` is
 * the lane it takes next, and `goal` the cell of this lane where it ends.
 */
export interface Placed {
  readonly cell: number;
  readonly lane: number;
  readonly next?: number;
  readonly goal?: number;
}

/** An auction and its outcome, in the format of `sparcas decide`. */
export interface Replay {
  readonly auction: Auction;
  readonly outcome: Outcome;
  /** For a case of two steps, the second. */
  readonly next?: Replay;
}

/** A contest for right of way and its settlement, in the format of `sparcas decide`. */
export interface SettledContest {
  readonly contest: Contest;
  readonly settlement: Settlement;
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
  /** For a user's claim about these robots, what it was given, in their order. It need not run an auction on each. */
  readonly values?: readonly number[];
  readonly lies?: readonly number[];
  readonly standing?: number;
  /** The same auction with a lie, or listed in another order. */
  readonly alternative?: Replay;
  /** How the alternative differs, as a heading, unless it is by a lie. */
  readonly change?: string;
  /** For a claim that runs more than two auctions, the others. */
  readonly further?: readonly Replay[];
  /** For a claim about money alone, the books that do not add up. */
  readonly takings?: Takings;
  /** For a claim about right of way, the contest, and then the same with any lie. `robots` counts its robots from 1. */
  readonly contests?: readonly SettledContest[];
  /** For a claim about a network, the run that fails. */
  readonly run?: FailedRun;
  /** For a claim about sites as built, the floor and what happens on it, a sentence for each event. */
  readonly order?: NamedFloor & { readonly events: readonly string[] };
  /** For one found by exploration, the states from empty roads to the bad one. */
  readonly exploration?: { readonly network: Network; readonly path: readonly (readonly Placed[])[] };
}
