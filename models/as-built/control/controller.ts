import type { RightOfWayRule } from "../../../kernel/right-of-way.js";
import { InputError, requireWhole } from "../../io/input-error.js";
import { MAX_STEPS } from "../../simulation/jobs.js";
import type { BuiltFloor } from "../floor/floor.js";
import { chooseParking } from "../floor/parking.js";
import { stepSeconds as secondsOfStep } from "../floor/time.js";
import { Coordinator, type UnplannedJob } from "../order/coordinator.js";
import { Unguarded, type TrafficControl } from "../order/unguarded.js";
import type { OrderRule, TrafficRule } from "../order/traffic-rule.js";
import { Accounts } from "./accounts.js";
import { activityOf, explained, type Activity } from "./activity.js";
import type { ControllerEvent } from "./events.js";
import { Jobs, type JobRequest } from "./jobs.js";
import type { PooledTransport } from "./pool.js";
import { RandomJobs, type RandomJobOptions } from "./random-jobs.js";
import {
  checkedSnapshot,
  restoreVehicle,
  savedVehicle,
  SNAPSHOT_FORMAT,
  type ControllerSnapshot,
} from "./snapshot.js";
import { SiteTotals, type BuiltSummary } from "./summary.js";
import { countTime } from "./time-use.js";
import { TransportTotals } from "./transport-summary.js";
import { Transports, type TransportRequest } from "./transports.js";
import {
  newVehicle,
  type ControlledVehicle,
  type OpenJob,
  type StoredWait,
  type VehicleState,
} from "./vehicle.js";

export const DEFAULT_AHEAD = 5;

/** What a controller is started with. */
export interface ControllerOptions {
  readonly floor: BuiltFloor;
  readonly vehicles: readonly ControlledVehicle[];
  /** For each fleet, the places where its vehicles may rest. Default: those that the floor has for so many. */
  readonly parking?: readonly (readonly number[])[];
  /** Default `auction`. */
  readonly traffic?: TrafficRule;
  /** Your own rule for right of way, in place of the auction. */
  readonly rule?: RightOfWayRule;
  /** What a yielder is paid for a step under `trade`. Default 65,000. */
  readonly price?: number;
  /** The steps spent at a goal, unless the job says. Default 0. */
  readonly dwell?: number;
  /** The metres that are released beyond the place that a vehicle is driving to. Default 5. */
  readonly ahead?: number;
  /** The length of a step, for the summary. Default: the time of one cell at the floor's top speed. */
  readonly stepSeconds?: number;
  /** The step from which the figures of transports count. Default: that of the first request. */
  readonly warmUp?: number;
  /** How many transports of one owner may wait for a vehicle. Default 1,000. */
  readonly mostPooled?: number;
  readonly randomJobs?: RandomJobOptions;
  /** For an owner that lies, what it multiplies its weights by. The summary still counts the true ones. */
  readonly weightScales?: ReadonlyMap<string, number>;
  /** Whether to keep the history from which `activityOf` gives the cause of a wait. It changes no decision. */
  readonly explains?: boolean;
}

/** Where a vehicle is, and what it has to do. */
export interface VehicleView {
  /** The place that it last reported. There is none unless it is in the passing order. */
  readonly place?: number;
  /** The edges that it may drive from there. */
  readonly released: readonly number[];
  readonly open: readonly OpenJob[];
  /** The step at which its last dwell, pick or drop ends. */
  readonly freeAt: number;
  /** The owner's number for the job that it has done last, which that dwell belongs to. */
  readonly lastDone?: number;
  /** Whether it may still carry the load of a job that was cancelled. */
  readonly keepsLoad?: boolean;
}

/** A job by its owner's number for it, or a listed or random one by its vehicle and its `number`. */
export type JobName =
  { readonly owner?: string; readonly id: number } | { readonly vehicle: number; readonly number: number };

/**
 * Controls one site as built: its jobs, its passing order, its money and its totals. It has no clock and no I/O, and
 * the same calls give the same events. A driver tells it what the vehicles do, and carries out what `takeEvents` returns.
 * `now` counts steps and never falls. It shapes forecasts and figures, and has no say in safety.
 */
