import { seeded, type Random } from "../../math/random.js";
import type { Wait } from "../../results/summary.js";
import { Breakdowns } from "../../simulation/breakdowns.js";
import { Ledger } from "../../simulation/ledger.js";
import { screenedRule } from "../../user-mechanism/rule.js";
import { placeLabel } from "../floor/floor.js";
import { resultsOf, type OrderAuction } from "../order/auction.js";
import { Coordinator, type Goal } from "../order/coordinator.js";
import { closureSchedule } from "./closures.js";
import { Diagnosis } from "./no-order.js";
import { BuiltDriver } from "./robot.js";
import { startingFleet, type BuiltSimulation } from "./setup.js";
import { Tally, type BuiltSummary } from "./summary.js";
import { builtTraceHeader, type BuiltTraceStep } from "./trace.js";
import { Unguarded, type TrafficControl } from "./unguarded.js";

/** A finished simulation of a site as built. */
export interface BuiltRun {
  readonly summary: BuiltSummary;
}

/** What has happened since the last line of the trace. */
class Events {
  readonly done: number[] = [];
  readonly jobs: NonNullable<BuiltTraceStep["jobs"]>[number][] = [];
  readonly waits: Record<string, number> = {};
  readonly auctions: OrderAuction[] = [];
  readonly broken: number[] = [];
  readonly lifted: number[] = [];
}

const CHANCES = 2 ** 32;

class BuiltTraffic {
  time = 0;
  onRoad: BuiltDriver[];
  private readonly drivers: ReadonlyMap<number, BuiltDriver>;
  private readonly control: TrafficControl;
  private readonly breakdowns: Breakdowns<BuiltDriver>;
  private readonly closedIn: (step: number) => Set<number>;
  private readonly ledger = new Ledger();
  private readonly tally: Tally;
  private readonly random: Random;
  private readonly diagnosis: Diagnosis;
  /** How many robots are never lifted off. */
  private readonly staying: number;
  private givenUp = 0;
  private closed = new Set<number>();
  private events = new Events();
  private waiting: Wait[] | undefined;

  constructor(private readonly simulation: BuiltSimulation) {
    const {
      floor,
      traffic = "auction",
      price,
      weightScales,
      seed = 1,
      dwell = 0,
      steps,
      closures = [],
      breakdowns = [],
    } = simulation;
    const { robots, parking, stations } = startingFleet(simulation);
    const rule = simulation.rule && screenedRule(simulation.rule);
    const control =
      traffic === "none"
        ? new Unguarded(floor, parking)
        : new Coordinator(floor, {
            parking,
            traffic: rule ?? traffic,
            price,
            staysAtGoal: simulation.jobs && true,
          });
    const workplace = { floor, control, stations, dwell, goesOn: steps !== undefined };
    this.control = control;
    this.breakdowns = new Breakdowns(breakdowns, new Set(robots.map(({ id }) => id)));
    this.closedIn = closureSchedule(floor, closures);
    const staying = robots.filter(({ id }) => !breakdowns.some(({ robot, lift }) => lift && robot === id));
    this.staying = staying.length;
    this.diagnosis = new Diagnosis(floor, robots, staying);
    this.tally = new Tally(floor);
    this.random = seeded(seed);
    for (const robot of robots) control.add({ ...robot, place: robot.from });
    this.onRoad = robots.map(
      (robot) =>
        new BuiltDriver(robot, workplace, this.random(CHANCES), weightScales?.get(robot.owner ?? "")),
    );
    this.drivers = new Map(this.onRoad.map((driver) => [driver.id, driver]));
    for (const driver of this.onRoad) this.ledger.join(driver);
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
    const { steps, traffic = "auction", rule } = this.simulation;
    const isOver = (): boolean =>
      steps === undefined ? this.onRoad.every(({ hasJobs }) => !hasJobs) : this.time >= steps;
    for (this.record(); !this.waiting && !isOver(); this.record()) this.step();
    const { time, ledger, waiting, drivers } = this;
    ledger.creditAll();
    const lifted = drivers.size - this.onRoad.length;
    const ending = {
      traffic,
      rule: rule?.name,
      time,
      held: ledger.held,
      breakdowns: this.breakdowns.count,
      lifted,
      waiting,
    };
    return { summary: this.tally.summary([...drivers.values()], ending) };
  }

  lift(driver: BuiltDriver): void {
    this.onRoad = this.onRoad.filter((it) => it !== driver);
    this.control.remove(driver.id);
    this.ledger.leave(driver);
    this.events.lifted.push(driver.id);
  }

  private step(): void {
    const { control } = this;
    this.disturb();
    const { auctions, done } = control.update(this.time);
    this.ledger.open();
    for (const auction of auctions) this.book(auction);
    // A job whose goal is where the robot stands takes this step, so that the trace can show it there.
    const there = new Map(done.map(({ robot, job }) => [robot, job]));
    for (const driver of this.onRoad)
      if (driver.edge === undefined && !there.has(driver.id)) this.setOut(driver);
    this.time++;
    for (const driver of this.onRoad)
      this.reach(driver, there.get(driver.id) ?? this.drive(driver), there.has(driver.id));
    this.judge();
    this.breakdowns.end(this);
  }

  private disturb(): void {
    const { control } = this;
    const closed = this.closedIn(this.time + 1);
    for (const edge of [...this.closed, ...closed]) control.close(edge, closed.has(edge));
    this.closed = closed;
    this.breakdowns.begin(this);
    for (const { id, broken } of this.onRoad) {
      if (broken || control instanceof Coordinator) control.hold(id, broken);
      if (broken) this.events.broken.push(id);
    }
  }

