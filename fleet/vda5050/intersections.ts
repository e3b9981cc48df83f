import { reporting, type HeldAuction } from "../../models/simulation/auction-record.js";
import { InputError } from "../../models/io/input-error.js";
import type { Receipt } from "../accounting/entries.js";
import { BadMessage, reading } from "../mqtt/wire.js";
import { stepping } from "../../models/simulation/simulate.js";
import type { TraceStep } from "../../models/results/trace.js";
import type { OpenAuction } from "../../models/simulation/traffic.js";
import { Bookings } from "../accounting/bookings.js";
import { entriesOf } from "./step-entries.js";
import { Dispatcher, type ToVehicles } from "./dispatcher.js";
import type { Entry } from "./journal.js";
import { formatRings, parseRings } from "./ring-set.js";
import type { Roster, Vehicle } from "../floor/roster.js";
import type { State } from "./state.js";
import { answers, Round, type RingOutcome, type Turn } from "./manager-sync.js";

export interface Outlets extends ToVehicles {
  /** To the other managers. */
  tell(turn: Turn): void;
  /** To the accountant. */
  book(text: string): void;
  /** Returns when the entry is on disk. */
  record(entry: Entry): void;
}

/**
 * The work of an intersection manager. It follows the site's traffic with the simulator's own loop, but decides
 * only the auctions at its rings, and only when their bidders have reported from their cells.
 */
export class Intersections {
  /**
   * The current step. In step 0 the manager waits for every vehicle's first report. After the run's last step come one
   * to park in, and two to agree on the end.
   */
  t = 0;
  /** Of every ring, in the order of the run. */
  readonly outcomes: RingOutcome[] = [];
  readonly dispatcher: Dispatcher;
  private phase: "booking" | "waiting" | "driving" = "driving";
  private readonly steps: ReturnType<typeof stepping>;
  private next: ReturnType<Intersections["steps"]["next"]>;
  private at: TraceStep["at"] = {};
  private bookings?: Bookings;
  /** Our turns of the last step and this one. No other manager is further behind, or more than one step ahead. */
  private own: Turn[] = [];
  private rounds: [Round, Round];
  private readonly ringCount: number;

  constructor(
    private readonly roster: Roster,
    private readonly rings: ReadonlySet<number>,
    private readonly out: Outlets,
  ) {
    const { jobs, breakdowns, metering, network } = roster.simulation;
    this.ringCount = network.rings.length;
    this.rounds = [new Round(this.ringCount), new Round(this.ringCount)];
    this.dispatcher = new Dispatcher(roster, rings, out);
    this.steps = stepping(roster.site, { jobs, breakdowns, metering, onStep: ({ at }) => (this.at = at) });
    this.next = this.steps.next();
  }

  /** Whether every manager has said that its vehicles are parked and the books are closed. */
  get isOver(): boolean {
    return this.t === (this.last ?? Infinity) + 3;
  }

  /** Whether the other managers know that too. */
  get isDismissed(): boolean {
    return this.isOver && this.rounds[0].isComplete;
  }

  get progress(): number {
    const phases = 3 * this.t + ["booking", "waiting", "driving"].indexOf(this.phase);
    return phases + this.dispatcher.arrivals;
  }

  /** Takes a line of an earlier process's journal. It sends nothing. */
  recall(entry: Entry): void {
    const isDriven = "driven" in entry;
    if (
      entry.t !== this.t ||
      isDriven !== (this.phase === "driving") ||
      (!isDriven && !this.fits(entry.decided))
    )
      throw new InputError(`it does not fit step ${this.t} of this run`);
    if (!isDriven) return this.close(entry.decided);
    this.dispatcher.recall();
    this.open();
  }

  /** Without a state, the vehicle has left the broker. */
  hearState(vehicle: Vehicle, state: State | undefined): void {
    this.dispatcher.hear(vehicle, state);
    this.advance();
  }

  hearReceipt(receipt: Receipt): void {
    if (this.phase === "booking") this.bookings?.hear(receipt, this.roster.site.mechanism.name);
    this.advance();
  }

