import { InputError, within } from "../../models/io/input-error.js";
import { checkFact } from "./accounts.js";
import { lossText, readBooking, type Entry, type Receipt } from "./entries.js";
import { LedgerLines } from "./ledger-file.js";
import {
  digestOf,
  idOf,
  inboxOf,
  topicTo,
  reading,
  senderOf,
  type Machine,
  type Port,
} from "../mqtt/wire.js";

/** Throws an `InputError` unless the entry is the sender's to make. */
function checkSender(entry: Entry, sender: string): void {
  const id = idOf(sender);
  const concerns = entry.kind === "auction" ? entry.auction.bidders : "id" in entry ? [entry] : [];
  const isOwn = sender === "clock" ? entry.kind === "close" : concerns.some((robot) => robot.id === id);
  if (!isOwn && !/^manager(-[\w-]{1,64})?$/.test(sender))
    throw new InputError(`this ${entry.kind} entry is not the sender's to make`);
}

/** Writes each entry to the ledger once, and acknowledges it when it is on disk. It decides no move. */
export class Accountant implements Machine {
  readonly progress = 0;
  readonly isDone = false;
  private lines: LedgerLines | undefined;
  private unwritten: string[] = [];
  private readonly receipts = new Map<string, { sender: string; receipt: Receipt }>();

  /**
   * Pass the ledger so far to `replay` before the start.
   * @param append Returns when the lines are on disk.
   * @param timeOfDay Dates each `close` line. It stays out of the entries, which must read the same when repeated.
   */
  constructor(
    private readonly mechanism: string,
    private readonly port: Port,
    private readonly append: (lines: readonly string[]) => void,
    private readonly timeOfDay?: () => number,
  ) {}

  replay(line: string): void {
    if (this.lines) {
      const [damage] = line.trim() === "" ? [] : this.lines.replay(line).damage;
      if (damage) throw new InputError(`${damage}; see sparcas audit`);
      return;
    }
    this.lines = new LedgerLines(line.trim(), (problem) => this.port.warn(problem));
    if (this.lines.mechanism !== this.mechanism)
      throw new InputError(
        `it is a ledger of the mechanism ${this.lines.mechanism}, not of ${this.mechanism}`,
      );
  }

  start(): void {
    const { lines } = this;
    if (lines && lines.accounts.keepsHeldFrom === undefined) {
      this.append([lines.changeRule()]);
      this.port.warn(
        `the ledger began as version 1; from step ${lines.accounts.closed + 1} on, held money stays with the site`,
      );
    }
    this.port.listen([inboxOf("accountant")]);
  }

  hear(topic: string, text: string): void {
    const { lines } = this;
    if (!lines) throw new Error("the accountant has no ledger");
    const sender = senderOf(topic);
    const { entries, after = 0 } = reading(() => readBooking(text));
    const isShort = after > lines.accounts.closed && sender === "manager";
    const refused = isShort ? this.noteGap(lines, after, sender) : this.objection(lines, entries, sender);
    for (const entry of refused ? [] : entries) {
      if (entry.kind === "close") {
        if (entry.t > lines.accounts.closed)
          this.unwritten.push(lines.close(entry.t, sender, this.timeOfDay?.()));
        continue;
      }
      const standing = lines.accounts.standing(entry);
      if (standing === "rival")
        this.port.warn(`step ${entry.t}: ${sender} disputes an entry; see sparcas audit`);
      if (standing === "new" || standing === "rival") this.unwritten.push(lines.record(entry, sender));
      else if (entry.kind === "auction" && lines.accounts.needsConfirmation(entry, sender))
        this.unwritten.push(lines.confirm(entry.t, entry.ring, sender));
    }
    const receipt = {
      ref: digestOf(text),
      closed: lines.accounts.closed,
      mechanism: this.mechanism,
      rebates: lines.accounts.rebates,
      refused,
      members: isShort ? lines.accounts.memberIds : undefined,
    };
    this.receipts.set(receipt.ref + sender, { sender, receipt });
  }

  /** One write to the disk serves all the messages that came together. */
  flush(): void {
    if (this.unwritten.length > 0) this.append(this.unwritten);
    this.unwritten = [];
    for (const { sender, receipt } of this.receipts.values())
      this.port.send(topicTo(sender, "accountant"), JSON.stringify(receipt));
    this.receipts.clear();
  }

  retry(): void {
    // The accountant has nothing to repeat: a sender that lacks a receipt sends its booking again.
  }

  /** Marks the ledger, so that its audit fails from now on. Returns why nothing is booked. */
  private noteGap(lines: LedgerLines, after: number, sender: string): string {
    reading(() => lines.accounts.checkStep(after));
    const [text, line] = [lossText(lines.accounts.closed + 1, after), lines.noteGap(after, sender)];
    if (line) this.unwritten.push(line);
    this.port.warn(text);
    return text;
  }

  /** Why a booking is refused, if it is. One bad entry refuses all of its entries. */
  private objection(
    { accounts }: LedgerLines,
    entries: readonly Entry[],
    sender: string,
  ): string | undefined {
    const hasJoin = entries.some(({ kind }) => kind === "join");
    try {
      entries.forEach((entry, i) =>
        within(`entries[${i}]`, () => {
          checkSender(entry, sender);
          accounts.checkStep(entry.t);
          if (entry.kind === "close" && i < entries.length - 1)
            throw new InputError("a close must come last");
          if (entry.kind === "close") return;
          checkFact(entry);
          if (accounts.standing(entry) === "late") throw new InputError(`step ${entry.t} is closed`);
          const id = entry.kind === "offers" ? entry.robot : idOf(sender);
          if (id !== undefined && !hasJoin && accounts.standing(entry) === "new" && !accounts.knows(id))
            throw new InputError(
              `robot ${id} never joined in this ledger; give the accountant the one that the run began with`,
            );
        }),
      );
      accounts.checkTurnover(entries);
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.port.warn(`refused a booking of ${sender}: ${error.message}`);
      return error.message.slice(0, 400);
    }
  }
}
