import { MAX_STEPS } from "../../models/simulation/jobs.js";
import { addTo } from "../../models/math/lists.js";
import { linesAfter, type ClockState } from "./clock-state.js";
import { booking, readReceipt } from "../accounting/entries.js";
import { flag, readPass, readReport, type FromClock, type Report, type Seal } from "./messages.js";
import { BadMessage, idOf, inboxOf, topicTo, listed, reading, robotName, senderOf } from "../mqtt/wire.js";
import type { Machine, Port } from "../mqtt/wire.js";

export interface ClockRules {
  /** How many robots must have asked to join before the first step. */
  readonly quorum: number;
  /** Whether each step waits until a recorder has written down the one before. */
  readonly recorded: boolean;
}

export interface ClockPort extends Port {
  /** Returns when the state would outlive a kill. */
  save(state: ClockState): void;
  /** Called as a step begins. The next one does not begin before `resume` is called. */
  pause?(resume: () => void): void;
}

/**
 * Collects every robot's report in each round. It then sends each robot a seal: who publishes on the lanes and rings
 * that it reads, and with what digest. So a robot knows when it has heard everyone, and that all hear the same.
 */
export class Clock implements Machine {
  progress = 0;
  readonly isDone = false;
  private members: Map<number, ClockState["members"][number]>;
  private readonly joining: Map<number, Report>;
  private readonly left: Map<number, number>;
  /** The first report of each member in this round. A second one changes nothing. */
  private reports = new Map<number, Report>();
  private isPaused = false;
  /** The last step that the recorder has passed, and that the accountant has closed. */
  private passed = 0;
  private closed = 0;
  private isOver = false;

  constructor(
    private readonly rules: ClockRules,
    private readonly port: ClockPort,
    public state: ClockState,
  ) {
    this.members = new Map(state.members.map((member) => [member.id, member]));
    this.joining = new Map(state.joining);
    this.left = new Map(state.left);
  }

  get awaited(): string | undefined {
    const { t, rules } = this.state;
    const missing = this.rules.quorum - this.joining.size;
    if (!rules && missing > 0) return `${missing} more of the first ${this.rules.quorum} robots`;
    const silent = [...this.members.keys()].filter((id) => !this.reports.has(id)).map(robotName);
    return silent.length > 0 && !this.isOver ? `${listed(silent)} at step ${t}` : undefined;
  }

  start(): void {
    this.port.listen([inboxOf("clock")]);
    this.retry();
    this.advance();
  }

  hear(topic: string, text: string): void {
    const sender = senderOf(topic);
    const id = idOf(sender);
    if (id !== undefined)
      this.hearRobot(
        id,
        reading(() => readReport(text)),
      );
    else if (sender === "accountant") {
      this.closed = Math.max(this.closed, reading(() => readReceipt(text)).closed);
      if (this.isOver) this.finish();
    } else if (sender === "recorder" && this.rules.recorded) {
      const { t, over = false } = reading(() => readPass(text));
      this.passed = Math.max(this.passed, t);
      this.isOver ||= over;
      if (over) this.finish();
    } else throw new BadMessage("the clock expects nothing from this sender");
    this.advance();
  }

  retry(): void {
    if (this.isOver) return this.finish();
    for (const { id, seal } of this.members.values()) if (!this.reports.has(id)) this.tell(id, seal);
    this.close();
  }

  private tell(id: number, word: FromClock | string): void {
    this.port.send(topicTo(robotName(id), "clock"), typeof word === "string" ? word : JSON.stringify(word));
  }

  private hearRobot(id: number, report: Report): void {
    const { life, joins } = report;
    const member = this.members.get(id);
    const refuse = (reason: string): void => this.tell(id, { kind: "refused", life, reason });
    if (this.isOver || life <= (this.left.get(id) ?? -1)) return this.tell(id, { kind: "end", life });
    if (member?.life === life) {
      if (joins || report.t !== this.state.t || report.round !== this.state.round) this.tell(id, member.seal);
      else if (!this.reports.has(id)) this.reports.set(id, report);
      return;
    }
    if (member) return refuse("a robot with this id is in the fleet; start it from its own state file");
    if (!joins) return refuse("this clock does not know it; one of their state files is from another run");
    const rules = this.state.rules ?? this.joining.values().next().value?.joins ?? joins;
    if (joins !== rules) return refuse("its map, mechanism or metering is not that of the fleet");
    if (report.t > this.state.t + MAX_STEPS) return refuse("its start is too far ahead");
    if ((this.joining.get(id)?.life ?? life) !== life)
      return refuse("another robot with this id has asked to join");
    this.joining.set(id, report);
  }

