// Says why an auction ended as it did. The sets and sums come from the kernel, which is bundled into the page.
import { agentsOf, decideIn } from "../../kernel/decide.js";
import { feasibleSets, integers, naive, paper, secondPrice, sparcas } from "../../kernel/index.js";
import type { Arithmetic, Auction, Bidder, Bidding, Group, Mechanism, Outcome } from "../../kernel/index.js";
import { mechanisms } from "../../kernel/mechanisms.js";
import { lineUp, shapeOf, type Shape } from "../../kernel/shape.js";
import { figure } from "../../models/io/figure.js";
import type { Facts } from "./recording.js";
import { named } from "./words.js";

export interface Explanation {
  /** About the auction as a whole. */
  readonly summary: string;
  /** By slot. `why` is empty for a robot that just moves. */
  readonly rows: readonly { bidder: Bidder; moves: boolean; pays: number; why: string }[];
  /** About those who pay nothing. It may be empty. */
  readonly footnote: string;
}

/** The slot that a bidder's move leads onto, if it leads onto one. */
export const slotWanted = ({ move, slot }: Bidder, slots: number): number | undefined =>
  move === "leave" ? undefined : move === "enter" ? slot : (slot + 1) % slots;

/** Unlike `decide`, this takes a full ring, which some mechanisms bring about. */
const outcomeUnder = (mechanism: Mechanism, auction: Auction): Outcome =>
  decideIn(integers, mechanism, auction);

const sentences = (...parts: string[]): string => parts.filter(Boolean).join(" ");

class Explainer {
  private readonly bidders: readonly Bidder[];
  private readonly bids: readonly number[];
  private readonly ids: readonly number[];
  private readonly shape: Shape;
  private readonly bidding: Bidding<unknown, number>;
  /** What `rule` decides or, without one, what `sparcas` would. */
  private readonly usual: Outcome;

  /** `rule` is the built-in mechanism that gives this outcome. Without one, only what is plain to see is said. */
  constructor(
    private readonly auction: Auction,
    private readonly outcome: Outcome,
    private readonly rule: Mechanism | undefined,
  ) {
    this.bidders = auction.bidders;
    this.bids = auction.bidders.map(({ bid }) => bid);
    this.ids = auction.bidders.map(({ id }) => id);
    this.shape = shapeOf(auction);
    this.bidding = { plan: rule?.plan(this.shape), bids: this.bids, ids: this.ids };
    this.usual = rule ? outcome : outcomeUnder(sparcas, auction);
  }

  summary(): string {
    const { go } = this.outcome;
    const moved = `Moving ${this.movers(go)} is worth ${this.worth(go)}`;
    if (this.rule) {
      const free = this.rule === naive ? "Under naive nobody pays." : "";
      const best = go.includes(true) ? `${moved}, and no allowed set is worth more.` : "No robot can move.";
      return sentences(best, free);
    }
    const usual = this.usual.go;
    const isUsual = usual.every((moves, i) => moves === go[i]);
    return sentences(
      go.includes(true) ? `${moved}.` : "Nobody moves.",
      "The mechanism chose by its own rule; on these bids the built-in sparcas",
      isUsual ? "does the same." : `would move ${this.movers(usual)}, worth ${this.worth(usual)}.`,
    );
  }

  whyStands(i: number, isBroken: boolean): string {
    if (this.outcome.go[i]) return "";
    if (isBroken) return "Barred: it has broken down.";
    const { move, exit = -1 } = this.bidders[i];
    if (!this.shape.bidders[i].barred) return sentences(this.obstacle(i), this.bestWith(i));
    if (move === "leave") return "Barred: the first cell of its exit lane is occupied.";
    const room = this.auction.room?.[exit];
    if (room === undefined) return "Barred: it may not move at this step.";
    return room === 0
      ? "Barred by the lane guard: its exit lane has no free place."
      : "Barred by the lane guard: taking the last place on its exit lane could close a cycle of full lanes.";
  }

  whyPays(i: number): string {
    const payer = agentsOf(this.bidders).find((agent) => agent.includes(i)) ?? [i];
    const lowest = payer.reduce((a, b) => (this.ids[b] < this.ids[a] ? b : a));
    const due = this.outcome.pay[lowest];
    if (i !== lowest) return due === 0 ? "" : `Its owner's payment is listed on robot ${this.ids[lowest]}.`;
    const together =
      payer.length > 1 ? `Its owner pays here for ${named(payer.map((j) => this.ids[j]))}.` : "";
    if (this.rule) return due === 0 ? "" : sentences(together, ...this.charges(this.rule, payer));
    const usual = this.usual.pay[i];
    if (due === 0 && usual === 0) return "";
    const compared = usual === due ? "the same" : figure(usual);
    return sentences(
      together,
      `The mechanism's own rule sets the payment; sparcas would charge ${compared}.`,
    );
  }

  /** Worth saying only if a robot moves for nothing while another loses. */
  whyFree(): string {
    const { go, pay } = this.outcome;
    const someoneLost = this.shape.bidders.some(({ barred }, j) => !barred && !go[j]);
    const isFree = (agent: Group): boolean => agent.some((i) => go[i]) && agent.every((i) => pay[i] === 0);
    if (!this.rule || this.rule === naive || !someoneLost || !agentsOf(this.bidders).some(isFree)) return "";
    const without = this.rule === paper ? "with it off the road" : "with its bid at zero";
    return `A mover pays nothing when, ${without}, the others could do no better.`;
  }

