// Judges a trace of a site as built by what it shows alone. It shares no logic with the planner, the floor or the kernel.
import { addTo } from "../../models/math/lists.js";
import { Violations, type TraceVerdict, type Violation } from "../report/trace-verdict.js";
import { closeRobots, sharedGroups, type Sweep } from "./trace-collisions.js";
import { TraceFloor, type Holding } from "./trace-floor.js";
import { readHeader, readStep, type CheckedHeader, type CheckedStep } from "./trace-format.js";
import { LoadChecker } from "./trace-loads.js";

/** In metres, for a header that gives none. */
const USUAL_CLEARANCE = 0.5;

/** A robot is on cell `from`, or has been on its way from there to `to` since step `since`. */
interface Position extends Holding {
  readonly since: number;
}

/** Takes a trace's lines one at a time, so that a long one need not fit in memory. */
export class BuiltTraceChecker {
  private readonly header: CheckedHeader;
  private readonly floor: TraceFloor;
  private readonly loads: LoadChecker;
  private readonly clearance: number;
  /** Those of the header, and those that were added later. */
  private readonly fleetOf: Map<string, number | undefined>;
  private readonly goals = new Map<string, number[]>();
  /** The goals that robots had when they were lifted, until they are added again. */
  private readonly suspended = new Map<string, number[]>();
  private readonly violations = new Violations();
  private positions = new Map<string, Position>();
  private last: CheckedStep | undefined;
  private time = -1;
  private jobs = 0;
  private arrived = 0;
  private cancelled = 0;

  /** @throws InputError if the line is no header of version 2. */
  constructor(line: unknown, clearance?: number) {
    const header = (this.header = readHeader(line));
    this.floor = new TraceFloor(header);
    this.loads = new LoadChecker(this.floor, header.live === true);
    this.clearance = clearance ?? header.clearance ?? USUAL_CLEARANCE;
    this.fleetOf = new Map(header.robots.map(({ id, fleet }) => [`${id}`, fleet]));
    for (const { id, from } of header.robots)
      if (from !== undefined) this.positions.set(`${id}`, { from, to: from, since: 0 });
  }

  /** @throws InputError if the line is no step. */
  line(line: unknown): void {
    this.step(readStep(line));
  }

  step(step: CheckedStep): void {
    const { floor, header, positions: before, time } = this;
    this.time = step.t;
    if (step.t !== time + 1)
      this.fault("steps", this.last ? `step ${step.t} follows step ${time}` : "the first step is not step 0");
    const now = (this.positions = this.positionsIn(step));
    const closed = new Set(step.closed?.map((pair) => pair.join()));
    const sweeps = [...new Set([...before.keys(), ...now.keys()])].map((id): Sweep => {
      const [was, is] = [before.get(id), now.get(id)];
      const edges = was && is ? this.edgesDriven(id, was, is, step, closed) : [was ?? is ?? []].flat();
      const cells = new Set([was, is].flatMap((it) => (it ? [it.from, it.to] : [])));
      const holdings = [
        ...[...cells].map((cell) => ({ from: cell, to: cell })),
        ...edges.filter((it) => it.from !== it.to),
      ];
      const body = header.bodies?.[this.fleetOf.get(id) ?? 0];
      return { id, holdings, body, isNew: !this.last || was !== is };
    });
    const limits = { clearance: this.clearance, tolerance: header.tolerance ?? 0 };
    for (const message of closeRobots(floor, sweeps, limits)) if (!this.fault("collision", message)) break;
    for (const [a, b, group] of sharedGroups(floor, sweeps))
      this.fault(
        "collision",
        `robots ${a.id} and ${b.id} are both in the group ${header.groups?.[group].name.slice(0, 100)}`,
      );
    this.checkJobs(step);
    this.last = step;
  }