export class SiteController {
  private now = 0;
  private events: ControllerEvent[] = [];
  private refusals = 0;
  private readonly vehicles = new Map<number, VehicleState>();
  private readonly parking: readonly (readonly number[])[];
  private planner: TrafficControl;
  private readonly totals: SiteTotals;
  private readonly accounts = new Accounts();
  private readonly random?: RandomJobs;
  private readonly jobs: Jobs;
  private readonly transportTotals: TransportTotals;
  private readonly transports: Transports;

  /** @throws InputError if an option is out of range, or the snapshot does not fit the floor and the vehicles. */
  constructor(
    private readonly options: ControllerOptions,
    stored?: ControllerSnapshot,
  ) {
    const snapshot = stored && checkedSnapshot(stored);
    const { floor, vehicles, traffic, dwell = 0, ahead = 0, randomJobs, weightScales } = options;
    this.parking = options.parking ?? chooseParking(floor, vehicles.length).spare;
    requireWhole("dwell", dwell, 0, MAX_STEPS);
    if (!(ahead >= 0)) throw new InputError(`ahead: expected metres from 0, got ${ahead}`);
    this.totals = new SiteTotals(floor, snapshot?.counts);
    this.random = randomJobs && new RandomJobs(randomJobs, snapshot?.randomJobs);
    this.planner = traffic === "none" ? new Unguarded(floor, this.parking) : this.newCoordinator(floor);
    this.transportTotals = new TransportTotals(snapshot?.transports ?? { from: options.warmUp, owners: [] });
    const { random, totals, transportTotals: transports } = this;
    const emit = (event: ControllerEvent): void => void this.events.push(event);
    this.jobs = new Jobs({
      floor,
      dwell,
      weightScales,
      random,
      totals,
      transports,
      planner: () => this.planner,
      emit,
    });
    this.transports = new Transports(this.jobs, transports, emit, options.mostPooled);
    for (const vehicle of vehicles) this.register(vehicle);
    if (snapshot) this.restore(snapshot);
  }

  /** Makes a further vehicle known. It can take jobs at once, and drives once it is placed. */
  register(vehicle: ControlledVehicle): void {
    if (this.vehicles.has(vehicle.id)) throw new InputError(`the id ${vehicle.id} is used for two vehicles`);
    const state = newVehicle(vehicle);
    this.vehicles.set(vehicle.id, state);
    this.random?.register(state);
  }

  /** Puts a vehicle into the passing order where it stands, unless another holds something in conflict with that. */
  place(id: number, place: number): boolean {
    const vehicle = this.vehicle(id);
    const { fleet, speed, owner, home, open, noOffersUntil } = vehicle;
    if (!this.planner.add({ id, place, fleet, speed, owner, home, noOffersUntil })) return false;
    vehicle.place = place;
    vehicle.isRemoved = false;
    if (vehicle.keepsLoad) this.reportLoad(id, true);
    if (open.length === 0) vehicle.lastGoal = place;
    if (!vehicle.isInFleet) {
      this.accounts.join(vehicle);
      this.events.push({ kind: "joined", robot: id, owner });
    }
    this.events.push({ kind: "placed", robot: id, place, job: open.at(0)?.begun && open[0] });
    return true;
  }

  /** Takes a vehicle out of the passing order, which frees all that it held. It keeps its jobs until it is placed again. */
  lift(id: number): void {
    const vehicle = this.vehicle(id);
    if (vehicle.place === undefined) return;
    this.barOffers(vehicle);
    this.planner.remove(id);
    Object.assign(vehicle, { place: undefined, released: [], isHeld: false, planned: 0, standing: 0 });
    this.events.push({ kind: "lifted", robot: id });
  }

  /** A vehicle has left the floor. Its jobs are dropped for this reason, and it gets no more rebates. */
  remove(id: number, reason: string): void {
    const vehicle = this.vehicle(id);
    this.lift(id);
    this.jobs.dropAll(vehicle, reason);
    vehicle.isRemoved = true;
    vehicle.keepsLoad = undefined;
    this.totals.count("lifted");
    this.totals.count("dropped", this.transports.abandon([...this.vehicles.values()], reason));
    if (!vehicle.isInFleet) return;
    this.accounts.leave(vehicle);
    this.events.push({ kind: "left", robot: id, owner: vehicle.owner });
  }

