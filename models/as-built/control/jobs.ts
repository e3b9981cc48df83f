// Each vehicle's queue of jobs: what joins it, what the planner sees of it, and when a job begins and ends.
import { MAX_BID } from "../../../kernel/auction.js";
import { InputError, requireWhole } from "../../io/input-error.js";
import { CLASS_WEIGHTS, MAX_STEPS } from "../../simulation/jobs.js";
import { hasLoadRestrictions, placeLabel, type BuiltFloor } from "../floor/floor.js";
import type { Goal } from "../order/coordinator.js";
import type { TrafficControl } from "../order/unguarded.js";
import { robotLabel, weightOf, type BuiltJob } from "../robots/robots.js";
import type { ControllerEvent } from "./events.js";
import type { Outlook } from "./pool.js";
import type { RandomJobs } from "./random-jobs.js";
import type { SiteTotals } from "./summary.js";
import type { TransportTotals } from "./transport-summary.js";
import type { OpenJob, VehicleState } from "./vehicle.js";

/** A job that an owner asks for. */
export interface JobRequest {
  /** The owner's number for it, which comes back in its events. */
  readonly id?: number;
  /** The vehicles that may do it. Of those with a way and the fewest open jobs, it goes to the one that can be there first. */
  readonly vehicles: readonly number[];
  /** The places that would do as its goal, the best first. */
  readonly to: readonly number[];
  /** Likewise for a place to drive to first. */
  readonly from?: readonly number[];
  /** What one step of delay costs. Default: the regular class. */
  readonly weight?: number;
  /** The steps spent at the goal. Default: the controller's. */
  readonly dwell?: number;
}

/** Open jobs are stored, so a vehicle's queue is bounded. */
export const MOST_QUEUED = 100;
/** The planner is told of this many jobs at a time, so that no vehicle rests where its next one is out of reach. */
const JOBS_IN_SIGHT = 2;

/** Later than any step, so that a vehicle with no forecast comes last and can still be compared. */
const NEVER = 2 ** 52;

/** What the queues need of their controller. */
export interface JobContext {
  readonly floor: BuiltFloor;
  readonly dwell: number;
  readonly weightScales?: ReadonlyMap<string, number>;
  readonly random?: RandomJobs;
  readonly totals: SiteTotals;
  readonly transports: TransportTotals;
  planner(): TrafficControl;
  emit(event: ControllerEvent): void;
}

export class Jobs {
  /** While this is set, the planner is given no further job. */
  isPaused = false;

  constructor(private readonly context: JobContext) {}

  pause(on: boolean): void {
    this.isPaused = on;
  }

  /** The places of a request where a vehicle may stop. @throws InputError if there are none, or a number is out of range. */
  checked({
    from,
    to,
    weight,
    dwell,
  }: Required<Pick<JobRequest, "to" | "weight" | "dwell">> & Pick<JobRequest, "from">): {
    from?: number[];
    to: number[];
  } {
    const { places } = this.context.floor;
    for (const place of [...to, ...(from ?? [])]) requireWhole("place", place, 0, places.length - 1);
    requireWhole("dwell", dwell, 0, MAX_STEPS);
    if (!(weight >= 0 && weight <= MAX_BID))
      throw new InputError(`weight: expected a number from 0 to ${MAX_BID}, got ${weight}`);
    const stops = (some: readonly number[]): number[] => {
      const left = some.filter((place) => !places[place].noWaiting);
      if (left.length > 0) return left;
      throw new InputError(
        some.length > 0 ? "the layout lets no vehicle wait there" : "expected at least one place",
      );
    };
    return { from: from && stops(from), to: stops(to) };
  }

  /** Queues a job, and returns its vehicle. @throws InputError if none can take it. */
  submit(request: JobRequest, vehicles: readonly VehicleState[], now: number): VehicleState {
    const { id, weight = CLASS_WEIGHTS.regular, dwell = this.context.dwell } = request;
    const { from, to: goals } = this.checked({ ...request, weight, dwell });
    const withRoom = vehicles.filter(({ open }) => open.length < MOST_QUEUED);
    if (withRoom.length === 0)
      throw new InputError(`a vehicle has at most ${MOST_QUEUED} jobs open; send it again later`);
    const ways = withRoom.flatMap((vehicle) => {
      const last = vehicle.open.at(-1)?.to ?? vehicle.place;
      const steps = (a: number | undefined, b: number): number =>
        a === undefined ? 0 : this.steps(vehicle, a, b);
      const at = vehicle.place === undefined ? NEVER : Math.min(NEVER, this.outlookOf(vehicle, now).at);
      return (from?.filter((it) => steps(last, it) < Infinity) ?? [undefined])
        .flatMap((via) => {
          const to = goals.find((it) => steps(via ?? last, it) < Infinity);
          return to === undefined ? [] : { vehicle, via, to, arrival: at + steps(last, via ?? to) };
        })
        .slice(0, 1);
    });
    const best = ways
      .sort((a, b) => a.vehicle.open.length - b.vehicle.open.length || a.arrival - b.arrival)
      .at(0);
    if (!best) throw new InputError("no edges that the vehicle may use lead there from where it will be");
    this.queue(best.vehicle, { id, via: best.via, to: best.to, weight, dwell, paid: 0, got: 0 });
    return best.vehicle;
  }