  verdict(): TraceVerdict {
    const { steps } = this.header;
    const time = Math.max(0, this.time);
    const violations = [...this.violations.list];
    const cycle = this.waitingCycle();
    if (cycle)
      violations.push({
        rule: "deadlock",
        step: time,
        message: `robots ${cycle.join(", ")} wait for each other`,
      });
    if (!this.last || time !== (steps ?? time)) {
      const message = this.last ? `the trace ends here, not at step ${steps}` : "the trace has no steps";
      violations.push({ rule: "steps", step: time, message });
    }
    const unfinished = [...this.goals].filter(([, goals]) => goals.length > 0).map(([id]) => Number(id));
    return {
      ok: violations.length === 0 && (steps !== undefined || unfinished.length === 0),
      steps: time,
      robots: this.fleetOf.size,
      arrived: this.arrived,
      jobs: Math.max(this.jobs, this.arrived),
      ...(this.cancelled > 0 && { cancelled: this.cancelled }),
      clearance: this.clearance,
      unfinished,
      violations,
    };
  }

  /** A position is the same object for as long as it does not change. */
  private positionsIn({
    t,
    at,
    moving = {},
    lifted = [],
    added = [],
    fleets = {},
  }: CheckedStep): Map<string, Position> {
    const { positions: before, header } = this;
    const [leaving, joining] = [lifted, added].map((ids) => new Set(ids.map(String)));
    const now = new Map<string, Position>();
    for (const [id, from] of Object.entries(at)) {
      const [was, to] = [before.get(id), Object.hasOwn(moving, id) ? moving[id] : from];
      if (!was && !joining.has(id))
        this.fault("path", `robot ${id.slice(0, 100)} appears, but was not on the floor and is not added`);
      else if (Math.max(from, to) >= header.cells.length)
        this.fault("path", `robot ${id} is on cell ${Math.max(from, to)}, which the header lacks`);
      else now.set(id, was?.from === from && was.to === to ? was : { from, to, since: t });
      if (!joining.has(id)) continue;
      const fleet = Object.hasOwn(fleets, id) ? fleets[id] : this.fleetOf.get(id);
      this.fleetOf.set(id, fleet);
      if ((fleet ?? 0) >= (header.bodies?.length ?? Infinity))
        this.fault("path", `robot ${id} is added to fleet ${fleet}, for which the header has no body`);
    }
    for (const id of before.keys())
      if (!Object.hasOwn(at, id) && !leaving.has(id))
        this.fault("path", `robot ${id} is missing, but was not lifted off`);
    for (const id of leaving) {
      if (!before.has(id) || now.has(id))
        this.fault("path", `robot ${id} is lifted, but does not leave the floor then`);
      this.suspended.set(id, this.goals.get(id) ?? []);
      this.goals.delete(id);
    }
    for (const id of joining)
      if (before.has(id) || !now.has(id))
        this.fault("path", `robot ${id} is added, but does not join the floor then`);
    return now;
  }

  /** The edges that the robot was on during the step, each checked against the floor. */
  private edgesDriven(
    id: string,
    was: Position,
    is: Position,
    step: CheckedStep,
    closed: ReadonlySet<string>,
  ): Holding[] {
    if (was === is) return [is];
    const { floor, header } = this;
    const fault = (what: string): unknown => this.fault("path", `robot ${id} ${what}`);
    const ended = is.from === was.from ? undefined : { from: was.from, to: is.from };
    const wasMoving = was.from !== was.to;
    if (ended && !this.last)
      fault(`starts on ${floor.label({ ...is, to: is.from })}, not on cell ${was.from}`);
    else if (wasMoving && is.from !== was.to) fault(`leaves ${floor.label(was)} before its end`);
    else if (step.broken?.includes(Number(id))) fault("moves while it is broken down");
    const begun = [...(ended && !wasMoving && this.last ? [ended] : []), ...(is.to === is.from ? [] : [is])];
    const real = begun.filter((edge) => {
      const exists = header.cells[edge.from].next.includes(edge.to);
      if (!exists)
        fault(
          `jumps from ${floor.label({ ...edge, to: edge.from })} to ${floor.label({ ...edge, from: edge.to })}, where no edge leads`,
        );
      else if (floor.waysOf(edge, this.fleetOf.get(id)).length === 0)
        fault(`takes ${floor.label(edge)}, which its fleet may not use`);
      else if (closed.has(`${edge.from},${edge.to}`)) fault(`enters ${floor.label(edge)}, which is closed`);
      const loadFault = exists && this.loads.enter(id, this.fleetOf.get(id) ?? 0, edge);
      if (loadFault) fault(loadFault);
      return exists;
    });
    if (ended && !header.live) {
      const taken = wasMoving ? step.t - was.since + 1 : 1;
      const ways = floor.waysOf(ended, this.fleetOf.get(id));
      if (ways.length > 0 && ways.every(({ steps = 1 }) => taken < steps))
        fault(`drives ${floor.label(ended)} in fewer steps than that takes`);
    }
    return [was, ...real];
  }

