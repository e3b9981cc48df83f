// A driver of the site controller: simulated vehicles and a clock.
import { InputError, requireWhole } from "../../io/input-error.js";
import { seeded, type Random } from "../../math/random.js";
import type { Wait } from "../../results/summary.js";
import { Breakdowns } from "../../simulation/breakdowns.js";
import { screenedRule } from "../../user-mechanism/rule.js";
import type { Activity } from "../control/activity.js";
import { ActivityTrace } from "../control/activity-trace.js";
import { SiteController } from "../control/controller.js";
import { traceEntryOf, type ControllerEvent } from "../control/events.js";
import { SEEDS } from "../control/random-jobs.js";
import type { BuiltSummary } from "../control/summary.js";
import { kindOf, placeLabel } from "../floor/floor.js";
import { closureSchedule } from "./closures.js";
import { Diagnosis } from "./no-order.js";
import { Requests } from "./requests.js";
import { startingFleet, type BuiltSimulation } from "./setup.js";
import { builtTraceHeader, type BuiltTraceStep } from "../control/trace.js";
import { TaskFeed } from "./task-feed.js";
import { SimulatedVehicle } from "./vehicle.js";

/** A finished simulation of a site as built. */
export interface BuiltRun {
  readonly summary: BuiltSummary;
  /** In the run of a problem, how many of its tasks were finished. */
  readonly tasksDone?: number;
}

const ON_GOAL: Activity = { state: "dwelling", trouble: "ends a job whose goal is where it stood already" };
const ON_START: Activity = { state: "ready", trouble: "begins a job whose start is where it stood already" };

/** What has happened since the last line of the trace. */
class Line {
  readonly done: number[] = [];
  readonly jobs: NonNullable<BuiltTraceStep["jobs"]>[number][] = [];
  readonly waits: Record<string, number> = {};
  readonly auctions: NonNullable<BuiltTraceStep["auctions"]>[number][] = [];
  readonly broken: number[] = [];
  readonly lifted: number[] = [];
  readonly late: number[] = [];
  readonly activities = new Map<number, Activity>();

  add(event: ControllerEvent): void {
    const { done = [], jobs = [], auctions = [], lifted = [] } = traceEntryOf(event) ?? {};
    this.done.push(...done);
    this.jobs.push(...jobs);
    this.auctions.push(...auctions);
    this.lifted.push(...lifted);
  }
}

class SiteSimulation {
  time = 0;
  onRoad: SimulatedVehicle[];
  private readonly controller: SiteController;
  private readonly breakdowns: Breakdowns<SimulatedVehicle>;
  private readonly closedIn: (step: number) => Set<number>;
  private readonly random: Random;
  private readonly requests?: Requests;
  private readonly tasks?: TaskFeed;
  private readonly diagnosis: Diagnosis;
  /** How many robots are never lifted off. */
  private readonly staying: number;
  private failedSearches = 0;
  private closed = new Set<number>();
  /** Those of them that no robot has entered in this step. */
  private shownClosed = new Set<number>();
  private line = new Line();
  private readonly states = new ActivityTrace();
  private waiting: Wait[] | undefined;

  constructor(private readonly simulation: BuiltSimulation) {
    const { floor, traffic = "auction", price, dwell, weightScales, seed = 1, steps } = simulation;
    const {
      closures = [],
      breakdowns = [],
      ahead = kindOf(floor) === "manager" ? undefined : 0,
    } = simulation;
    const { robots, parking, stations } = startingFleet(simulation);
    const rule = simulation.rule && screenedRule(simulation.rule);
    const { demand, warmUp = 0 } = simulation;
    if (demand && steps === undefined)
      throw new InputError("a demand needs steps, to say how long the run is");
    requireWhole("warm-up", warmUp, 0, (steps ?? 1) - 1);
    this.requests = demand && new Requests(floor, demand, seed, steps ?? 0);
    this.tasks = simulation.problem && new TaskFeed(simulation.problem, steps !== undefined);
    const work = demand ? { warmUp, mostPooled: Infinity } : { randomJobs: { seed, stations, steps } };
    const options = {
      floor,
      vehicles: robots,
      parking,
      traffic,
      rule,
      price,
      dwell,
      ahead,
      ...work,
      weightScales,
      explains: simulation.onStep !== undefined,
    };
    const controller = (this.controller = new SiteController(options));
    this.breakdowns = new Breakdowns(breakdowns, new Set(robots.map(({ id }) => id)));
    this.closedIn = closureSchedule(floor, closures);
    const staying = robots.filter(({ id }) => !breakdowns.some(({ robot, lift }) => lift && robot === id));
    this.staying = staying.length;
    this.diagnosis = new Diagnosis(floor, robots, staying);
    this.random = seeded(seed);
    // The first draws of this seed are those of the random jobs.
    robots.forEach(() => this.random(SEEDS));
    for (const { id, from } of robots) controller.place(id, from);
    this.onRoad = robots.map((robot) => new SimulatedVehicle(floor, robot, controller.view(robot.id)));
    const listed = robots.map(({ id, from, name, owner, fleet }) => ({
      id,
      from,
      name,
      owner,
      ...(floor.fleets.length > 1 && { fleet }),
    }));
    simulation.onHeader?.({
      ...builtTraceHeader(floor, listed),
      parking: [...new Set(parking.flat())],
      traffic,
      rule: rule?.name,
      steps,
    });
  }

