import { decideIn } from "../../kernel/decide.js";
import { integers, type Mechanism } from "../../kernel/index.js";
import { mechanisms } from "../../kernel/mechanisms.js";
import type { OrderAuction } from "../../models/as-built/order/auction.js";
import { InputError } from "../../models/io/input-error.js";
import { readLines } from "../../models/io/lines.js";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { MAX_LINE } from "../storage/journal-file.js";
import type { Stay, Totals } from "./accounts.js";
import { LedgerLines } from "./ledger-file.js";
import { settleOffers } from "./single-offers.js";

export interface Audit extends Totals {
  readonly format: "sparcas-audit";
  readonly version: 1;
  readonly ok: boolean;
  readonly mechanism: string;
  /** The last step that is closed. The totals and accounts are as of then. */
  readonly steps: number;
  readonly auctions: number;
  /** Entries of later steps. Their payments are checked, and not yet booked. */
  readonly unclosed: number;
  /** Whether the last line was cut short, as by a kill. Such a line was never acknowledged. */
  readonly torn: boolean;
  /** The first 100. */
  readonly problems: readonly { readonly line: number; readonly message: string }[];
  readonly accounts: readonly Stay[];
}

export interface AuditOptions {
  /** By default, the built-in one that the ledger names. */
  readonly mechanism?: Mechanism;
  readonly onAuction?: (held: HeldAuction) => void;
}

const MOST_PROBLEMS = 100;

/** Takes a ledger's lines one at a time, and decides every auction again from its recorded bids. */
export class Auditor {
  private readonly lines: LedgerLines;
  private readonly mechanism: Mechanism;
  private readonly problems: { line: number; message: string }[] = [];
  private readonly stays: Stay[] = [];
  private auctions = 0;
  private number = 1;

  constructor(
    header: string,
    private readonly options: AuditOptions = {},
  ) {
    this.lines = new LedgerLines(
      header,
      (message) => this.problem(message),
      (stay) => this.stays.push(stay),
    );
    const { mechanism: name } = this.lines;
    const mechanism = options.mechanism ?? mechanisms.find((builtIn) => builtIn.name === name);
    if (!mechanism)
      throw new InputError(
        `the mechanism ${JSON.stringify(name)} is not built in; give its file with --mechanism`,
      );
    this.mechanism = mechanism;
  }

  line(text: string, number = this.number + 1): void {
    this.number = number;
    const { fact, by, isRival, damage } = this.lines.replay(text);
    for (const message of damage) this.problem(message);
    if (fact && isRival) this.problem(`step ${fact.t}: ${by} disputes an earlier ${fact.kind} entry`);
    if (fact?.kind === "offers") this.recompute(fact.t, fact, isRival);
    if (fact?.kind !== "auction") return;
    const { t, ring, auction, outcome } = fact;
    const { go, pay } = decideIn(integers, this.mechanism, auction);
    const verb = (goes: boolean): string => (goes ? "moves" : "stands");
    auction.bidders.forEach(({ id }, i) => {
      const robot = `step ${t}, ring ${ring}: robot ${id}`;
      if (outcome.go[i] !== go[i])
        this.problem(`${robot} ${verb(outcome.go[i])}, and by the bids it ${verb(go[i])}`);
      if (outcome.pay[i] !== pay[i])
        this.problem(`${robot} pays ${outcome.pay[i]}, and the bids give ${pay[i]}`);
    });
    if (isRival) return;
    this.auctions++;
    this.options.onAuction?.({ t, ring, auction, outcome });
  }

  verdict(torn = false): Audit {
    const { totals, closed: steps, unclosed } = this.lines.accounts;
    if (totals.paid !== totals.rebated + totals.held)
      this.problem("what was paid is not what was rebated and held");
    const { auctions, problems } = this;
    return {
      ...{ format: "sparcas-audit", version: 1, ok: problems.length === 0, mechanism: this.mechanism.name },
      ...{ steps, auctions, ...totals, unclosed, torn, problems },
      accounts: this.stays.toSorted((a, b) => a.id - b.id || a.from - b.from),
    };
  }

  private recompute(t: number, auction: OrderAuction, isRival: boolean): void {
    const { chosen, payments } = settleOffers(auction);
    const choice = (offer: number | null): string =>
      offer === null ? "nobody yields" : `robot ${auction.offers.at(offer)?.yielder} yields`;
    if (chosen !== auction.chosen)
      this.problem(
        `step ${t}: ${choice(auction.chosen)} to robot ${auction.robot}, and by the bids ${choice(chosen)}`,
      );
    auction.payments.forEach(({ robot, pay }, i) => {
      if (pay !== payments[i].pay)
        this.problem(`step ${t}: robot ${robot} pays ${pay}, and the bids give ${payments[i].pay}`);
    });
    if (!isRival) this.auctions++;
  }

  private problem(message: string): void {
    if (this.problems.length < MOST_PROBLEMS) this.problems.push({ line: this.number, message });
  }
}

/** @throws InputError if the file is no ledger of a known version. */
export function auditLedger(path: string, options?: AuditOptions): Audit {
  let auditor: Auditor | undefined;
  const { rest } = readLines(path, MAX_LINE, (line, number) => {
    if (line.trim() === "") return;
    if (auditor) auditor.line(line, number);
    else auditor = new Auditor(line, options);
  });
  if (!auditor) throw new InputError(`${path}: the file is empty`);
  return auditor.verdict(rest === "torn");
}