  hearTurn(turn: Turn): void {
    if (turn.fingerprint !== this.roster.fingerprint)
      throw new BadMessage(
        "that manager was started with another layout, jobs, nodes, vehicles or mechanism",
      );
    const rings = reading(() => parseRings(turn.rings, this.ringCount));
    const shared = [...rings].find((ring) => this.rings.has(ring));
    if (shared !== undefined) throw new BadMessage(`that manager claims ring ${shared} too`);
    if (turn.t > this.t + 1)
      throw new BadMessage(
        `that manager is at step ${turn.t} and this one at ${this.t}; is the journal lost?`,
      );
    if (turn.t >= this.t) this.rounds[turn.t - this.t].add(turn, rings);
    this.advance();
  }

  /** Repeats whatever may have been lost. */
  retry(): void {
    for (const turn of this.own) if (turn.t < this.t || this.phase !== "booking") this.tell(turn);
    if (this.phase === "booking") this.book();
    this.dispatcher.retry();
    this.advance();
  }

  waitsFor(): string[] {
    const others = {
      booking: ["no receipt from the accountant"],
      waiting: [`no word from a manager of rings ${formatRings(this.rounds[0].unheard)}`],
      driving: [],
    };
    return this.isOver ? [] : [...this.dispatcher.waitsFor(), ...others[this.phase]];
  }

  private get auctions(): readonly OpenAuction[] {
    return this.next.done ? [] : this.next.value;
  }

  private get last(): number | undefined {
    return this.next.done ? this.next.value.summary.makespan : undefined;
  }

  private advance(): void {
    for (;;) {
      if (this.phase === "booking") {
        if (this.bookings?.texts.length) return;
        this.phase = "waiting";
        this.tell(this.own[this.own.length - 1]);
      } else if (this.phase === "waiting") {
        const decided = this.isOver ? undefined : this.rounds[0].outcomes(this.auctions);
        if (!decided) return;
        this.close(decided);
        this.out.record({ t: this.t, decided });
      } else if (this.dispatcher.isSettled) {
        this.out.record({ t: this.t, driven: true });
        this.open();
        this.book();
      } else return this.dispatcher.release();
    }
  }

  /** Starts the next step, and holds its auctions at our rings. */
  private open(): void {
    const { site, fingerprint, vehicles } = this.roster;
    const { last, rings } = this;
    const t = ++this.t;
    const auctions: HeldAuction[] = [];
    const keep = (held: HeldAuction): void => void auctions.push(held);
    const decide = reporting(site.decide, site.roads, () => t, keep);
    for (const auction of this.auctions) if (rings.has(auction.ring)) decide(auction);

    const starting = last === undefined ? vehicles.filter(({ job }) => (job.start ?? 0) === t - 1) : [];
    const joining = starting.filter((vehicle) => rings.has(vehicle.rings[0]));
    this.bookings = new Bookings(
      entriesOf({ t, last, joining, auctions, docking: this.dispatcher.docking() }),
      t,
    );
    const outcomes = auctions.map(({ ring, outcome: { go, pay } }) => ({ ring, go, pay }));
    const turn = { fingerprint, rings: formatRings(rings), t, outcomes };
    this.own = [...this.own.slice(-1), turn];
    this.rounds = [this.rounds[1], new Round(this.ringCount)];
    this.rounds[0].add(turn, rings);
    this.phase = "booking";
  }

  private close(decided: readonly RingOutcome[]): void {
    if (this.next.done) this.at = this.dispatcher.parked();
    else this.next = this.steps.next(decided);
    this.outcomes.push(...decided);
    this.dispatcher.begin({ t: this.t, at: this.at });
    this.phase = "driving";
  }

  private fits(decided: readonly RingOutcome[]): boolean {
    const { auctions, rings, own } = this;
    return (
      decided.length === auctions.length &&
      auctions.every((auction, i) => answers(decided[i], auction)) &&
      JSON.stringify(decided.filter(({ ring }) => rings.has(ring))) === JSON.stringify(own.at(-1)?.outcomes)
    );
  }

  private book(): void {
    for (const text of this.bookings?.texts ?? []) this.out.book(text);
  }

  private tell(turn: Turn): void {
    if (this.rings.size < this.ringCount) this.out.tell(turn);
  }
}