  run(): BuiltRun {
    const { controller } = this;
    for (this.record(); !this.isOver(); this.record()) this.step();
    const { time, waiting, breakdowns } = this;
    const ending = { breakdowns: breakdowns.count, ...(waiting && { gridlock: true, waiting }) };
    const summary = { ...controller.summary(time), ...ending };
    return { summary, ...(this.tasks && { tasksDone: this.tasks.done }) };
  }

  lift(vehicle: SimulatedVehicle): void {
    this.onRoad = this.onRoad.filter((it) => it !== vehicle);
    this.controller.remove(vehicle.id, "it was lifted off");
  }

  private isOver(): boolean {
    const { steps } = this.simulation;
    if (this.waiting) return true;
    return steps === undefined
      ? !this.onRoad.some(({ id }) => this.controller.hasWork(id))
      : this.time >= steps;
  }

  private step(): void {
    const { controller } = this;
    this.disturb();
    controller.plan(this.time);
    // A job whose goal is where the robot stands takes this step, so that the trace can show it there.
    const arrivals = this.takeEvents().filter((it) => it.kind === "arrived");
    const there = new Map(arrivals.map(({ robot, job }) => [robot, job ? ON_GOAL : ON_START]));
    for (const vehicle of this.onRoad) if (!there.has(vehicle.id)) this.request(vehicle);
    if (this.simulation.onStep)
      for (const vehicle of this.onRoad)
        this.line.activities.set(vehicle.id, this.activityOf(vehicle, there.get(vehicle.id)));
    this.time++;
    for (const vehicle of this.onRoad) if (vehicle.drive()) controller.arrive(vehicle.id, this.time);
    this.takeEvents();
    this.judge();
    this.breakdowns.end(this);
  }

  /** @throws InputError if a job has no way. */
  private takeEvents(): ControllerEvent[] {
    const { onStep, onEvent } = this.simulation;
    const events = this.controller.takeEvents();
    for (const event of events) {
      if (event.kind === "no-way") throw new InputError(event.message);
      if (event.kind === "refused")
        throw new Error(`the kernel refused a proposed order at step ${this.time}; this is a bug`);
      onEvent?.(event);
      if (onStep) this.line.add(event);
    }
    return events;
  }

  private disturb(): void {
    const { controller } = this;
    const closed = this.closedIn(this.time + 1);
    for (const edge of [...this.closed, ...closed]) controller.close(edge, closed.has(edge));
    this.closed = closed;
    this.shownClosed = new Set(closed);
    this.breakdowns.begin(this);
    for (const { id, broken } of this.onRoad) {
      controller.hold(id, broken);
      if (broken) this.line.broken.push(id);
    }
  }

  /** Asks for the vehicle's next edges, and starts it on the first if it stands. */
  private request(vehicle: SimulatedVehicle): void {
    const { late = 0, onStep } = this.simulation;
    const { id, broken, isMoving, view } = vehicle;
    const isLate = !isMoving && late > 0 && this.random(SEEDS) < late * SEEDS;
    if (isLate) this.line.late.push(id);
    if (broken) return;
    if (!isLate) this.controller.release(id);
    if (isMoving) return;
    // An edge that was released before it closed is driven, as by a real vehicle.
    if (!isLate && vehicle.setOut()) return void this.shownClosed.delete(view.released[0]);
    const isDwelling = (view.open.at(0)?.begun && view.freeAt > this.time) === true;
    const other =
      onStep && !isDwelling && view.released.length === 0 ? this.controller.waitsFor(id) : undefined;
    if (other !== undefined) this.line.waits[id] = other;
  }