  private advance(): void {
    while (!this.isOver && this.reports.size === this.members.size) {
      const { t, round, rules } = this.state;
      if (round === 2) return this.seal([]);
      if (this.isPaused || (!rules && this.joining.size < this.rules.quorum)) return;
      if (this.members.size + this.joining.size === 0 || (this.rules.recorded && this.passed < t - 1)) return;
      const admitted = [...this.joining].filter(([, report]) => report.t <= t);
      this.isPaused = this.port.pause !== undefined;
      this.port.pause?.(() => {
        this.isPaused = false;
        this.advance();
      });
      if (this.members.size + admitted.length > 0) this.seal(admitted);
      else this.state = { ...this.state, t: this.isPaused ? t + 1 : this.nextBusyStep() };
    }
  }

  /** With no robot in the fleet and no period to keep, the clock skips to the step at which the next robot joins. */
  private nextBusyStep(): number {
    return [...this.joining.values()].reduce((first, { t }) => Math.min(first, t), Infinity);
  }

  private seal(admitted: readonly [number, Report][]): void {
    const { t, round } = this.state;
    const reports = new Map([...this.reports, ...admitted]);
    const leaving = [...reports].filter(([, { leaves }]) => leaves && round === 1);
    for (const [id] of admitted) this.joining.delete(id);
    for (const [id, { life }] of leaving) this.left.set(id, life);
    for (const [id] of leaving) reports.delete(id);

    const lines = round === 1 ? linesAfter(this.state.lines, reports) : this.state.lines;
    const turns = new Map(round === 1 ? lines.map(([{ id }], turn) => [id, turn]) : []);
    const speakers = new Map<string, [number, string][]>();
    for (const [id, { says }] of reports) if (says) addTo(speakers, says.place, [id, says.digest]);
    const anyOverdue = flag([...reports.values()].some(({ overdue }) => overdue));
    const anyBroken = flag([...reports.values()].some(({ broken }) => broken));
    const members = [...reports].map(([id, { life, reads, joins }]) => {
      const voices = Object.fromEntries(reads.map((place) => [place, speakers.get(place) ?? []]));
      const own = { admitted: flag(joins !== undefined), turn: turns.get(id) };
      const seal: Seal = { kind: "seal", life, t, round, voices, ...own, anyOverdue, anyBroken };
      return { id, life, seal: JSON.stringify(seal) };
    });

    this.members = new Map(members.map((member) => [member.id, member]));
    this.reports = new Map();
    this.state = {
      ...(round === 2 ? { t: t + 1, round: 1 } : { t, round: members.length > 0 ? 2 : 1 }),
      rules: this.state.rules ?? admitted[0][1].joins,
      members,
      lines,
      joining: [...this.joining],
      left: [...this.left],
    };
    this.port.save(this.state);
    this.progress++;
    for (const { id, seal } of members) this.tell(id, seal);
    for (const [id, { life }] of leaving) this.tell(id, { kind: "end", life });
    if (round === 1) this.close();
  }

  /** A robot reports for a step only when its entries of the step before are acknowledged. */
  private close(): void {
    const { t, round } = this.state;
    const done = this.isOver ? Infinity : t - (round === 1 && this.members.size > 0 ? 2 : 1);
    const last = this.rules.recorded ? Math.min(done, this.passed) : done;
    if (last > this.closed)
      this.port.send(topicTo("accountant", "clock"), booking([{ kind: "close", t: last }]).text);
  }

  private finish(): void {
    if (this.closed < this.passed) return this.close();
    for (const [id, { life }] of [...this.members, ...this.joining]) this.tell(id, { kind: "end", life });
    this.port.send(topicTo("recorder", "clock"), JSON.stringify({ t: this.passed, over: true }));
  }
}
