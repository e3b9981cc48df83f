import { bookRevenue, integers, openBooks, shareRevenue, startStep, sum } from "../../kernel/index.js";
import { InputError } from "../io/input-error.js";
import { countUpTo } from "../math/lists.js";

/** What the ledger reads and changes of a robot. */
export interface Payer {
  readonly id: number;
  readonly owner: string | undefined;
  paid: number;
  rebate: number;
}

/** One owner's robots in the fleet, and what each of them has not been given. */
interface Account {
  robots: number;
  forgone: number;
}

/**
 * The fleet's money. Rebates are one running dividend for each robot, so an auction costs the same in any
 * fleet. A robot's own total is brought up to date when it leaves or when the books are read.
 */
export class Ledger {
  paid = 0;
  /** The rule of version 1 ledgers: every remainder is held, and the next step shares all that is held. */
  sharesHeld = false;
  private dividend = 0;
  private books = startStep(integers, 0, 0);
  /** The members by id. */
  private readonly ranked: Payer[] = [];
  private readonly owners = new Map<string, Account>();
  /** Each member's account, and its dividend when it was last credited. */
  private readonly members = new Map<Payer, { account: Account; credited: number }>();

  get held(): number {
    return this.books.held;
  }

  join(robot: Payer): void {
    const { owner } = robot;
    const account = (owner === undefined ? undefined : this.owners.get(owner)) ?? { robots: 0, forgone: 0 };
    if (owner !== undefined) this.owners.set(owner, account);
    account.robots++;
    this.members.set(robot, { account, credited: this.dividendOf(account) });
    this.ranked.splice(this.rankAbove(robot.id), 0, robot);
  }

  leave(robot: Payer): void {
    this.credit(robot).robots--;
    this.members.delete(robot);
    this.ranked.splice(this.ranked.lastIndexOf(robot, this.rankAbove(robot.id)), 1);
  }

  /** Starts a step. The robots that share in it must have joined. */
  open(): void {
    this.dividend += this.books.everyone;
    this.books = (this.sharesHeld ? openBooks : startStep)(integers, this.members.size, this.books.held);
  }

  /** Books one auction. What its bidders `get` from each other is no revenue. */
  charge(bidders: readonly Payer[], pay: readonly number[], gets: readonly number[] = []): void {
    pay.forEach((amount, i) => (bidders[i].paid += amount));
    gets.forEach((amount, i) => (bidders[i].rebate += amount));
    const paid = sum(integers, pay);
    this.paid += paid;
    if (!Number.isSafeInteger(this.paid))
      throw new InputError(
        "the payments add up to more than 2^53 units and would lose digits; use smaller weights",
      );
    const revenue = paid - sum(integers, gets);
    if (revenue !== 0) this.share(revenue, bidders);
  }

  /** Brings every member's `rebate` up to date. */
  creditAll(): void {
    for (const robot of this.members.keys()) this.credit(robot);
  }

  private share(revenue: number, bidders: readonly Payer[]): void {
    const accounts = new Set(bidders.map((robot) => this.member(robot).account));
    let excluded = 0;
    for (const { robots } of accounts) excluded += robots;
    if (this.sharesHeld) this.books = shareRevenue(integers, this.books, revenue, excluded);
    else {
      const booked = bookRevenue(integers, this.books, revenue, excluded);
      this.books = booked;
      if (booked.remainder !== 0) this.nextOutsider(bidders, accounts).rebate += booked.remainder;
    }
    for (const account of accounts) account.forgone += this.books.forgone;
  }

  /** Rule R4. It reads no bid and no earlier auction, and spreads the remainders over the fleet. */
  private nextOutsider(bidders: readonly Payer[], excluded: ReadonlySet<Account>): Payer {
    const { ranked } = this;
    let rank = this.rankAbove(Math.max(...bidders.map(({ id }) => id))) % ranked.length;
    while (excluded.has(this.member(ranked[rank]).account)) rank = (rank + 1) % ranked.length;
    return ranked[rank];
  }

  /** How many members have this id or a lower one. */
  private rankAbove(id: number): number {
    return countUpTo(this.ranked, id, (robot) => robot.id);
  }

  private credit(robot: Payer): Account {
    const member = this.member(robot);
    const due = this.dividendOf(member.account);
    robot.rebate += due - member.credited;
    member.credited = due;
    return member.account;
  }

  private dividendOf({ forgone }: Account): number {
    return this.dividend + this.books.everyone - forgone;
  }

  private member(robot: Payer): { account: Account; credited: number } {
    const member = this.members.get(robot);
    if (!member) throw new Error(`robot ${robot.id} is not in the fleet`);
    return member;
  }
}