  /** Queues a job, and returns the vehicle that is to do it. @throws InputError if none can. */
  submit(request: JobRequest): number {
    if (request.vehicles.length === 0) throw new InputError("vehicles: expected at least one");
    return this.jobs.submit(
      request,
      request.vehicles.map((id) => this.vehicle(id)),
      this.now,
    ).id;
  }

  /** Puts a transport into its owner's pool, at step `now` or the last one told. @throws InputError if no vehicle could do it. */
  request(transport: TransportRequest, now = this.now): void {
    this.passTime(now);
    this.transports.request(transport, [...this.vehicles.values()], this.now);
  }

  /**
   * Cancels a job, and tells whether it was open. What it has paid stays paid. Its vehicle holds what was released to it,
   * and is to drive that unless `takeBack` follows.
   */
  cancel(name: JobName, reason?: string): boolean {
    if ("id" in name && this.transports.withdraw(name.owner, name.id, reason)) {
      this.totals.count("cancelled");
      return true;
    }
    for (const vehicle of this.vehicles.values()) {
      const { id, owner, open, planned } = vehicle;
      const index = open.findIndex((job) =>
        "id" in name
          ? owner === name.owner && job.id === name.id
          : id === name.vehicle && job.number === name.number,
      );
      if (index < 0) continue;
      const isPicking = this.actionsDue(id) !== undefined;
      const kept = open.slice(0, index).flatMap((job) => this.jobs.goalsOf(vehicle, job));
      this.jobs.cancel(vehicle, index, isPicking, reason);
      if (vehicle.keepsLoad && vehicle.place !== undefined) this.reportLoad(id, true);
      if (index < planned) this.coordinator.unassign(id, kept.length);
      if (index === 0 && planned > 0) this.barOffers(vehicle);
      return true;
    }
    return false;
  }

  /** Ends the vehicle's dwell, if it is in one. */
  endDwell(id: number): void {
    const vehicle = this.vehicle(id);
    if (vehicle.freeAt <= this.now) return;
    this.jobs.endDwell(vehicle, this.now);
    if (vehicle.place !== undefined) this.coordinator.endDwell(id);
  }

  /** The load of a cancelled job is off the vehicle, or never was on it. */
  unload(id: number): void {
    const vehicle = this.vehicle(id);
    vehicle.keepsLoad = undefined;
    if (vehicle.place !== undefined) this.reportLoad(id, false);
  }

  /**
   * Frees what was released to a vehicle, beyond the next place where it may wait. Call it only when the vehicle stands,
   * and no order can still make it drive those edges.
   * @param isOnPlace Whether it is within the tolerance of the place that it last reported, and not on the edge after it.
   */
  takeBack(id: number, isOnPlace: boolean): void {
    const { places, edges } = this.options.floor;
    const { place, released } = this.placed(id);
    const mayWait = [place as number, ...released.map((edge) => edges[edge].to)].map(
      (it) => !places[it].noWaiting,
    );
    const kept = mayWait.indexOf(true, isOnPlace ? 0 : 1);
    if (kept < 0 || kept === released.length) return;
    released.length = kept;
    this.vehicle(id).restoredWait = undefined;
    this.coordinator.takeBack(id, kept);
  }

  /** The transports that wait for a vehicle, the oldest first. */
  get pooled(): PooledTransport[] {
    return this.transports.pool.entries.map(([, transport]) => transport);
  }

  /** Sets all that a vehicle has got so far, for a run whose earlier auctions were booked under another rule. */
  correctRebates(id: number, rebated: number): void {
    this.accounts.correct(this.vehicle(id), rebated);
  }

  /** While paused, the planner is given no further job. Those that it has are done. */
  pauseJobs(on: boolean): void {
    this.jobs.pause(on);
  }

  /** A held vehicle keeps what was released to it and gets no more. The others go round it where they can. */
  hold(id: number, on: boolean): void {
    const vehicle = this.placed(id);
    vehicle.isHeld = on;
    this.planner.hold(id, on);
  }

  /** Closes or opens one direction of an edge. A vehicle to which it has been released keeps it. */
  close(edge: number, on: boolean): void {
    this.planner.close(edge, on);
  }

  /** Closes or opens a place, with all that is in conflict with it. */
  block(place: number, on: boolean): void {
    this.coordinator.block(place, on);
  }

