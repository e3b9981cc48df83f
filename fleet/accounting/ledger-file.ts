// The ledger on disk: JSON lines, each with a digest of itself and of all before it.
import * as Schema from "effect/Schema";
import { decoder, parseJson } from "../../models/io/decode.js";
import { storedReader } from "../../models/io/format.js";
import { InputError } from "../../models/io/input-error.js";
import { Digest, digestOf, Step, Whole } from "../mqtt/wire.js";
import { Accounts, checkFact, type BookingWatcher } from "./accounts.js";
import { canonical, Held, Join, Leave, Offers, TimeOfDay, type Fact } from "./entries.js";

const FORMAT = { format: "sparcas-ledger", version: 2 };

const Closing = Schema.Struct({
  kind: Schema.Literal("close"),
  t: Step,
  time: Schema.optional(TimeOfDay),
  paid: Schema.Int,
  rebated: Schema.Int,
  held: Schema.Int,
});
const Confirm = Schema.Struct({ kind: Schema.Literal("confirm"), t: Step, ring: Whole });
/** From step `t` on, a ledger that began as version 1 follows the rule of version 2. */
const RuleChange = Schema.Struct({ kind: Schema.Literal("rule"), t: Step, version: Schema.Literal(2) });
/** The ledger lacks the steps from `from` to `t`, for which a manager has receipts. It was put back to an older copy. */
const Gap = Schema.Struct({ kind: Schema.Literal("gap"), t: Step, from: Step });
const readHeader = storedReader(FORMAT, Schema.Struct({ version: Whole, mechanism: Schema.String }));
const readMarks = decoder(
  Schema.Struct({
    kind: Schema.Literals(["join", "leave", "auction", "offers", "confirm", "close", "rule", "gap"]),
    by: Schema.String,
    sum: Digest,
  }),
  "ignore",
);
const readEntry = decoder(
  Schema.Union([Join, Leave, Held, Offers, Confirm, Closing, RuleChange, Gap]),
  "ignore",
);

export const ledgerHeader = (mechanism: string): string => JSON.stringify({ ...FORMAT, mechanism });

/** A ledger's lines, as they are read or written, and the accounts that follow from them. */
export class LedgerLines {
  readonly mechanism: string;
  readonly accounts: Accounts;
  private sum: string;
  private lastGapEnd = 0;

  constructor(header: string, onProblem: (message: string) => void, watcher?: BookingWatcher) {
    const { version, mechanism } = readHeader(header);
    this.mechanism = mechanism;
    this.accounts = new Accounts(onProblem, watcher);
    if (version > 1) this.accounts.keepHeld();
    this.sum = digestOf(canonical(parseJson(header)));
  }

  /** Books a fact, and returns its line. */
  record(fact: Fact, by: string): string {
    this.accounts.add(fact, by);
    return this.seal({ ...fact, by });
  }

  confirm(t: number, ring: number, by: string): string {
    this.accounts.confirm(t, ring, by);
    return this.seal({ kind: "confirm", t, ring, by });
  }

  close(t: number, by: string, time?: number): string {
    this.accounts.close(t, time);
    return this.seal({ kind: "close", t, time, ...this.accounts.totals, by });
  }

  /** Ends the rule of version 1. No money of an open step has been shared yet, so those steps follow the new rule. */
  changeRule(): string {
    this.accounts.keepHeld();
    return this.seal({ kind: "rule", t: this.accounts.keepsHeldFrom, version: 2, by: "accountant" });
  }

  /** Returns the line which says that the open steps up to `t` are missing, unless the ledger has it. */
  noteGap(t: number, by: string): string | undefined {
    if (t <= this.lastGapEnd) return undefined;
    this.lastGapEnd = t;
    return this.seal({ kind: "gap", t, from: this.accounts.closed + 1, by });
  }

  /** Books a line that was written before. `damage` lists what no accountant would have written. */
  replay(text: string): {
    fact?: Fact;
    gap?: typeof Gap.Type;
    by: string;
    isRival: boolean;
    damage: string[];
  } {
    const { accounts } = this;
    const value = parseJson(text);
    const [{ by, sum }, entry] = [readMarks(value), readEntry(value)];
    const damage: string[] = [];
    this.seal({ ...(value as object), sum: undefined });
    if (sum !== this.sum)
      damage.push(
        "its digest is wrong, so it was changed or saved in another encoding, or a line before it was removed",
      );
    this.sum = sum;
    accounts.checkStep(entry.t);
    if (entry.kind === "confirm") {
      accounts.confirm(entry.t, entry.ring, by);
      return { by, isRival: false, damage };
    }
    if (entry.kind === "gap") {
      this.lastGapEnd = entry.t;
      return { gap: entry, by, isRival: false, damage };
    }
    if (entry.kind === "rule") {
      if (accounts.keepsHeldFrom !== undefined) damage.push("the rule of version 2 holds already");
      else accounts.keepHeld();
      if (entry.t !== accounts.closed + 1)
        damage.push(`the rule changes at step ${entry.t}, and the first open step is ${accounts.closed + 1}`);
      return { by, isRival: false, damage };
    }
    if (entry.kind === "close") {
      if (entry.t <= accounts.closed) damage.push(`step ${entry.t} is closed twice`);
      accounts.close(entry.t, entry.time);
      const { totals } = accounts;
      for (const key of ["paid", "rebated", "held"] as const)
        if (entry[key] !== totals[key])
          damage.push(`it has ${entry[key]} ${key}, and the entries give ${totals[key]}`);
      return { by, isRival: false, damage };
    }
    try {
      checkFact(entry);
      accounts.checkTurnover([entry]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { by, isRival: false, damage: [...damage, error.message] };
    }
    const standing = accounts.standing(entry);
    if (standing === "repeat") damage.push("it repeats an earlier entry");
    else if (standing === "late") damage.push(`step ${entry.t} was closed before it`);
    else accounts.add(entry, by);
    return { fact: entry, by, isRival: standing === "rival", damage };
  }

  private seal(line: object): string {
    this.sum = digestOf(this.sum + canonical(line));
    return JSON.stringify({ ...line, sum: this.sum });
  }
}