  /** What keeps a robot that is not barred from moving along with the movers. */
  private obstacle(i: number): string {
    const { go } = this.outcome;
    const { slots } = this.auction;
    const wanted = slotWanted(this.bidders[i], slots);
    const taker = this.bidders.find((it, j) => go[j] && slotWanted(it, slots) === wanted);
    if (wanted !== undefined && taker) return `Slot ${wanted} goes to robot ${taker.id}.`;
    const on = this.bidders.findIndex(({ move, slot }) => move !== "enter" && slot === wanted);
    if (on >= 0 && !go[on]) return `Robot ${this.ids[on]} stays on slot ${wanted}.`;
    if (on >= 0 && (this.rule === naive || this.rule === secondPrice))
      return `Robot ${this.ids[on]} was on slot ${wanted}, and under ${this.rule.name} only an empty slot may be taken.`;
    const limit = this.shape.limits.find(({ group }) => group.includes(i));
    const admitted = limit?.group.filter((j) => go[j]).map((j) => this.ids[j]) ?? [];
    if (limit && admitted.length >= limit.room)
      return `The lane guard admits ${limit.room} for its exit lane, and that goes to ${named(admitted)}.`;
    const together = this.ids.flatMap((_, j) => (go[j] || j === i ? [j] : [])).join();
    return feasibleSets({ ...this.shape, limits: [] }).some((set) => set.join() === together)
      ? "Its way was clear, but the mechanism held it."
      : "Moving it would leave the ring no empty slot.";
  }

  /** The best that the auction could have done by moving this robot. */
  private bestWith(i: number): string {
    if (!this.rule) return "";
    let sets: readonly Group[] = [];
    const watching: Arithmetic<number, boolean> = {
      ...integers,
      bestOf: (allowed, bids, ids) => integers.bestOf((sets = allowed), bids, ids),
    };
    const go = this.rule.allocate(watching, this.bidding);
    const withIt = sets.filter((set) => set.includes(i));
    if (withIt.length === 0) return "No bid could have moved it.";
    const rival = integers.bestOf(withIt, this.bids, this.ids);
    const along = rival.with(i, false);
    const company = along.includes(true) ? `with ${this.movers(along)}` : "alone";
    const best = `The best way to move robot ${this.ids[i]}, ${company}, is worth`;
    if (this.worth(rival) !== this.worth(go)) return `${best} only ${this.worth(rival)}.`;
    const highest = Math.max(...this.ids.filter((_, j) => go[j] !== rival[j]));
    return `${best} the same, and the tie goes to the highest id, ${highest}.`;
  }

  /** Runs the mechanism's own `pay`, and reads off each pair of sums whose difference it charges. */
  private charges(rule: Mechanism, payer: Group): string[] {
    const { ids } = this;
    const could: { total: number; go: readonly boolean[] }[] = [];
    const get: number[] = [];
    const watching: Arithmetic<number, boolean> = {
      ...integers,
      bestWorth(sets, bids) {
        const go = integers.bestOf(sets, bids, ids).map((moves, j) => moves && bids[j] > 0);
        return could[could.push({ total: integers.bestWorth(sets, bids), go }) - 1].total;
      },
      worth: (go, bids) => get[get.push(integers.worth(go, bids)) - 1],
    };
    rule.pay(watching, this.bidding, this.outcome.go, payer);
    return could.flatMap(({ total, go }, k) => {
      if (total === get[k]) return [];
      const alone = payer.length === 1;
      const without =
        rule === paper
          ? `With ${alone ? "it" : `robot ${ids[payer[k]]}`} off the road`
          : `With ${alone ? "its bid" : "their bids"} at zero`;
      const sums = `the others could have had ${figure(total)}, by moving ${this.movers(go)}. They get ${figure(get[k])}`;
      return [
        `${without}, ${sums}, so ${alone ? "it" : "the owner"} pays the ${figure(total - get[k])} they lose.`,
      ];
    });
  }

  private movers(go: readonly boolean[]): string {
    return named(this.ids.filter((_, i) => go[i]));
  }

  private worth(go: readonly boolean[]): string {
    return figure(integers.worth(go, this.bids));
  }
}

export function explain(
  held: { readonly auction: Auction; readonly outcome: Outcome },
  { mechanism, isBuiltIn }: Pick<Facts, "mechanism" | "isBuiltIn">,
  isBroken: (id: number) => boolean,
): Explanation {
  const order = lineUp(held.auction.bidders);
  const auction = { ...held.auction, bidders: order.map((i) => held.auction.bidders[i]) };
  const outcome = { go: order.map((i) => held.outcome.go[i]), pay: order.map((i) => held.outcome.pay[i]) };
  const claimed = isBuiltIn ? mechanisms.find(({ name }) => name === mechanism) : undefined;
  // A rule explains only an outcome that it gives.
  const rule =
    claimed && JSON.stringify(outcomeUnder(claimed, auction)) === JSON.stringify(outcome)
      ? claimed
      : undefined;
  const explainer = new Explainer(auction, outcome, rule);
  return {
    summary: explainer.summary(),
    footnote: explainer.whyFree(),
    rows: auction.bidders.map((bidder, i) => ({
      bidder,
      moves: outcome.go[i],
      pays: outcome.pay[i],
      why: sentences(explainer.whyStands(i, isBroken(bidder.id)), explainer.whyPays(i)),
    })),
  };
}