  /** The vehicle has reached the end of its first released edge. */
  arrive(id: number, now: number): void {
    const vehicle = this.placed(id);
    if (vehicle.released.length === 0) throw new InputError(`vehicle ${id}: no edge was released to it`);
    this.passTime(now);
    const goal = this.planner.arrive(id, this.now);
    vehicle.place = this.options.floor.edges[vehicle.released.shift() as number].to;
    this.noteArrival(vehicle, goal !== undefined);
  }

  /** The actions that the vehicle is to do now, on the pickup or the drop where it stands. It gets no edge until they end. */
  actionsDue(id: number): readonly unknown[] | undefined {
    const { place, open } = this.vehicle(id);
    const transport = open.at(0)?.transport;
    const actions = open.at(0)?.via === undefined ? transport?.toActions : transport?.fromActions;
    return actions?.length && place !== undefined && this.coordinator.isWorking(id) ? actions : undefined;
  }

  /** The vehicle has finished the actions that were due. Only now does their place count as reached. */
  finishActions(id: number, now: number): void {
    if (!this.actionsDue(id)) throw new InputError(`vehicle ${id}: no actions are due`);
    this.passTime(now);
    this.coordinator.endWork(id, this.now);
    this.noteArrival(this.vehicle(id), true);
  }

  /** While a vehicle says that it carries a load, it keeps to the edges for loaded ones, whatever its jobs say. */
  reportLoad(id: number, on: boolean): void {
    const { keepsLoad = false } = this.placed(id);
    this.coordinator.reportLoad(id, on || keepsLoad);
  }

  /** Gives transports to vehicles that are free, and begins the jobs whose time has come. `plan` does so too. */
  beginJobs(now: number): void {
    this.passTime(now);
    if (this.transports.pool.size > 0)
      this.totals.count("dropped", this.transports.assign([...this.vehicles.values()], this.now));
    for (const vehicle of this.vehicles.values()) {
      if (vehicle.place === undefined) continue;
      this.jobs.supply(vehicle, this.now);
      this.jobs.begin(vehicle, this.now);
    }
  }

  /** Plans for new jobs and for vehicles that are held up. Call it after each batch of reports, and once a step. */
  plan(now: number): void {
    this.beginJobs(now);
    const { auctions, done } = this.planner.update(this.now);
    for (const auction of auctions) {
      this.accounts.book(auction, (id) => this.vehicle(id));
      this.totals.count("auctions");
      const jobs = auction.payments.map(({ robot }) => this.vehicle(robot).open.at(0));
      this.events.push({ kind: "auction", auction, jobs });
    }
    for (const { robot } of done) this.noteArrival(this.vehicle(robot), true);
    for (; this.refusals < this.planner.refusals; this.refusals++) this.events.push({ kind: "refused" });
  }

  /** Releases a vehicle's next edges, as far as it is its turn and up to the set length. It never ends where nobody may wait. */
  release(id: number): void {
    const vehicle = this.placed(id);
    const { floor, traffic, ahead = DEFAULT_AHEAD } = this.options;
    const { released } = vehicle;
    // With no passing order, nothing could be checked beyond the next move.
    const most = traffic === "none" ? 0 : ahead;
    const beyond = (): number => released.slice(1).reduce((sum, edge) => sum + floor.edges[edge].length, 0);
    while (released.length === 0 || beyond() < most) {
      const edges = this.planner.releaseRun(id);
      if (edges.length === 0) return;
      released.push(...edges);
      vehicle.standing = 0;
      vehicle.restoredWait = undefined;
      for (const edge of edges) this.events.push({ kind: "released", robot: id, edge });
    }
  }

  /** What has happened since the last call, in order. */
  takeEvents(): ControllerEvent[] {
    const { events } = this;
    this.events = [];
    return events;
  }

  /** The view is live: later calls change it. */
  view(id: number): VehicleView {
    return this.vehicle(id);
  }

  /** Whether the vehicle has a job that is open or still to come. */
  hasWork(id: number): boolean {
    return this.jobs.hasWork(this.vehicle(id), this.now);
  }

  /** A vehicle that must pass, or make way, before this one can go on. */
  waitsFor(id: number): number | undefined {
    return this.planner.waitsFor(this.placed(id).id);
  }

