import { decideIn } from "../../kernel/decide.js";
import { shareRevenue, sum } from "../../kernel/index.js";
import type { Arithmetic, Auction, Books, Group, Mechanism, Outcome, Scalars } from "../../kernel/index.js";
import { rulesOf, type Rules } from "../contract/rules.js";

/** A step's books just before one ring's revenue is shared. */
export interface Takings<N = number> {
  readonly books: Books<N>;
  readonly revenue: N;
  /** How many of the fleet get no share of it. */
  readonly excluded: N;
}

/** Everything that a claim may vary: numbers when it is sampled, symbols when it is proved. */
export interface Trial<N = number> {
  /** The bids are the robots' true values. */
  readonly auction: Auction<N>;
  /** The bidders of the one agent that the claim follows. */
  readonly agent: Group;
  /** What else each of them might bid. */
  readonly lies: readonly N[];
  /** What standing still is worth to the agent. */
  readonly standing: N;
  /** Another order in which the bidders might be listed. */
  readonly order: readonly number[];
  readonly takings: Takings<N>;
}

/** An auction's result as one agent sees it. */
export interface AgentResult<N, B> {
  /** Which of its robots move. */
  readonly go: readonly B[];
  readonly pays: N;
  readonly rebate: N;
  /** What all agents pay together. */
  readonly revenue: N;
}

/** One agent against fixed rivals. It says nothing of how many they are. */
export interface AgentScene<N, B> {
  readonly money: Arithmetic<N, B>;
  readonly values: readonly N[];
  readonly lies: readonly N[];
  readonly standing: N;
  /** The auction, with the agent's robots bidding `bids`. */
  readonly run: (bids: readonly N[]) => AgentResult<N, B>;
}

/** A whole auction. */
export interface RingScene<N, B> {
  readonly money: Arithmetic<N, B>;
  readonly bids: readonly N[];
  readonly outcome: Outcome<N, B>;
  /** The outcome that a robot computes which heard the bids in another order, put back in this one. */
  readonly reordered: () => Outcome<N, B>;
  readonly rules: () => Rules;
}

/** The auction with the agent's robots bidding `bids`. */
export const rebid = <N>({ auction, agent }: Trial<N>, bids: readonly N[]): Auction<N> => ({
  ...auction,
  bidders: auction.bidders.map((it, i) => (agent.includes(i) ? { ...it, bid: bids[agent.indexOf(i)] } : it)),
});

export const reorder = <N>({ auction, order }: Trial<N>): Auction<N> => ({
  ...auction,
  bidders: order.map((i) => auction.bidders[i]),
});

/** What a robot that bids at the ring is credited. */
export function bidderRebate<N, B>(money: Scalars<N, B>, { books, revenue, excluded }: Takings<N>): N {
  const { everyone, forgone } = shareRevenue(money, books, revenue, excluded);
  return money.subtract(everyone, forgone);
}

export function agentScene<N, B>(
  money: Arithmetic<N, B>,
  mechanism: Mechanism,
  trial: Trial<N>,
): AgentScene<N, B> {
  const own = <T>(list: readonly T[]): T[] => trial.agent.map((i) => list[i]);
  return {
    money,
    values: own(trial.auction.bidders).map(({ bid }) => bid),
    lies: trial.lies,
    standing: trial.standing,
    run(bids) {
      const { go, pay } = decideIn(money, mechanism, rebid(trial, bids));
      const revenue = sum(money, pay);
      const rebate = bidderRebate(money, { ...trial.takings, revenue });
      return { go: own(go), pays: sum(money, own(pay)), rebate, revenue };
    },
  };
}

export function ringScene<N, B>(
  money: Arithmetic<N, B>,
  mechanism: Mechanism,
  trial: Trial<N>,
  rules: () => Rules = () => rulesOf(trial.auction),
): RingScene<N, B> {
  return {
    money,
    bids: trial.auction.bidders.map(({ bid }) => bid),
    outcome: decideIn(money, mechanism, trial.auction),
    reordered() {
      const { go, pay } = decideIn(money, mechanism, reorder(trial));
      const places = trial.order.map((_, i) => trial.order.indexOf(i));
      return { go: places.map((k) => go[k]), pay: places.map((k) => pay[k]) };
    },
    rules,
  };
}
