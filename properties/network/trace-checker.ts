// Judges a trace by what it shows alone. It shares no logic with the simulator, only the reading of JSON.
import * as Schema from "effect/Schema";
import { decoder } from "../../models/io/decode.js";
import { InputError } from "../../models/io/input-error.js";
import type { TraceStep } from "../../models/results/trace.js";
import { Violations, type TraceVerdict, type Violation } from "../report/trace-verdict.js";

const Whole = Schema.Int.check(Schema.isGreaterThanOrEqualTo(0));
const Cells = Schema.Array(Whole);

const Header = Schema.Struct({
  format: Schema.Literal("sparcas-trace"),
  version: Schema.Literal(1),
  cells: Schema.Array(Schema.Struct({ x: Schema.Number, y: Schema.Number, next: Cells })),
  rings: Schema.Array(Cells),
  robots: Schema.NonEmptyArray(
    Schema.Struct({ id: Whole, from: Whole, to: Whole, start: Schema.optional(Whole) }),
  ),
  steps: Schema.optional(Whole),
});
const readHeader = decoder(Header, "ignore");
const readStep = decoder(
  Schema.Struct({ t: Whole, at: Schema.Record(Schema.String, Whole), lifted: Schema.optional(Cells) }),
  "ignore",
);

/** Takes a trace's lines one at a time, so that a long one need not fit in memory. */
export class TraceChecker {
  private readonly header: typeof Header.Type;
  private readonly robots: Map<string, (typeof Header.Type.robots)[number]>;
  private readonly ringOf = new Map<number, number>();
  private readonly gone = new Map<string, "home" | "lifted" | "lost">();
  private readonly violations = new Violations();
  private before = new Map<string, number>();
  private wasOn = new Map<number, string>();
  private time = 0;

  /** @throws InputError if the line is no header of a known version. */
  constructor(line: unknown) {
    const { cells, rings, robots } = (this.header = readHeader(line));
    this.robots = new Map(robots.map((robot) => [String(robot.id), robot]));
    if (this.robots.size < robots.length) throw new InputError("robots: two have the same id");
    const named = [
      cells.flatMap(({ next }) => next),
      rings.flat(),
      robots.flatMap(({ from, to }) => [from, to]),
    ];
    const stray = named.flat().find((cell) => cell >= cells.length);
    if (stray !== undefined)
      throw new InputError(`the header names cell ${stray}, but has only ${cells.length}`);
    rings.forEach((ring, r) => ring.forEach((cell) => this.ringOf.set(cell, r)));
  }

  /** @throws InputError if the line is no step. */
  line(line: unknown): void {
    this.step(readStep(line));
  }

  step({ t, at, lifted = [] }: TraceStep): void {
    if (t !== this.time + 1) this.fault("steps", `step ${t} follows step ${this.time}`);
    this.time = t;
    const now = new Map<string, number>();
    for (const id of Object.keys(at)) now.set(id, at[id]);
    const isOn = new Map<number, string>();
    const inRing = new Map<number, number>();
    /** Who takes the cell that whom has left. */
    const follows = new Map<string, string>();

    for (const [id, cell] of now) {
      this.checkMove(id, cell);
      if (isOn.has(cell))
        this.fault("collision", `robots ${isOn.get(cell)} and ${id} are both on cell ${cell}`);
      isOn.set(cell, id);
      const ring = this.ringOf.get(cell);
      if (ring !== undefined) inRing.set(ring, (inRing.get(ring) ?? 0) + 1);
      const leader = this.wasOn.get(cell);
      if (leader === undefined || leader === id) continue;
      if (ring === undefined)
        this.fault("collision", `robot ${id} drives onto lane cell ${cell} while robot ${leader} is on it`);
      follows.set(id, leader);
    }
    for (const [ring, count] of inRing)
      if (count >= this.header.rings[ring].length) this.fault("full-ring", `ring ${ring} is full`);
    for (const id of follows.keys()) {
      let leader = follows.get(id);
      for (let hops = 0; leader !== undefined && leader !== id && hops < follows.size; hops++)
        leader = follows.get(leader);
      if (leader === id)
        this.fault("collision", `robot ${id} is in a closed chain of moves, none of which can be made first`);
    }

    for (const id of lifted.map(String)) {
      if (!this.before.has(id) || now.has(id))
        this.fault("path", `robot ${id} is lifted, but does not leave the road then`);
      else this.gone.set(id, "lifted");
    }
    for (const [id, cell] of this.before) {
      if (now.has(id) || this.gone.has(id)) continue;
      const home = cell === this.robots.get(id)?.to;
      this.gone.set(id, home ? "home" : "lost");
      if (!home) this.fault("path", `robot ${id} vanishes from cell ${cell}, which is not its goal`);
    }
    this.before = now;
    this.wasOn = isOn;
  }

  verdict(): TraceVerdict {
    const { robots, steps } = this.header;
    const isHome = (id: number, to: number): boolean =>
      this.gone.get(`${id}`) === "home" || this.before.get(`${id}`) === to;
    const away = robots.filter(({ id, to }) => !isHome(id, to));
    const unfinished = away.map(({ id }) => id).filter((id) => this.gone.get(`${id}`) !== "lifted");
    const violations = [...this.violations.list];
    if (this.time === 0 || this.time !== (steps ?? this.time)) {
      const message =
        this.time === 0 ? "the trace has no steps" : `the trace ends here, not at step ${steps}`;
      violations.push({ rule: "steps", step: this.time, message });
    }
    const ok = violations.length === 0 && (steps !== undefined || unfinished.length === 0);
    return {
      ok,
      steps: this.time,
      robots: robots.length,
      arrived: robots.length - away.length,
      unfinished,
      violations,
    };
  }

  private checkMove(id: string, cell: number): void {
    const robot = this.robots.get(id);
    const last = this.before.get(id);
    if (!robot) this.fault("path", `robot ${id} is not in the header`);
    else if (this.gone.has(id)) this.fault("path", `robot ${id} is back on the road`);
    else if (last === undefined) {
      if (cell !== robot.from)
        this.fault("path", `robot ${id} appears on cell ${cell}, not on its start ${robot.from}`);
      if (this.time <= (robot.start ?? 0)) this.fault("path", `robot ${id} appears before its start time`);
    } else if (last !== cell && !this.header.cells[last]?.next.includes(cell))
      this.fault("path", `robot ${id} jumps from cell ${last} to cell ${cell}`);
  }

  private fault(rule: Violation["rule"], message: string): void {
    this.violations.add({ rule, step: this.time, message });
  }
}