  /** What the vehicle is doing, and why it stands if it does. Ask after `plan` and `release`. */
  activityOf(id: number): Activity {
    const { now, planner } = this;
    return activityOf(this.placed(id), {
      now,
      hasActionsDue: this.actionsDue(id) !== undefined,
      obstruction: () => this.obstructionOf(id),
      makesWayFor: () => planner.makesWayFor(id),
    });
  }

  /**
   * By vehicle, the places that it has still to pass, and by place, the steps that vehicles with a job have stood there.
   * Like `summary`, it counts up to the last step that the controller was told of, or up to `now`.
   */
  outlook(now = this.now): { routes: Record<string, number[]>; lost: Record<string, number> } {
    this.passTime(now);
    const placed = [...this.vehicles.values()].filter(({ place }) => place !== undefined);
    const routes = Object.fromEntries(placed.map(({ id }) => [id, this.planner.routeOf(id)]));
    return { routes, lost: this.totals.saved.lost };
  }

  /** The jobs that have no route yet. */
  unplanned(): UnplannedJob[] {
    return this.coordinator.unplanned();
  }

  /** Whether some job has no route, no vehicle has a move ahead of it, and every search has been tried. */
  get isStuck(): boolean {
    return this.coordinator.isStuck;
  }

  /** How many of the planner's most thorough searches have failed. */
  get failedSearches(): number {
    return this.coordinator.givenUp;
  }

  /** The jobs so far that were done, dropped and cancelled, and those that are open. `cancelled` is left out while it is 0. */
  get jobCounts(): { arrived: number; dropped: number; cancelled?: number; open: number } {
    const { dropped, cancelled } = this.totals;
    const counts = {
      arrived: 0,
      dropped,
      ...(cancelled > 0 && { cancelled }),
      open: this.transports.pool.size,
    };
    for (const { totals, open } of this.vehicles.values()) {
      counts.arrived += totals.arrived;
      counts.open += open.length;
    }
    return counts;
  }

  /** The run in figures, up to the last step that the controller was told of, or up to `now`. */
  summary(now = this.now): BuiltSummary {
    const { floor, traffic = "auction", rule, stepSeconds = secondsOfStep(floor) } = this.options;
    this.passTime(now);
    this.accounts.creditAll();
    const vehicles = [...this.vehicles.values()];
    const backlogOf = (owner: string | undefined): number => this.transports.pool.sizeOf(owner);
    const transports = this.transportTotals.summary(vehicles, backlogOf, this.now, stepSeconds);
    const ending = { traffic, rule: rule?.name, makespan: this.now, stepSeconds };
    return { ...this.totals.summary(vehicles, ending), ...(transports && { transports }) };
  }

  snapshot(): ControllerSnapshot {
    const { coordinator } = this;
    this.accounts.creditAll();
    const vehicles = [...this.vehicles.values()].map((vehicle) => {
      const route = vehicle.place === undefined ? undefined : coordinator.savedRoute(vehicle.id);
      const hasMore = route !== undefined && route.edges.length > route.released;
      return savedVehicle(vehicle, route, hasMore ? this.waitOf(vehicle.id) : undefined);
    });
    return {
      format: SNAPSHOT_FORMAT,
      version: 1,
      now: this.now,
      ...coordinator.closures,
      randomJobs: this.random?.given ?? 0,
      counts: this.totals.saved,
      vehicles,
      pool: Object.fromEntries(this.transports.pool.entries),
      transports: this.transportTotals.saved,
    };
  }

  /**
   * Goes on with other conflicts between the same places and edges. Routes that they do not allow are planned anew.
   * @throws InputError if what the vehicles hold is in conflict under them. Nothing changes then.
   */
  changeConflicts(conflicts: BuiltFloor["conflicts"]): void {
    const snapshot = this.snapshot();
    this.restoreOrder(this.newCoordinator({ ...this.options.floor, conflicts }), snapshot);
    for (const { id, wait } of snapshot.vehicles) this.vehicle(id).restoredWait = wait;
  }

  private newCoordinator(floor: BuiltFloor): Coordinator {
    const { vehicles, traffic, rule, price, explains } = this.options;
    // A list of jobs says where each vehicle is to end.
    const staysAtGoal = vehicles.some(({ jobs }) => jobs?.length) || undefined;
    return new Coordinator(floor, {
      parking: this.parking,
      traffic: rule ?? (traffic as OrderRule),
      price,
      staysAtGoal,
      explains,
    });
  }

