import { integers, openBooks, shareRevenue } from "../../kernel/index.js";
import { InputError } from "../io/input-error.js";

/** A robot, as far as money goes. */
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
  private dividend = 0;
  private books = openBooks(integers, 0, 0);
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
  }

  leave(robot: Payer): void {
    this.credit(robot).robots--;
    this.members.delete(robot);
  }

  /** Starts a step. The robots that share in it must have joined. */
  open(): void {
    this.dividend += this.books.everyone;
    this.books = openBooks(integers, this.members.size, this.books.held);
  }

  charge(bidders: readonly Payer[], pay: readonly number[]): void {
    let revenue = 0;
    for (let i = 0; i < bidders.length; i++) {
      bidders[i].paid += pay[i];
      revenue += pay[i];
    }
    if (revenue === 0) return;
    this.paid += revenue;
    if (!Number.isSafeInteger(this.paid))
      throw new InputError(
        "the payments add up to more than 2^53 units and would lose digits; use smaller weights",
      );
    const accounts = new Set(bidders.map((robot) => this.member(robot).account));
    let excluded = 0;
    for (const { robots } of accounts) excluded += robots;
    this.books = shareRevenue(integers, this.books, revenue, excluded);
    for (const account of accounts) account.forgone += this.books.forgone;
  }

  /** Brings every member's `rebate` up to date. */
  creditAll(): void {
    for (const robot of this.members.keys()) this.credit(robot);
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
