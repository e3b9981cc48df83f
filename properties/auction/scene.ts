// What a claim is, and what it is shown of an auction.
import { decideIn } from "../../kernel/decide.js";
import { all, bookRevenue, startStep, sum } from "../../kernel/index.js";
import type { Arithmetic, Auction, Bidder, Group, Mechanism, Outcome, Scalars } from "../../kernel/index.js";
import { indicesOf, moversOf } from "../contract/lists.js";
import { isSafe, keepsSlotFree, layOut, placeIndex } from "../contract/movement.js";
import { isUnhindered, rulesOf, type Rules } from "../contract/rules.js";
import type { Takings } from "../report/counterexample.js";

/** A statement that is checked on integers and proved on symbols. `about` says what it may look at. */
export type Claim = { readonly name: string; readonly sentence: string } & (
  | { readonly about: "robot" | "owner"; holds<N, B>(scene: AgentScene<N, B>): B }
  | { readonly about: "exit"; holds<N, B>(scene: ExitScene<N, B>): B }
  | { readonly about: "moves" | "order"; holds<N, B>(scene: RingScene<N, B>): B }
  | { readonly about: "books"; holds<N, B>(money: Scalars<N, B>, takings: Takings<N>): B }
);

export type AgentClaim = Extract<Claim, { about: "robot" | "owner" }>;
export type RingClaim = Extract<Claim, { about: "moves" | "order" }>;

export const isAboutAgent = (claim: Claim): claim is AgentClaim =>
  claim.about === "robot" || claim.about === "owner";
export const isAboutRing = (claim: Claim): claim is RingClaim =>
  claim.about === "moves" || claim.about === "order";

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
  /** Another exit that the agent's robot might name. */
  readonly falseExit?: number;
}

/** An auction's result as one agent sees it. */
export interface AgentResult<N, B> {
  /** Which of its robots move. */
  readonly go: readonly B[];
  readonly pays: N;
  /** What each of its robots is credited, then or later. */
  readonly rebate: N;
  /** What all agents pay together. */
  readonly revenue: N;
}

/** One agent against fixed rivals. Only `rivals` tells how many they are. */
export interface AgentScene<N, B> {
  readonly money: Arithmetic<N, B>;
  readonly values: readonly N[];
  readonly lies: readonly N[];
  readonly standing: N;
  /** The ids of the agent's robots. */
  readonly ids: readonly N[];
  /** The bids of all other bidders, by position. There may be none. A claim that reads them is proved shape by shape. */
  readonly rivals: readonly N[];
  /** The auction, with the agent's robots bidding `bids`. A case in which one is no valid bid is left out. */
  readonly run: (bids: readonly N[]) => AgentResult<N, B>;
  /** The same, with each of those robots as an owner by itself. `pays` is what they pay together. */
  readonly runApart: (bids: readonly N[]) => AgentResult<N, B>;
}

/** One robot that may also lie about where it will leave the ring. */
export interface ExitScene<N, B> extends AgentScene<N, B> {
  readonly runWithFalseExit: (bids: readonly N[]) => AgentResult<N, B>;
}

/** A whole auction. */
export interface RingScene<N, B> {
  readonly money: Arithmetic<N, B>;
  readonly bids: readonly N[];
  readonly ids: readonly N[];
  readonly outcome: Outcome<N, B>;
  /** The outcome that a robot computes which heard the bids in another order, put back in this one. */
  readonly reordered: () => Outcome<N, B>;
  readonly rules: () => Rules;
  /** Whether these robots can move one at a time, each onto an empty slot, none barred or beyond room. */
  readonly isSafe: (go: readonly B[]) => B;
  /** Whether some slot is empty after these robots have moved. */
  readonly keepsSlotFree: (go: readonly B[]) => B;
  /** Whether `test` holds for each set that is safe and keeps a slot free. */
  readonly everyFeasible: (test: (go: readonly B[]) => B) => B;
  /** Whether there are robots, and no bar or lack of room holds any back. */
  readonly isUnhindered: B;
}

/** Whoever evaluates a claim is told what it asks for. */
export interface Observer<N> {
  /** Before each auction that an agent's claim runs. */
  readonly onRun?: (auction: Auction<N>, bids: readonly N[]) => void;
  /** When it reads what others pay, which depends on who owns them. */
  readonly onRivals?: () => void;
  readonly rules?: () => Rules;
}

export const reorder = <N>({ auction, order }: Trial<N>): Auction<N> => ({
  ...auction,
  bidders: order.map((i) => auction.bidders[i]),
});

/**
 * What a robot of an owner that bids is credited at this step, and when the next one starts. No later credit reads
 * what this auction has left in the books, as the kernel's contract shows.
 */