  private restore(snapshot: ControllerSnapshot): void {
    this.now = snapshot.now;
    for (const saved of snapshot.vehicles) {
      const vehicle = this.vehicle(saved.id);
      restoreVehicle(vehicle, saved);
      if (vehicle.isInFleet) this.accounts.join(vehicle);
    }
    for (const [serial, transport] of Object.entries(snapshot.pool ?? {}))
      this.transports.pool.add(transport, Number(serial));
    this.restoreOrder(this.coordinator, snapshot);
  }

  private restoreOrder(
    coordinator: Coordinator,
    { now, closed, blocked, vehicles }: ControllerSnapshot,
  ): void {
    const robots = vehicles.flatMap(({ id, route }) => {
      if (!route) return [];
      const vehicle = this.vehicle(id);
      // Only a route's own job is known to have a way. The next is checked when it is supplied.
      const planned = vehicle.open.slice(0, route.goal === undefined ? 0 : 1);
      const jobs = planned.flatMap((job) => this.jobs.goalsOf(vehicle, job));
      // The planner forgets a job with no route, and so that it has bid.
      if (route.hasBid && jobs.length === 0)
        vehicle.noOffersUntil = Math.max(
          vehicle.noOffersUntil ?? 0,
          now + (vehicle.open.at(0)?.begun?.shortest ?? 0),
        );
      const { fleet, speed, owner, home, isHeld: held, freeAt: dwellsUntil, noOffersUntil } = vehicle;
      return { id, fleet, speed, owner, home, held, dwellsUntil, noOffersUntil, jobs, route };
    });
    coordinator.restore({ now, closed, blocked, robots });
    for (const { id, jobs } of robots) {
      this.vehicle(id).planned = Math.min(1, jobs.length);
      if (this.vehicle(id).keepsLoad) coordinator.reportLoad(id, true);
    }
    this.planner = coordinator;
    this.refusals = 0;
  }

  private get coordinator(): Coordinator {
    if (this.planner instanceof Coordinator) return this.planner;
    throw new InputError("the traffic rule none keeps no passing order");
  }

  private vehicle(id: number): VehicleState {
    const vehicle = this.vehicles.get(id);
    if (!vehicle) throw new InputError(`there is no vehicle ${id}`);
    return vehicle;
  }

  private placed(id: number): VehicleState {
    const vehicle = this.vehicle(id);
    if (vehicle.place === undefined) throw new InputError(`vehicle ${id} is not on the floor`);
    return vehicle;
  }

  private obstructionOf(id: number): Activity | undefined {
    return explained(this.planner.obstructionOf(id), this.vehicle(id), this.options.traffic ?? "auction");
  }

  /** It is also known of a vehicle that is still driving to where it will wait, as it will do while a manager is down. */
  private waitOf(id: number): StoredWait | undefined {
    if (!this.options.explains) return undefined;
    const { waitsFor, cause = "unknown", traffic } = this.obstructionOf(id) ?? {};
    return waitsFor === undefined || cause === "unknown" ? undefined : { waitsFor, cause, traffic };
  }

  /** For a vehicle whose first job gives up its route. The bar must outlast the vehicle's place in the passing order. */
  private barOffers(vehicle: VehicleState): void {
    if (this.planner instanceof Coordinator)
      vehicle.noOffersUntil = this.planner.noOffersUntil(vehicle.id) || undefined;
  }

  private noteArrival(vehicle: VehicleState, isAtGoal: boolean): void {
    const job = isAtGoal ? this.jobs.reach(vehicle, this.now) : undefined;
    this.events.push({ kind: "arrived", robot: vehicle.id, place: vehicle.place as number, job });
    if (job?.loaded && vehicle.keepsLoad) this.unload(vehicle.id);
    if (job) this.jobs.supply(vehicle, this.now);
  }

  private passTime(now: number): void {
    if (now <= this.now) return;
    requireWhole("now", now, 0, Number.MAX_SAFE_INTEGER);
    for (const vehicle of this.vehicles.values())
      countTime(
        this.actionsDue(vehicle.id) ? { ...vehicle, freeAt: now } : vehicle,
        this.now,
        now,
        this.totals,
        this.transportTotals.from,
      );
    this.now = now;
  }
}