  queue(vehicle: VehicleState, job: OpenJob): void {
    vehicle.open.push(job);
    vehicle.lastGoal = job.to;
  }

  /** When and where a vehicle in the passing order will have done its jobs. Beyond its first goal, it counts on an empty floor. */
  outlookOf(vehicle: VehicleState, now: number): Outlook {
    const { id, open, released, freeAt, planned } = vehicle;
    let place = this.releasedPlace(vehicle);
    let at =
      Math.max(now, freeAt) + (released.length > 0 ? this.steps(vehicle, vehicle.place as number, place) : 0);
    const forecast = planned > 0 ? this.context.planner().arrivalOf(id) : undefined;
    open
      .flatMap((job) => this.goalsOf(vehicle, job))
      .forEach(({ goal, start = 0, dwell = 0, loaded }, i) => {
        const alone = Math.max(at, start) + this.steps(vehicle, place, goal, loaded);
        at = (i === 0 && forecast !== undefined ? Math.max(now, forecast) : alone) + dwell;
        place = goal;
      });
    return { place, at };
  }

  /** The steps on an empty floor. */
  readonly steps = ({ fleet, speed }: VehicleState, from: number, to: number, loaded = false): number =>
    from === to ? 0 : this.context.planner().stepsBetween(from, to, { fleet, speed, loaded });

  hasWork(vehicle: VehicleState, now: number): boolean {
    const { open, taken, jobs = [] } = vehicle;
    return open.length > 0 || taken < jobs.length || this.context.random?.hasOneFor(vehicle, now) === true;
  }

  /** The goals that a job comes to. An owner that lies bids more or less than its weight. */
  goalsOf({ owner = "" }: VehicleState, job: OpenJob): Goal[] {
    const { via, to, dwell, start, weight: own, loaded, transport } = job;
    const weight = Math.min(MAX_BID, own * (this.context.weightScales?.get(owner) ?? 1));
    return [
      ...(via === undefined
        ? []
        : [
            {
              goal: via,
              weight,
              start,
              dwell: transport?.pick,
              awaitsWork: !!transport?.fromActions?.length,
            },
          ]),
      { goal: to, weight, start, dwell, loaded, awaitsWork: !!transport?.toActions?.length },
    ];
  }

  /** Gives the planner the next jobs of a vehicle that is in the passing order. */
  supply(vehicle: VehicleState, now: number): void {
    // The planner knows of a load only by its job, so no pause keeps that from it.
    const inSight = this.isPaused ? Number(vehicle.open.at(0)?.loaded === true) : JOBS_IN_SIGHT;
    while (vehicle.planned < inSight) {
      const job = vehicle.open.at(vehicle.planned) ?? this.takeNext(vehicle, now);
      if (!job) return;
      const goals = this.goalsOf(vehicle, job);
      const gap = this.firstGap(vehicle, goals);
      if (gap) this.dropForNoWay(vehicle, gap);
      else {
        for (const goal of goals) this.context.planner().assign(vehicle.id, goal);
        vehicle.planned++;
      }
    }
  }

  /** Begins the vehicle's first job, if its time has come. */
  begin(vehicle: VehicleState, now: number): void {
    const { id: robot, open, planned, place, freeAt } = vehicle;
    const at = Math.max(now, freeAt);
    if (planned === 0 || place === undefined || open[0].begun || (open[0].start ?? 0) > at) return;
    const { via, to, loaded, transport } = open[0];
    const approach = via === undefined ? 0 : this.steps(vehicle, place, via) + (transport?.pick ?? 0);
    const shortest = Math.min(MAX_STEPS, approach + this.steps(vehicle, via ?? place, to, loaded));
    open[0] = { ...open[0], begun: { at, shortest } };
    this.context.totals.begin(vehicle, at);
    this.context.emit({ kind: "begun", robot, job: open[0] });
  }

  /** The vehicle is on the first of its goals. Returns the job if that ends it. */
  reach(vehicle: VehicleState, now: number): OpenJob | undefined {
    const [job] = vehicle.open;
    if (job.via !== undefined) {
      vehicle.open[0] = { ...job, via: undefined };
      if (job.transport) vehicle.freeAt = now + job.transport.pick;
      return undefined;
    }
    const { at, shortest } = job.begun ?? { at: now, shortest: 0 };
    const travel = Math.max(0, now - at);
    // A vehicle may be faster than its forecast, which is no delay.
    this.context.totals.finish(vehicle, { weight: job.weight, travel, shortest: Math.min(travel, shortest) });
    vehicle.open.shift();
    vehicle.planned--;
    vehicle.freeAt = now + job.dwell;
    vehicle.lastDone = job.id;
    vehicle.hasDropped = job.loaded === true;
    if (job.transport)
      this.context.transports.finish(job.transport.owner, now, vehicle.freeAt - job.transport.requestedAt);
    return job;
  }