export function bidderRebate<N, B>(money: Scalars<N, B>, { books, revenue, excluded }: Takings<N>): N {
  const { fleet, everyone, forgone, held } = bookRevenue(money, books, revenue, excluded);
  return money.add(money.subtract(everyone, forgone), startStep(money, fleet, held).everyone);
}

export function agentScene<N, B>(
  money: Arithmetic<N, B>,
  mechanism: Mechanism,
  { auction, agent, lies, standing, takings, falseExit }: Trial<N>,
  observer: Observer<N> = {},
): ExitScene<N, B> {
  const own = <T>(list: readonly T[]): T[] => agent.map((i) => list[i]);
  const runAs =
    (change: (bidder: Bidder<N>) => Bidder<N>) =>
    (bids: readonly N[]): AgentResult<N, B> => {
      const bidders = auction.bidders.map((it, i) =>
        agent.includes(i) ? change({ ...it, bid: bids[agent.indexOf(i)] }) : it,
      );
      observer.onRun?.({ ...auction, bidders }, bids);
      const { go, pay } = decideIn(money, mechanism, { ...auction, bidders });
      const revenue = sum(money, pay);
      return {
        go: own(go),
        pays: sum(money, own(pay)),
        rebate: bidderRebate(money, { ...takings, revenue }),
        get revenue() {
          observer.onRivals?.();
          return revenue;
        },
      };
    };
  const unowned = (bidder: Bidder<N>): Bidder<N> =>
    Object.fromEntries(Object.entries(bidder).filter(([key]) => key !== "owner")) as unknown as Bidder<N>;
  return {
    money,
    values: own(auction.bidders).map(({ bid }) => bid),
    lies,
    standing,
    ids: own(auction.bidders).map(({ id }) => id),
    rivals: auction.bidders.filter((_, i) => !agent.includes(i)).map(({ bid }) => bid),
    run: runAs((bidder) => bidder),
    runApart: runAs(unowned),
    runWithFalseExit: runAs((it) =>
      it.move === "enter" && falseExit !== undefined ? { ...it, exit: falseExit } : it,
    ),
  };
}

export function ringScene<N, B>(
  money: Arithmetic<N, B>,
  mechanism: Mechanism,
  trial: Trial<N>,
  observer: Observer<N> = {},
): RingScene<N, B> {
  const { auction, order } = trial;
  const { bidders } = auction;
  const rules = observer.rules ?? ((): Rules => rulesOf(auction));
  // Payments are the costly part, and most of these claims never read them.
  const free: Mechanism = {
    ...mechanism,
    plan: (shape) => mechanism.plan(shape),
    allocate: (...args) => mechanism.allocate(...args),
    pay: ({ zero }) => zero,
  };
  const outcomeOf = (listed: Auction<N>, places: readonly number[]): Outcome<N, B> => {
    const { go } = decideIn(money, free, listed);
    let pay: readonly N[] | undefined;
    return {
      go: places.map((k) => go[k]),
      get pay() {
        observer.onRivals?.();
        const paid = (pay ??= decideIn(money, mechanism, listed).pay);
        return places.map((k) => paid[k]);
      },
    };
  };
  const ring = layOut(money, auction);
  const at = indicesOf(2 * auction.slots).map((place) => bidders.findIndex((it) => placeIndex(it) === place));
  const byPlace = (go: readonly B[]): B[] => at.map((i) => (i < 0 ? money.truth(false) : go[i]));
  return {
    money,
    bids: bidders.map(({ bid }) => bid),
    ids: bidders.map(({ id }) => id),
    outcome: outcomeOf(auction, indicesOf(bidders.length)),
    reordered: () =>
      outcomeOf(
        reorder(trial),
        order.map((_, i) => order.indexOf(i)),
      ),
    rules,
    isSafe: (go) => isSafe(money, ring, byPlace(go)),
    keepsSlotFree: (go) => keepsSlotFree(money, ring, byPlace(go)),
    everyFeasible: (test) =>
      all(
        money,
        rules().feasible.map((set) => test(moversOf(money, set, bidders.length))),
      ),
    isUnhindered: money.truth(isUnhindered(auction)),
  };
}

/** Whether the claim holds in one trial: a boolean on integers, a formula on terms. */
export function evaluate<N, B>(
  money: Arithmetic<N, B>,
  claim: Claim,
  mechanism: Mechanism,
  trial: Trial<N>,
  observer?: Observer<N>,
): B {
  if (claim.about === "books") return claim.holds(money, trial.takings);
  if (isAboutRing(claim)) return claim.holds(ringScene(money, mechanism, trial, observer));
  return claim.holds(agentScene(money, mechanism, trial, observer));
}
