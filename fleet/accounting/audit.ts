import { createReadStream } from "node:fs";
import { decideIn } from "../../kernel/decide.js";
import { integers, type Mechanism } from "../../kernel/index.js";
import { mechanisms } from "../../kernel/mechanisms.js";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { InputError, within } from "../../models/io/input-error.js";
import { linesOf } from "../../models/io/lines.js";
import { fileError } from "../../models/io/text.js";
import type { Stay, Totals } from "./accounts.js";
import { isJson } from "../storage/disk.js";
import { LedgerLines } from "./ledger-file.js";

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

const MAX_LINE = 2 ** 20;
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

  private problem(message: string): void {
    if (this.problems.length < MOST_PROBLEMS) this.problems.push({ line: this.number, message });
  }
}

/** @throws InputError if the file is no ledger of a known version. */
export async function auditLedger(path: string, options?: AuditOptions): Promise<Audit> {
  let auditor: Auditor | undefined;
  let [number, torn] = [0, 0];
  let endsInNewline = false;
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      endsInNewline = chunk.subarray(-2).includes("\n");
      yield chunk;
    }
  }
  try {
    for await (const line of linesOf(chunks(), MAX_LINE)) {
      number++;
      if (line?.trim() === "") continue;
      if (torn) throw new InputError(`${path}, line ${torn}: broken JSON`);
      within(`${path}, line ${number}`, () => {
        if (line === null) throw new InputError(`it is longer than ${MAX_LINE} characters`);
        if (!auditor) auditor = new Auditor(line, options);
        else if (isJson(line)) auditor.line(line, number);
        else torn = number;
      });
    }
  } catch (error) {
    throw fileError("read", path, error);
  }
  // A kill cannot leave a broken line that has its newline.
  if (torn && endsInNewline) throw new InputError(`${path}, line ${torn}: broken JSON`);
  if (!auditor) throw new InputError(`${path}: the file is empty`);
  return auditor.verdict(torn > 0);
}