  /** A trace that lists no jobs is taken at its word for those that are done. */
  private checkJobs(step: CheckedStep): void {
    const { goals, positions } = this;
    const { jobs = [], done = [], cancelled = [], dropped = [] } = step;
    const listedAgain = this.resumeJobs(step);
    for (const id of [...cancelled, ...dropped].map(String)) {
      if ((goals.get(id) ?? this.suspended.get(id))?.shift() === undefined)
        this.fault("jobs", `robot ${id} gives up a job, but has none`);
      this.loads.end(id);
    }
    this.cancelled += cancelled.length;
    for (const id of done.map(String)) {
      const [cell, goal] = [positions.get(id)?.from, goals.get(id)?.shift()];
      if (cell === undefined) this.fault("jobs", `robot ${id} ends a job, but is not on the floor`);
      else if (goal === undefined && this.jobs > 0)
        this.fault("jobs", `robot ${id} ends a job, but has none`);
      else if (cell !== (goal ?? cell))
        this.fault("jobs", `robot ${id} ends its job on cell ${cell}, not on its goal ${goal}`);
      else this.arrived++;
      const loadFault = this.loads.end(id);
      if (loadFault) this.fault("path", `robot ${id} ${loadFault}`);
    }
    for (const job of jobs) {
      addTo(goals, `${job.robot}`, job.to);
      this.loads.begin(job);
    }
    this.jobs += jobs.length - listedAgain;
  }

  /** Gives robots that are added their jobs back. Older traces list such a job again, and it returns how many this line does. */
  private resumeJobs({ added = [], resumed = [], jobs = [] }: CheckedStep): number {
    const { goals, suspended } = this;
    for (const id of resumed) {
      const kept = added.includes(id) ? (suspended.get(`${id}`) ?? []) : [];
      if (kept.length > 0) goals.set(`${id}`, kept);
      else this.fault("jobs", `robot ${id} resumes a job, but is not added after it was lifted with one`);
    }
    const again = jobs.filter(
      ({ robot, to }) =>
        added.includes(robot) && !resumed.includes(robot) && suspended.get(`${robot}`)?.at(0) === to,
    );
    for (const id of added) suspended.delete(`${id}`);
    return again.length;
  }

  /** Robots that, by the last line, each wait for the next. */
  private waitingCycle(): string[] | undefined {
    const waits = new Map(Object.entries(this.last?.waits ?? {}).map(([id, other]) => [id, `${other}`]));
    for (const first of waits.keys()) {
      const chain: string[] = [];
      let id = first;
      for (let next = waits.get(id); next !== undefined; next = waits.get(id)) {
        chain.push(id);
        waits.delete(id);
        id = next;
      }
      if (chain.includes(id)) return chain.slice(chain.indexOf(id));
    }
    return undefined;
  }

  private fault(rule: Violation["rule"], message: string): boolean {
    return this.violations.add({ rule, step: this.time, message });
  }
}
