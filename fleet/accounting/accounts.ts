import { checkBids } from "../../kernel/auction.js";
import { asInputError, InputError } from "../../models/io/input-error.js";
import { MAX_STEPS } from "../../models/simulation/jobs.js";
import { Ledger, type Payer } from "../../models/simulation/ledger.js";
import { addTo } from "../../models/math/lists.js";
import { sum } from "../../models/math/statistics.js";
import { checkOffers } from "./check-offers.js";
import { canonical, chargesOf, type AuctionFact, type Entry, type Fact } from "./entries.js";
import { digestOf, idOf, robotName } from "../mqtt/wire.js";

/** One robot's time in the fleet, from step `from` to step `to`, and its money. */
export interface Stay extends Payer {
  readonly from: number;
  to: number | null;
}

export interface Totals {
  readonly paid: number;
  readonly rebated: number;
  readonly held: number;
}

/** Hears what is booked as each step closes. `time` is the time of day of that close, if the ledger has it. */
export interface BookingWatcher {
  readonly onJoin?: (stay: Stay, time?: number) => void;
  /** `payers` are in the order of `chargesOf`. */
  readonly onCharge?: (fact: AuctionFact, payers: readonly Stay[], time?: number) => void;
  readonly onLeave?: (stay: Stay, time?: number) => void;
}

/** How many closed steps are remembered, so that a late repeat is still acknowledged. */
const REMEMBERED = 1000;

const keyOf = (fact: Fact): string =>
  fact.kind === "auction"
    ? `ring ${fact.ring}`
    : fact.kind === "offers"
      ? "offers"
      : `${fact.kind} ${fact.id}`;

/** All the money that an `offers` entry moves, in either direction. */
const turnoverOf = (entry: Entry): number =>
  entry.kind === "offers"
    ? sum(entry.payments.map(({ pay, gets = 0 }) => Math.abs(pay) + Math.abs(gets)))
    : 0;

/** Throws an `InputError` if an auction's entry could not be recomputed. */
export function checkFact(fact: Fact): void {
  if (fact.kind === "offers") checkOffers(fact);
  if (fact.kind !== "auction") return;
  const { auction, outcome } = fact;
  asInputError(() => checkBids(auction));
  if (outcome.go.length !== auction.bidders.length || outcome.pay.length !== auction.bidders.length)
    throw new InputError("outcome: expected one move and one payment for each bidder");
}

/** Takes a step's facts in any order, and books them by the simulator's rules when the step closes. */
export class Accounts {
  closed = 0;
  /** The time of day at which the last step was closed, if the ledger has it. */
  closedAt?: number;
  /** The first step whose held money stays with the site. A ledger of version 1 has none until it is continued. */
  keepsHeldFrom?: number;
  private turnover = 0;
  private readonly ledger = new Ledger();
  private readonly members = new Map<number, Stay>();
  private rebatedToLeavers = 0;
  /** By id, what those who have left were given. It is kept from the first auction of a site as built. */
  private formerRebates?: Map<number, number>;
  private readonly open = new Map<number, Fact[]>();
  /** For each step and key, the digests of the fact that counts and of those that dispute it. */
  private readonly known = new Map<number, Map<string, Set<string>>>();
  /** Who has reported the auction that counts, by step and ring, until the step closes. */
  private readonly witnesses = new Map<string, Set<string>>();

  constructor(
    private readonly onProblem: (message: string) => void,
    private readonly watcher: BookingWatcher = {},
  ) {}

  /** From the first step that is not closed, held money is never shared. */
  keepHeld(): void {
    this.keepsHeldFrom = this.closed + 1;
  }

  get totals(): Totals {
    this.ledger.creditAll();
    let rebated = this.rebatedToLeavers;
    for (const { rebate } of this.members.values()) rebated += rebate;
    return { paid: this.ledger.paid, rebated, held: this.ledger.held };
  }

  get rebates(): [id: number, rebate: number][] | undefined {
    if (!this.formerRebates) return undefined;
    this.ledger.creditAll();
    const all = new Map(this.formerRebates);
    for (const { id, rebate } of this.members.values()) all.set(id, rebate + (all.get(id) ?? 0));
    return [...all];
  }

  get memberIds(): number[] {
    return [...this.members.keys()];
  }

  /** How many facts wait for their step to close. */
  get unclosed(): number {
    return [...this.open.values()].reduce((count, facts) => count + facts.length, 0);
  }

  /** Whether a robot is in the fleet, or joins at a step that is still open. */
  knows(id: number): boolean {
    const joins = (facts: Fact[]): boolean => facts.some((fact) => fact.kind === "join" && fact.id === id);
    return this.members.has(id) || [...this.open.values()].some(joins);
  }

  /** A `rival` differs from an earlier fact about the same step and ring or robot. */
  standing(fact: Fact): "new" | "repeat" | "rival" | "late" {
    const versions = this.known.get(fact.t)?.get(keyOf(fact));
    if (versions?.has(digestOf(canonical(fact)))) return "repeat";
    if (fact.t <= this.closed) return "late";
    return versions ? "rival" : "new";
  }

