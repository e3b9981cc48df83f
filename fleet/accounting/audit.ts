import { decideIn } from "../../kernel/decide.js";
import { integers, type Mechanism, type RightOfWayRule } from "../../kernel/index.js";
import { mechanisms } from "../../kernel/mechanisms.js";
import { settleChains } from "../../models/as-built/order/auction.js";
import { ruleOf } from "../../models/as-built/order/traffic-rule.js";
import { InputError } from "../../models/io/input-error.js";
import { readLines } from "../../models/io/lines.js";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { withConstantInputs } from "../../models/simulation/inputs.js";
import { MAX_LINE } from "../storage/journal-file.js";
import type { BookingWatcher, Stay, Totals } from "./accounts.js";
import { lossText, type Offers } from "./entries.js";
import { LedgerLines } from "./ledger-file.js";
import { settleOffers } from "./single-offers.js";

/** The steps in which the money rule of one version of the ledger held. The last has no end. */
export interface RuleSpan {
  readonly version: 1 | 2;
  readonly from: number;
  readonly to: number | null;
}

/** The first and last step of contests in a row that one rule settled at one price. Single offers have neither. */
export interface TrafficSpan {
  readonly rule: string | null;
  readonly price: number | null;
  readonly from: number;
  to: number;
}

export interface Audit extends Totals {
  readonly format: "sparcas-audit";
  readonly version: 1;
  readonly ok: boolean;
  readonly mechanism: string;
  /** The last step that is closed. The totals and accounts are as of then. */
  readonly steps: number;
  /** The time of day at which that step was closed, in ISO 8601, if the ledger has it. */
  readonly time: string | null;
  readonly auctions: number;
  readonly rules: readonly RuleSpan[];
  /** On a site as built, how right of way was given. */
  readonly traffic: readonly TrafficSpan[];
  /** Entries of later steps. Their payments are checked, and not yet booked. */
  readonly unclosed: number;
  /** Whether the last line was cut short, as by a kill. Such a line was never acknowledged. */
  readonly torn: boolean;
  /** The first 100. */
  readonly problems: readonly { readonly line: number; readonly message: string }[];
  readonly accounts: readonly Stay[];
}

export interface AuditOptions extends BookingWatcher {
  /** By default, the built-in one that the ledger names. */
  readonly mechanism?: Mechanism;
  /** The rules for right of way that the ledger names and that are not built in. */
  readonly ownRules?: readonly RightOfWayRule[];
  readonly onAuction?: (held: HeldAuction) => void;
}

const MOST_PROBLEMS = 100;

export const isoTime = (time?: number): string | null =>
  time === undefined ? null : new Date(time).toISOString();

function ruleSpans(keepsHeldFrom: number | undefined): RuleSpan[] {
  if (keepsHeldFrom === undefined) return [{ version: 1, from: 1, to: null }];
  const present: RuleSpan = { version: 2, from: keepsHeldFrom, to: null };
  return keepsHeldFrom > 1 ? [{ version: 1, from: 1, to: keepsHeldFrom - 1 }, present] : [present];
}

const choiceText = (chosen: number | null): string => (chosen === null ? "no offer" : `offer ${chosen}`);

/** Takes a ledger's lines one at a time, and decides every auction again from its recorded bids. */
export class Auditor {
  private readonly lines: LedgerLines;
  private readonly mechanism: Mechanism;
  private readonly problems: { line: number; message: string }[] = [];
  private readonly stays: Stay[] = [];
  private readonly traffic: TrafficSpan[] = [];
  private auctions = 0;
  private number = 1;

  constructor(
    header: string,
    private readonly options: AuditOptions = {},
  ) {
    this.lines = new LedgerLines(header, (message) => this.problem(message), {
      ...options,
      onJoin: (stay, time) => {
        this.stays.push(stay);
        options.onJoin?.(stay, time);
      },
    });
    const { mechanism: name } = this.lines;
    const mechanism = options.mechanism ?? mechanisms.find((builtIn) => builtIn.name === name);
    if (!mechanism)
      throw new InputError(
        `the mechanism ${JSON.stringify(name)} is not built in; give its file with --mechanism`,
      );
    this.mechanism = withConstantInputs(mechanism);
  }

  line(text: string, number = this.number + 1): void {
    this.number = number;
    const { fact, gap, by, isRival, damage } = this.lines.replay(text);
    for (const message of damage) this.problem(message);
    if (gap) this.problem(lossText(gap.from, gap.t));
    if (fact && isRival) this.problem(`step ${fact.t}: ${by} disputes an earlier ${fact.kind} entry`);
    if (fact?.kind === "offers") this.recompute(fact, isRival);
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
    const { totals, closed: steps, closedAt, unclosed, keepsHeldFrom } = this.lines.accounts;
    if (totals.paid !== totals.rebated + totals.held)
      this.problem("what was paid is not what was rebated and held");
    const { auctions, problems, traffic } = this;
    return {
      format: "sparcas-audit",
      version: 1,
      ok: problems.length === 0,
      mechanism: this.mechanism.name,
      steps,
      time: isoTime(closedAt),
      auctions,
      ...totals,
      rules: ruleSpans(keepsHeldFrom),
      traffic,
      unclosed,
      torn,
      problems,
      accounts: this.stays.toSorted((a, b) => a.id - b.id || a.from - b.from),
    };
  }

  private recompute(entry: Offers, isRival: boolean): void {
    const { t, rule = null, price = null } = entry;
    const { chosen, payments } =
      rule === null ? settleOffers(entry) : settleChains(entry, this.ruleCalled(rule));
    if (chosen !== entry.chosen)
      this.problem(
        `step ${t}: it takes ${choiceText(entry.chosen)}, and the bids give ${choiceText(chosen)}`,
      );
    entry.payments.forEach(({ robot, pay, gets = 0 }, i) => {
      const { pay: due, gets: owed = 0 } = payments[i];
      if (pay !== due) this.problem(`step ${t}: robot ${robot} pays ${pay}, and the bids give ${due}`);
      if (gets !== owed) this.problem(`step ${t}: robot ${robot} gets ${gets}, and the bids give ${owed}`);
    });
    if (isRival) return;
    this.auctions++;
    const last = this.traffic.at(-1);
    if (last?.rule === rule && last.price === price) last.to = t;
    else this.traffic.push({ rule, price, from: t, to: t });
  }

  private ruleCalled(name: string): RightOfWayRule {
    const { ownRules = [] } = this.options;
    const rule = ruleOf(name) ?? ownRules.find((own) => own.name === name);
    if (rule) return rule;
    const given = ownRules.map((own) => JSON.stringify(own.name)).join(" or ");
    throw new InputError(
      `the rule ${JSON.stringify(name)} is not built in${given && `, and is not ${given}`}; give its file with --traffic`,
    );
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