  /**
   * Takes a job out of the vehicle's queue. The planner must have forgotten it, and those after it.
   * @param isPicking Whether the vehicle is on the pickup, with its actions due.
   */
  cancel(vehicle: VehicleState, index: number, isPicking: boolean, reason?: string): void {
    const { id: robot, open, jobs } = vehicle;
    const [job] = open.splice(index, 1);
    const next = open.at(index);
    // A listed job has no `via` if it was to start at the goal of this one.
    const listed = next?.number === undefined ? undefined : jobs?.at(next.number - 1);
    if (next && listed) open[index] = { ...next, via: listed.from };
    vehicle.planned = Math.min(vehicle.planned, index);
    vehicle.lastGoal =
      open.at(-1)?.to ?? (vehicle.place === undefined ? vehicle.lastGoal : this.releasedPlace(vehicle));
    const leavesLoad = index === 0 && job.loaded === true && (job.via === undefined || isPicking);
    if (leavesLoad) vehicle.keepsLoad = true;
    this.context.totals.count("cancelled");
    this.context.emit({ kind: "cancelled", robot, job, leavesLoad, reason });
  }

  /** Lets a vehicle set out on its next job now. */
  endDwell(vehicle: VehicleState, now: number): void {
    const job = vehicle.open.at(0);
    vehicle.freeAt = now;
    if (job?.begun && job.begun.at > now)
      vehicle.open[0] = { ...job, begun: { ...job.begun, at: Math.max(now, job.start ?? 0) } };
  }

  /** Drops the jobs of a vehicle that is out of the passing order, also the listed ones that it has not taken. */
  dropAll(vehicle: VehicleState, reason: string): void {
    while (vehicle.open.length > 0) this.drop(vehicle, 0, reason);
    const left = Math.max(0, (vehicle.jobs?.length ?? 0) - vehicle.taken);
    this.context.totals.count("dropped", left);
    vehicle.taken += left;
  }

  private releasedPlace({ place, released }: VehicleState): number {
    const last = released.at(-1);
    return last === undefined ? (place as number) : this.context.floor.edges[last].to;
  }

  /** Two places that the vehicle would have to drive between for these goals, and cannot. */
  private firstGap(vehicle: VehicleState, goals: readonly Goal[]): [from: number, to: number] | undefined {
    const { open, planned } = vehicle;
    const stops = [
      planned > 0 ? open[planned - 1].to : this.releasedPlace(vehicle),
      ...goals.map(({ goal }) => goal),
    ];
    const k = goals.findIndex(
      ({ goal, loaded }, i) => this.steps(vehicle, stops[i], goal, loaded) === Infinity,
    );
    return k < 0 ? undefined : [stops[k], stops[k + 1]];
  }

  private dropForNoWay(vehicle: VehicleState, gap: readonly number[]): void {
    const { floor } = this.context;
    const [from, to] = gap.map((place) => placeLabel(floor, place));
    const allowed = hasLoadRestrictions(floor) ? "fleets and loads" : "fleets";
    this.reportNoWay(
      vehicle,
      `no edges that it may use lead from ${from} to ${to}; check the directions of the edges, and which ${allowed} they allow`,
    );
    this.drop(vehicle, vehicle.planned, "no edges that the vehicle may use lead there from where it is");
  }

  private drop(vehicle: VehicleState, index: number, reason: string): void {
    const [job] = vehicle.open.splice(index, 1);
    this.context.totals.count("dropped");
    this.context.emit({ kind: "dropped", robot: vehicle.id, job, reason });
  }

  private reportNoWay(vehicle: VehicleState, cause: string): void {
    this.context.emit({
      kind: "no-way",
      robot: vehicle.id,
      message: `robot ${robotLabel(vehicle)}: ${cause}`,
    });
  }

  /** Opens the vehicle's next listed job, or a random one if it has no job at all. */
  private takeNext(vehicle: VehicleState, now: number): OpenJob | undefined {
    const next =
      vehicle.jobs?.at(vehicle.taken) ?? (vehicle.open.length === 0 ? this.draw(vehicle, now) : undefined);
    if (!next) return undefined;
    const { from, to, start, loaded, dwell = this.context.dwell } = next;
    const via = from === vehicle.lastGoal ? undefined : from;
    const job = {
      number: ++vehicle.taken,
      via,
      to,
      weight: weightOf(next),
      dwell,
      start,
      loaded,
      paid: 0,
      got: 0,
    };
    this.queue(vehicle, job);
    return job;
  }

  private draw(vehicle: VehicleState, now: number): BuiltJob | undefined {
    const { random, floor } = this.context;
    if (!random?.hasOneFor(vehicle, now)) return undefined;
    const job = random.draw(vehicle, (from, to) => this.steps(vehicle, from, to) < Infinity);
    if (!job)
      this.reportNoWay(
        vehicle,
        `with --steps it needs a next job, but no other named place has a way from ${placeLabel(floor, vehicle.lastGoal)} and back`,
      );
    return job;
  }
}