  checkStep(t: number): void {
    if (t > this.closed + 2 * MAX_STEPS)
      throw new InputError(`step ${t} is too far ahead of step ${this.closed}`);
  }

  /** Throws an `InputError` if some total could lose digits once these entries are booked. */
  checkTurnover(entries: readonly Entry[]): void {
    const fresh = entries.filter((entry) => entry.kind === "offers" && this.standing(entry) === "new");
    if (!Number.isSafeInteger(this.turnover + sum(fresh.map(turnoverOf))))
      throw new InputError(
        "the ledger's amounts would add up to 2^53 units and lose digits; begin a new run, with smaller weights",
      );
  }

  /** Only the first fact about a step and a ring or robot counts. */
  add(fact: Fact, by: string): void {
    const step = this.known.get(fact.t) ?? new Map<string, Set<string>>();
    const versions = step.get(keyOf(fact)) ?? new Set();
    if (versions.size === 0) {
      addTo(this.open, fact.t, fact);
      this.turnover += turnoverOf(fact);
    }
    if (versions.size === 0 && fact.kind === "auction")
      this.witnesses.set(`${fact.t} ${fact.ring}`, new Set([by]));
    this.known.set(fact.t, step.set(keyOf(fact), versions.add(digestOf(canonical(fact)))));
  }

  /** Whether a repeated report of an auction must still be recorded, as the first from a robot that the auction charges. */
  needsConfirmation(fact: Fact & { kind: "auction" }, by: string): boolean {
    const { t, ring, auction, outcome } = fact;
    const [counted] = this.known.get(t)?.get(keyOf(fact)) ?? [];
    const pays = auction.bidders.some(({ id }, i) => robotName(id) === by && outcome.pay[i] !== 0);
    return (
      pays && this.witnesses.get(`${t} ${ring}`)?.has(by) === false && counted === digestOf(canonical(fact))
    );
  }

  confirm(t: number, ring: number, by: string): void {
    this.witnesses.get(`${t} ${ring}`)?.add(by);
  }

  close(t: number, time?: number): void {
    this.closedAt = time;
    this.ledger.sharesHeld = this.keepsHeldFrom === undefined;
    while (this.closed < t) {
      const facts = this.open.get(++this.closed) ?? [];
      this.open.delete(this.closed);
      this.known.delete(this.closed - REMEMBERED);
      for (const fact of facts) if (fact.kind === "join") this.join(fact.id, fact.owner);
      this.ledger.open();
      for (const fact of facts) if (fact.kind === "auction" || fact.kind === "offers") this.charge(fact);
      for (const fact of facts) if (fact.kind === "leave") this.leave(fact.id);
    }
  }

  private join(id: number, owner: string | undefined): void {
    if (this.members.has(id)) return this.problem(`robot ${id} joins, but is in the fleet already`);
    const stay = { id, owner, from: this.closed, to: null, paid: 0, rebate: 0 };
    this.members.set(id, stay);
    this.ledger.join(stay);
    this.watcher.onJoin?.(stay, this.closedAt);
  }

  private charge(fact: AuctionFact): void {
    const ring = fact.kind === "auction" ? fact.ring : undefined;
    if (ring === undefined) this.formerRebates ??= new Map();
    // The accountant takes offers from a manager only.
    const witnesses = ring === undefined ? ["manager"] : [...(this.witnesses.get(`${fact.t} ${ring}`) ?? [])];
    this.witnesses.delete(`${fact.t} ${ring}`);
    const where = ring === undefined ? "for right of way" : `at ring ${ring}`;
    const [charges, payers] = [chargesOf(fact), [] as Stay[]];
    for (const { id, owner, pay } of charges) {
      const stay = this.members.get(id);
      if (!stay) return this.problem(`robot ${id} bids ${where}, but is not in the fleet`);
      if (stay.owner !== owner) this.problem(`robot ${id} bids ${where} for another owner than its own`);
      // A payment counts only if the payer or a manager reported the auction, so no robot can make another pay.
      if (pay !== 0 && !witnesses.some((by) => (idOf(by) ?? id) === id))
        return this.problem(`robot ${id} is to pay ${where}, but did not report that auction`);
      payers.push(stay);
    }
    this.ledger.charge(
      payers,
      charges.map(({ pay }) => pay),
      charges.map(({ gets }) => gets),
    );
    this.watcher.onCharge?.(fact, payers, this.closedAt);
  }

  private leave(id: number): void {
    const stay = this.members.get(id);
    if (!stay) return this.problem(`robot ${id} leaves, but is not in the fleet`);
    this.ledger.leave(stay);
    this.members.delete(id);
    this.rebatedToLeavers += stay.rebate;
    this.formerRebates?.set(id, stay.rebate + (this.formerRebates.get(id) ?? 0));
    stay.to = this.closed;
    this.watcher.onLeave?.(stay, this.closedAt);
  }

  private problem(message: string): void {
    this.onProblem(`step ${this.closed}: ${message}`);
  }
}