  private book(auction: OrderAuction): void {
    const results = resultsOf(auction);
    const bidders = results.map(({ robot }) => this.drivers.get(robot) as BuiltDriver);
    this.ledger.charge(
      bidders,
      results.map(({ pay }) => pay),
      results.map(({ gets }) => gets),
    );
    results.forEach(({ value, pay }, i) => {
      const { present } = bidders[i];
      bidders[i].value += value;
      if (!present || present.hasPaid || pay === 0) return;
      present.hasPaid = true;
      this.tally.paying++;
    });
    this.tally.auctions++;
    this.events.auctions.push(auction);
  }

  private setOut(driver: BuiltDriver): void {
    const { floor, late = 0, onStep } = this.simulation;
    const { id, broken, present } = driver;
    const isLate = late > 0 && this.random(CHANCES) < late * CHANCES;
    driver.edge = broken || isLate ? undefined : this.control.release(id);
    if (driver.edge !== undefined) {
      driver.stepsLeft = floor.edges[driver.edge].steps;
      driver.standing = 0;
      return;
    }
    if (broken || (present && present.since > this.time)) return;
    if (present) this.tally.stood(driver.place, ++driver.standing);
    const other = onStep && this.control.waitsFor(id);
    if (other !== undefined) this.events.waits[id] = other;
  }

  /** Returns the job whose goal this step takes the robot to. */
  private drive(driver: BuiltDriver): Goal | undefined {
    if (driver.edge === undefined || driver.broken || --driver.stepsLeft > 0) return undefined;
    driver.place = this.simulation.floor.edges[driver.edge].to;
    driver.edge = undefined;
    return this.control.arrive(driver.id, this.time);
  }

  private reach(driver: BuiltDriver, job: Goal | undefined, wasThere: boolean): void {
    const done = job && driver.reach(job, wasThere ? this.time - 1 : this.time);
    if (!done) return;
    this.tally.done(driver, done);
    this.events.done.push(driver.id);
  }

  /** Ends a run that can get no further. */
  private judge(): void {
    const { control, diagnosis, onRoad, time } = this;
    const { jobs, steps } = this.simulation;
    if (!(control instanceof Coordinator)) {
      this.waiting = this.waitingCycle();
      return;
    }
    if (control.refusals > 0)
      throw new Error(`the kernel refused a proposed order at step ${time}; this is a bug`);
    const isCutOff = time === steps && jobs !== undefined;
    // At the end too, since the others may have gone on working while a job from the list waited.
    if (control.givenUp > this.givenUp || isCutOff) diagnosis.requirePossible(control.unplanned());
    this.givenUp = control.givenUp;
    const mayChange = this.closed.size > 0 || this.breakdowns.anyBroken || onRoad.length > this.staying;
    if (mayChange || !control.isStuck) return;
    diagnosis.requirePossible(control.unplanned());
    throw diagnosis.noOrder(control.unplanned());
  }

  /** Robots that each wait for the next. */
  private waitingCycle(): Wait[] | undefined {
    const { control, drivers } = this;
    const walked = new Set<number>();
    for (const { id: first } of this.onRoad) {
      const chain: number[] = [];
      let id: number | undefined = first;
      for (; id !== undefined && !walked.has(id); id = control.waitsFor(id)) {
        chain.push(id);
        walked.add(id);
      }
      if (id === undefined || !chain.includes(id)) continue;
      return chain.slice(chain.indexOf(id)).map((robot) => {
        const {
          place: cell,
          robot: { name },
        } = drivers.get(robot) as BuiltDriver;
        return {
          robot,
          cell,
          ...(name !== undefined && { name }),
          at: placeLabel(this.simulation.floor, cell),
          waitsFor: control.waitsFor(robot) ?? null,
        };
      });
    }
    return undefined;
  }

  /** Gives out the jobs that are due, and writes the line of this step. */
  private record(): void {
    const { events, time, onRoad } = this;
    const { floor, onStep, steps } = this.simulation;
    this.events = new Events();
    for (const driver of time === steps ? [] : onRoad) {
      const job = driver.takeJob(time);
      if (job)
        events.jobs.push({ robot: driver.id, to: job.to, weight: job.weight, dwell: job.dwell || undefined });
    }
    this.tally.given += events.jobs.length;
    if (!onStep) return;
    const [at, moving]: Record<string, number>[] = [{}, {}];
    for (const { id, place, edge } of onRoad) {
      at[id] = place;
      if (edge !== undefined) moving[id] = floor.edges[edge].to;
    }
    const closed = [...this.closed].map((edge) => [floor.edges[edge].from, floor.edges[edge].to]);
    const { done, ...others } = events;
    const notEmpty = Object.entries({ moving, ...others, closed }).filter(
      ([, it]) => Object.keys(it).length > 0,
    );
    onStep({ t: time, at, done, ...Object.fromEntries(notEmpty) });
  }
}

/**
 * Drives robots on a site's own nodes and edges. The same input gives the same run.
 * @throws InputError if the input is invalid, the robots do not fit, or a job cannot be done on that floor.
 * @throws NoOrderError if no passing order was found for a job that may be possible.
 */
export const simulateAsBuilt = (simulation: BuiltSimulation): BuiltRun => new BuiltTraffic(simulation).run();
