import { basename } from "node:path";
import { figure } from "../../../models/io/figure.js";
import type { Activity } from "../../../models/as-built/control/activity.js";
import type { BuiltTraceHeader, BuiltTraceStep } from "../../../models/as-built/control/trace.js";
import type { Wait } from "../../../models/results/summary.js";
import { pageOf } from "../html.js";
import { checkSizes, MAX_POSITIONS, tooLarge } from "../limits.js";
import { NumberWriter } from "../numbers.js";
import { JobRecorder } from "./job-recorder.js";
import { FIELDS, NONE, type BuiltFacts } from "./recording.js";

interface RobotHistory {
  readonly index: number;
  readonly numbers: NumberWriter;
  last: readonly number[];
  /** The index of the activity that the trace last listed for it. */
  listed?: number;
}

/** Takes the lines of a trace of version 2, and packs them for a page. */
export class BuiltRecorder {
  private readonly robots: BuiltFacts["robots"][number][] = [];
  private readonly histories = new Map<string, RobotHistory>();
  private readonly jobs = new JobRecorder();
  /** By their JSON. */
  private readonly activities = new Map<string, number>();
  private readonly firstAuctionOf = new Map<number, number>();
  private readonly auctions: BuiltFacts["auctions"][number][] = [];
  private readonly closures: BuiltFacts["closures"][number][] = [{ t: 0, edges: [] }];
  private lines = 0;
  private last?: BuiltTraceStep;

  /** @throws InputError if the run can be seen to be too large for a page. */
  constructor(
    private readonly header: BuiltTraceHeader,
    private readonly source: { readonly layout?: string; readonly up?: 1 | -1 } = {},
  ) {
    checkSizes(header.cells.length, header.robots.length, header.steps ?? 0, 1);
    for (const { id, name, owner } of header.robots) this.add({ id, name, owner });
  }

  /** @throws InputError as soon as the run is too large. */
  step(line: BuiltTraceStep): void {
    const { histories, closures } = this;
    const { at, moving, auctions = [], closed = [] } = line;
    for (const id in at) if (!histories.has(id)) this.add({ id: Number(id) });
    const t = this.lines++;
    if (this.lines * histories.size > MAX_POSITIONS)
      throw tooLarge(MAX_POSITIONS, "robot positions", `this run passed that at step ${figure(t)}`);
    if (auctions.length > 0) this.firstAuctionOf.set(t, this.auctions.length);
    for (const auction of auctions) this.auctions.push({ t, auction });
    for (const [id, history] of histories) {
      const now = [
        at[id] ?? NONE,
        moving?.[id] ?? NONE,
        id in at ? this.activityIn(line, id, history) : NONE,
      ];
      history.numbers.put(...now.map((number, field) => number - history.last[field]));
      history.last = now;
    }
    this.jobs.note(line, t, (id) => histories.get(`${id}`)?.index ?? NONE);
    if (closed.join(" ") !== closures[closures.length - 1].edges.join(" "))
      closures.push({ t, edges: closed });
    this.last = line;
  }

  /** A line of JSON, and then the numbers. */
  finish(headline: string, waiting?: readonly Wait[]): Uint8Array {
    const { cells, edges, groups, parking, clearance, traffic, rule, live } = this.header;
    const { robots, auctions, closures } = this;
    const { layout, up = 1 } = this.source;
    const facts: BuiltFacts = {
      layout: layout && basename(layout),
      headline,
      steps: this.lines - 1,
      up,
      traffic,
      rule,
      floor: { cells, edges, groups, parking, clearance },
      robots,
      jobs: this.jobs.all,
      auctions,
      activities: [...this.activities.keys()].map((text) => JSON.parse(text) as Activity<number>),
      routes: this.last?.routes,
      lost: this.last?.lost,
      isByEvent: live,
      closures,
      waiting,
    };
    const numbers = [...this.histories.values()].map((history) => history.numbers.bytes);
    return Buffer.concat([Buffer.from(`${JSON.stringify(facts)}\n`), ...numbers]);
  }

  page(headline: string, waiting?: readonly Wait[]): string {
    return pageOf(this.finish(headline, waiting), "built/main.js");
  }

  /** A trace from before there were `states` tells only of breakdowns and of waits for a robot. */
  private activityIn({ states, waits, broken }: BuiltTraceStep, id: string, history: RobotHistory): number {
    const traced = states?.[id];
    if (traced) {
      const [t = NONE, index = 0] = traced.contest ?? [];
      const first = this.firstAuctionOf.get(t);
      history.listed = this.indexOf({ ...traced, contest: first === undefined ? first : first + index });
    }
    if (history.listed !== undefined) return history.listed;
    if (broken?.includes(Number(id))) return this.indexOf({ state: "broken" });
    return waits?.[id] === undefined ? NONE : this.indexOf({ state: "waiting", waitsFor: waits[id] });
  }

  private indexOf(activity: Activity<number>): number {
    const text = JSON.stringify(activity);
    const index = this.activities.get(text) ?? this.activities.size;
    this.activities.set(text, index);
    return index;
  }

  /** A robot that joins late was off the floor until now. */
  private add(robot: BuiltFacts["robots"][number]): void {
    const numbers = new NumberWriter();
    for (let k = 0; k < this.lines * FIELDS.length; k++) numbers.put(0);
    this.histories.set(`${robot.id}`, {
      index: this.robots.push(robot) - 1,
      numbers,
      last: FIELDS.map(() => NONE),
    });
  }
}