  /**
   * In the step that is about to be made.
   * @param there What it does if it has reached a goal without driving, and has no time to spend there.
   */
  private activityOf({ id, broken, view }: SimulatedVehicle, there?: Activity): Activity {
    if (broken) return { state: "broken" };
    if (there && view.freeAt <= this.time) return there;
    const activity = this.controller.activityOf(id);
    if (!this.line.late.includes(id)) return activity;
    if (view.released.length > 0) return { state: "late" };
    // The totals count the step as lost only if nothing was released.
    return activity.state === "ready" ? { ...activity, trouble: "is late in setting out" } : activity;
  }

  /** Ends a run that can get no further. */
  private judge(): void {
    const { controller, diagnosis, onRoad, time } = this;
    const { jobs, steps, traffic } = this.simulation;
    if (traffic === "none") {
      this.waiting = this.waitingCycle();
      return;
    }
    const isCutOff = time === steps && jobs !== undefined;
    // At the end too, since the others may have gone on working while a job from the list waited.
    if (controller.failedSearches > this.failedSearches || isCutOff)
      diagnosis.requirePossible(controller.unplanned());
    this.failedSearches = controller.failedSearches;
    const mayChange = this.closed.size > 0 || this.breakdowns.anyBroken || onRoad.length > this.staying;
    if (mayChange || !controller.isStuck) return;
    diagnosis.requirePossible(controller.unplanned());
    throw diagnosis.noOrder(controller.unplanned());
  }

  /** Robots that each wait for the next. */
  private waitingCycle(): Wait[] | undefined {
    const byId = new Map(this.onRoad.map((vehicle) => [vehicle.id, vehicle]));
    const waitsFor = (id: number): number | undefined =>
      byId.has(id) ? this.controller.waitsFor(id) : undefined;
    const walked = new Set<number>();
    for (const first of byId.keys()) {
      const chain: number[] = [];
      let id: number | undefined = first;
      for (; id !== undefined && !walked.has(id); id = waitsFor(id)) {
        chain.push(id);
        walked.add(id);
      }
      if (id === undefined || !chain.includes(id)) continue;
      return chain.slice(chain.indexOf(id)).map((robot) => {
        const { place: cell, name } = byId.get(robot) as SimulatedVehicle;
        const at = placeLabel(this.simulation.floor, cell);
        return { robot, cell, ...(name !== undefined && { name }), at, waitsFor: waitsFor(robot) ?? null };
      });
    }
    return undefined;
  }

  /** Begins the jobs that are due, and writes the line of this step. */
  private record(): void {
    const { time, onRoad } = this;
    const { floor, onStep, steps } = this.simulation;
    this.requests?.submit(this.controller, time);
    this.tasks?.submit(this.controller, onRoad);
    if (time !== steps) this.controller.beginJobs(time);
    this.takeEvents();
    const { done, jobs, waits, auctions, broken, lifted, activities } = this.line;
    this.line = new Line();
    if (!onStep) return;
    const [at, moving]: Record<string, number>[] = [{}, {}];
    for (const { id, place, isMoving, view } of onRoad) {
      at[id] = place;
      if (isMoving) moving[id] = floor.edges[view.released[0]].to;
    }
    const closed = [...this.shownClosed].map((edge) => [floor.edges[edge].from, floor.edges[edge].to]);
    this.states.noteAuctions(time, auctions);
    const states = this.states.changes(activities);
    const outlook = this.isOver() && this.controller.outlook(time);
    const optional = { moving, jobs, waits, auctions, broken, lifted, closed, states, ...outlook };
    const notEmpty = Object.entries(optional).filter(([, it]) => Object.keys(it).length > 0);
    onStep({ t: time, at, done, ...Object.fromEntries(notEmpty) });
  }
}

/**
 * Drives robots on a site's own nodes and edges. The same input gives the same run.
 * @throws InputError if the input is invalid, the robots do not fit, or a job cannot be done on that floor.
 * @throws NoOrderError if no passing order was found for a job that may be possible.
 */
export const simulateAsBuilt = (simulation: BuiltSimulation): BuiltRun =>
  new SiteSimulation(simulation).run();
