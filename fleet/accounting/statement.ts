// Each owner's money by job. It follows what the audit books, so the two cannot count different entries.
import { resultsOf } from "../../models/as-built/order/auction.js";
import { addTo } from "../../models/math/lists.js";
import { sum } from "../../models/math/statistics.js";
import type { BookingWatcher, Stay } from "./accounts.js";
import { isoTime, type Audit } from "./audit.js";
import { chargesOf, type AuctionFact, type Offers } from "./entries.js";

/** A step of the ledger, with its time of day in ISO 8601 if the ledger has that. */
export interface Moment {
  readonly step: number;
  readonly time: string | null;
}

export interface Amounts {
  readonly paid: number;
  /** What newcomers paid for going first. */
  readonly compensation: number;
  /** The share of what was paid in auctions in which the owner took no part. */
  readonly rebates: number;
}

/** An auction in which a robot paid, was paid or lost time. */
export interface StatementItem extends Moment, Omit<Amounts, "rebates"> {
  /** The steps that it lost by giving way, on a site as built. */
  readonly lost: number;
}

export interface StatementLine extends Amounts {
  /** As built, a vehicle's rebates belong to no job. They have a line for all its time in the fleet. */
  readonly kind: "job" | "rebates";
  readonly robot: number;
  /** The owner's id of the job. */
  readonly job: number | null;
  /** For a job with no id, which of this robot's it was, from 1. */
  readonly jobNumber: number | null;
  readonly from: Moment;
  readonly to: Moment;
  readonly lost: number;
  readonly auctions: readonly StatementItem[];
}

export interface OwnerStatement extends Amounts {
  /** `null` stands for all robots that have no owner. */
  readonly owner: string | null;
  /** Compensation and rebates, less what was paid. */
  readonly net: number;
  readonly lines: readonly StatementLine[];
}

interface JobRecord {
  readonly job?: number;
  readonly jobNumber?: number;
  readonly items: StatementItem[];
}

interface StayRecord {
  /** Which of this robot's stays it is, from 1. */
  readonly number: number;
  readonly from: Moment;
  to?: Moment;
  readonly atRings: StatementItem[];
  readonly jobs: JobRecord[];
}

const total = <Key extends string>(items: readonly Readonly<Record<Key, number>>[], key: Key): number =>
  sum(items.map((item) => item[key]));

function jobLine(robot: number, { job, jobNumber, items }: JobRecord): StatementLine {
  const momentOf = ({ step, time }: Moment): Moment => ({ step, time });
  return {
    kind: "job",
    robot,
    job: job ?? null,
    jobNumber: jobNumber ?? null,
    from: momentOf(items[0]),
    to: momentOf(items[items.length - 1]),
    lost: total(items, "lost"),
    paid: total(items, "paid"),
    compensation: total(items, "compensation"),
    rebates: 0,
    auctions: items,
  };
}

/** Pass it to an audit, and then that audit to `owners`. */
export class StatementWatcher implements BookingWatcher {
  /** Every owner of the ledger, listed or not. */
  readonly names = new Set<string>();
  private readonly records = new Map<Stay, StayRecord>();
  private readonly stayCounts = new Map<number, number>();
  private isAsBuilt = false;

  /** @param only The one owner to list. Nothing is kept of the others' jobs. */
  constructor(private readonly only?: string) {}

  readonly onJoin = (stay: Stay, time?: number): void => {
    const { id, owner, from } = stay;
    const number = (this.stayCounts.get(id) ?? 0) + 1;
    this.stayCounts.set(id, number);
    if (owner !== undefined) this.names.add(owner);
    if (this.only === undefined || owner?.normalize() === this.only.normalize())
      this.records.set(stay, { number, from: { step: from, time: isoTime(time) }, atRings: [], jobs: [] });
  };

  readonly onLeave = (stay: Stay, time?: number): void => {
    const record = this.records.get(stay);
    if (record) record.to = { step: stay.to as number, time: isoTime(time) };
  };

  readonly onCharge = (fact: AuctionFact, payers: readonly Stay[], time?: number): void => {
    if (fact.kind === "offers") return this.noteOffers(fact, payers, fact.time ?? time);
    chargesOf(fact).forEach(({ pay: paid }, i) => {
      if (paid === 0) return;
      const item = { step: fact.t, time: isoTime(time), lost: 0, paid, compensation: 0 };
      this.records.get(payers[i])?.atRings.push(item);
    });
  };

  /** By name, and then the robots with no owner. */
  owners({ steps, time }: Audit): OwnerStatement[] {
    const groups = new Map<string | null, StatementLine[][]>();
    for (const [stay, record] of this.records)
      addTo(groups, stay.owner ?? null, this.linesOf(stay, record, { step: steps, time }));
    const rank = ({ kind }: StatementLine): number => (kind === "job" ? 0 : 1);
    return [...groups]
      .sort(([a], [b]) => (b === null || (a !== null && a < b) ? -1 : 1))
      .map(([owner, ofStays]) => {
        const lines = ofStays
          .flat()
          .sort((a, b) => rank(a) - rank(b) || a.from.step - b.from.step || a.robot - b.robot);
        const paid = total(lines, "paid");
        const compensation = total(lines, "compensation");
        const rebates = total(lines, "rebates");
        return { owner, paid, compensation, rebates, net: compensation + rebates - paid, lines };
      });
  }

  private noteOffers(entry: Offers, payers: readonly Stay[], time?: number): void {
    this.isAsBuilt = true;
    const losses = new Map(resultsOf(entry).map(({ robot, lost }) => [robot, lost]));
    entry.payments.forEach(({ robot, pay: paid, gets: compensation = 0, job, jobNumber }, i) => {
      const lost = losses.get(robot) ?? 0;
      losses.delete(robot);
      const jobs = this.records.get(payers[i])?.jobs;
      if (!jobs || (paid === 0 && compensation === 0 && lost === 0)) return;
      const item = { step: entry.t, time: isoTime(time), lost, paid, compensation };
      // A vehicle does its jobs one after another. An entry that names no job gets a line to itself.
      const last = (job ?? jobNumber) === undefined ? undefined : jobs.at(-1);
      if (last && last.job === job && last.jobNumber === jobNumber) last.items.push(item);
      else jobs.push({ job, jobNumber, items: [item] });
    });
  }

  /** On rings, a robot's stay is its job. */
  private linesOf({ id, rebate }: Stay, record: StayRecord, end: Moment): StatementLine[] {
    const { number, from, to = end, atRings, jobs } = record;
    const lines = jobs.map((job) => jobLine(id, job));
    const rebates = rebate - total(lines, "compensation");
    if (rebates === 0 && atRings.length === 0) return lines;
    const ofStay: StatementLine = {
      kind: this.isAsBuilt ? "rebates" : "job",
      robot: id,
      job: null,
      jobNumber: this.isAsBuilt ? null : number,
      from,
      to,
      lost: 0,
      paid: total(atRings, "paid"),
      compensation: 0,
      rebates,
      auctions: atRings,
    };
    return [...lines, ofStay];
  }
}
