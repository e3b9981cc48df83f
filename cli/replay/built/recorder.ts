import { basename } from "node:path";
import { figure } from "../../../models/io/figure.js";
import type { BuiltTraceHeader, BuiltTraceStep } from "../../../models/as-built/control/trace.js";
import { addTo } from "../../../models/math/lists.js";
import type { Wait } from "../../../models/results/summary.js";
import { pageOf } from "../html.js";
import { checkSizes, MAX_POSITIONS, tooLarge } from "../limits.js";
import { NumberWriter } from "../numbers.js";
import { kindOf } from "../recorder.js";
import { FIELDS, NONE, type BuiltFacts, type RecordedJob } from "./recording.js";

interface RobotHistory {
  readonly index: number;
  readonly numbers: NumberWriter;
  last: readonly number[];
}

/** Takes the lines of a trace of version 2, and packs them for a page. */
export class BuiltRecorder {
  private readonly robots: BuiltFacts["robots"][number][] = [];
  private readonly histories = new Map<string, RobotHistory>();
  private readonly jobs: RecordedJob[] = [];
  private readonly openJobs = new Map<number, RecordedJob[]>();
  private readonly auctions: BuiltFacts["auctions"][number][] = [];
  private readonly closures: BuiltFacts["closures"][number][] = [{ t: 0, edges: [] }];
  private lines = 0;

  /** @throws InputError if the run can be seen to be too large for a page. */
  constructor(
    private readonly header: BuiltTraceHeader,
    private readonly source: { readonly layout?: string; readonly up?: 1 | -1 } = {},
  ) {
    checkSizes(header.cells.length, header.robots.length, header.steps ?? 0, 1);
    for (const { id, name, owner } of header.robots) this.add({ id, name, owner });
  }

  /** @throws InputError as soon as the run is too large. */
  step({
    at,
    moving,
    waits,
    broken,
    done = [],
    jobs = [],
    auctions = [],
    closed = [],
  }: BuiltTraceStep): void {
    const { histories, closures } = this;
    for (const id in at) if (!histories.has(id)) this.add({ id: Number(id) });
    const t = this.lines++;
    if (this.lines * histories.size > MAX_POSITIONS)
      throw tooLarge(MAX_POSITIONS, "robot positions", `this run passed that at step ${figure(t)}`);
    const indexOf = (id?: number): number => histories.get(`${id}`)?.index ?? NONE;
    for (const [id, history] of histories) {
      const now = [
        at[id] ?? NONE,
        moving?.[id] ?? NONE,
        indexOf(waits?.[id]),
        broken?.includes(Number(id)) ? 1 : NONE,
      ];
      history.numbers.put(...now.map((number, field) => number - history.last[field]));
      history.last = now;
    }
    for (const robot of done) Object.assign(this.openJobs.get(robot)?.shift() ?? {}, { done: t });
    for (const { robot, to, weight } of jobs) {
      const job = { robot: indexOf(robot), to, kind: kindOf(weight), given: t };
      this.jobs.push(job);
      addTo(this.openJobs, robot, job);
    }
    for (const auction of auctions) this.auctions.push({ t, auction });
    if (closed.join(" ") !== closures[closures.length - 1].edges.join(" "))
      closures.push({ t, edges: closed });
  }

  /** A line of JSON, and then the numbers. */
  finish(headline: string, waiting?: readonly Wait[]): Uint8Array {
    const { cells, edges, groups, parking, clearance, traffic, rule } = this.header;
    const { robots, jobs, auctions, closures } = this;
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
      jobs,
      auctions,
      closures,
      waiting,
    };
    const numbers = [...this.histories.values()].map((history) => history.numbers.bytes);
    return Buffer.concat([Buffer.from(`${JSON.stringify(facts)}\n`), ...numbers]);
  }

  page(headline: string, waiting?: readonly Wait[]): string {
    return pageOf(this.finish(headline, waiting), "built/main.js");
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
