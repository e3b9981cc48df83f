import type { RightOfWayRule } from "../../../kernel/index.js";
import { SiteController } from "../../../models/as-built/control/controller.js";
import type { ControllerEvent } from "../../../models/as-built/control/events.js";
import type { BuiltSummary } from "../../../models/as-built/control/summary.js";
import { InputError } from "../../../models/io/input-error.js";
import { nodeFinder } from "../../../models/layouts/robot-jobs.js";
import { inboxOf, topicTo, type Machine, type Port } from "../../mqtt/wire.js";
import { Messages } from "../messages.js";
import { hasLoad } from "../state.js";
import { activitiesOf, type Moment } from "./activities.js";
import { alarmsOf } from "./alarms.js";
import { fingerprintOf, type Deployment } from "./deployment.js";
import { carryOut } from "./events.js";
import { dispatch, type ManagerParts } from "./inbox.js";
import { JournalWriter, type JournalLine } from "./journal.js";
import { LedgerQueue } from "./ledger-queue.js";
import { Locator } from "./locator.js";
import { overviewOf } from "./overview.js";
import type { SiteOverview } from "./overview-format.js";
import { Owners } from "./owners.js";
import { VehicleRegistry } from "./registry.js";
import { progressOfRun } from "./run-progress.js";
import type { Saved } from "./saved.js";
import { SiteMap } from "./site-map.js";
import { StatusReporter } from "./status.js";
import { conflictsExcept, tooCloseIn, type TooClose } from "./too-close.js";
import { Tracer } from "./tracer.js";
import type { ManagedVehicle } from "./vehicle.js";

export interface ManagerSummary extends BuiltSummary {
  readonly dropped: number;
  readonly open: number;
}

export interface ManagerPort extends Port {
  /** Milliseconds that never fall. Only the first start needs them to be the time of day. */
  readonly now: () => number;
  /** Milliseconds since 1970 by the system's clock, which may be set meanwhile. It only dates the ledger's entries. */
  readonly timeOfDay: () => number;
  /** Appends to the trace, and returns when the line of the journal is on disk. */
  readonly save: (line: JournalLine, trace: string) => void;
  /** Unlike `warn`, it passes on every message. */
  readonly alarm: (message: string) => void;
}

/** With this many entries that the accountant has not acknowledged, the planner is given no further job. */
const MOST_UNBOOKED = 200;
/** Jobs that are done where the vehicle stands follow each other at once, but not without end. */
const MOST_ROUNDS = 20;

/**
 * The manager of a site as built: a driver of the site controller that speaks VDA 5050. It has no timer, socket or file. Whatever it sends waits until what led to it is saved,
 * so after a kill nobody knows more than its journal does.
 */
export class AsBuiltManager implements Machine {
  progress = 0;
  isDone = false;
  /** Why the run ends with jobs for which no order was found. */
  stuck?: string;
  readonly parts: ManagerParts;
  private readonly fingerprint: string;
  private readonly tracer: Tracer;
  private readonly status: StatusReporter;
  private readonly journal = new JournalWriter();
  /** The time of step 0, had the manager never been down. There is none until the vehicles have first reported. */
  private epoch?: number;
  /** While there are any, the controller runs without their conflicts. */
  private tooClose: readonly TooClose[];
  private outgoing: [topic: string, text: string][] = [];

  /**
   * @param ownRule The one in the deployment's file, if it names one.
   * @throws InputError if `saved` belongs to another site or other jobs.
   */
  constructor(
    private readonly deployment: Deployment,
    private readonly port: ManagerPort,
    saved?: Saved,
    ownRule?: RightOfWayRule,
  ) {
    this.fingerprint = fingerprintOf(deployment);
    if (saved && saved.fingerprint !== this.fingerprint)
      throw new InputError("it is the journal of a run with another layout or jobs file");
    const { site, dialect, retry, silence, step } = deployment;
    const send = (topic: string, text: string): void => void this.outgoing.push([topic, text]);
    const run = saved?.run ?? Math.round(port.now()).toString(36);
    const channel = { map: new SiteMap(site), messages: new Messages(dialect), run, retry, silence, send };
    const registry = new VehicleRegistry(deployment, channel, saved?.vehicles);
    const { parking, traffic, price, dwell, ahead, random: randomJobs } = deployment;
    const vehicles = registry.vehicles.map(({ controlled }) => controlled);
    this.tooClose = saved ? tooCloseIn(site.floor, saved.controller, registry.vehicles) : [];
    const floor =
      this.tooClose.length > 0
        ? { ...site.floor, conflicts: conflictsExcept(site, this.tooClose) }
        : site.floor;
    const controller = new SiteController(
      {
        floor,
        vehicles,
        parking,
        traffic,
        rule: ownRule,
        price,
        dwell,
        ahead,
        randomJobs,
        stepSeconds: step / 1000,
        explains: true,
      },
      saved?.controller,
    );
    this.parts = {
      deployment,
      channel,
      registry,
      controller,
      locator: new Locator(channel, controller, registry.vehicles, saved?.obstacles),
      owners: new Owners(send, saved?.owners),
      ledger: new LedgerQueue(saved?.books),
      findNodes: nodeFinder(site),
    };
    this.tracer = new Tracer(site.floor, controller, registry.vehicles, saved?.trace);
    this.status = new StatusReporter(this.parts, port.alarm);
    if (saved?.hasStarted) this.epoch = port.now() - saved.controller.now * step;
  }

  get saved(): Saved {
    const { channel, registry, controller, locator, owners, ledger } = this.parts;
    return {
      fingerprint: this.fingerprint,
      run: channel.run,
      hasStarted: this.hasStarted,
      controller: controller.snapshot(),
      vehicles: registry.vehicles.map(({ saved }) => ({ ...saved })),
      owners: owners.saved,
      obstacles: locator.obstacles.all,
      books: ledger.saved,
      trace: this.tracer.saved,
    };
  }

  /** All that has been done since the journal was begun. Its money is what the ledger has once all is booked. */
  get summary(): ManagerSummary {
    const { controller } = this.parts;
    const { dropped, open } = controller.jobCounts;
    return { ...controller.summary(), dropped, open };
  }

  /** The site as the live page shows it. */
  get overview(): SiteOverview {
    const { moment } = this;
    return overviewOf(this.parts, moment, this.alarmsAt(moment.now));
  }

  private get moment(): Moment {
    return { now: this.port.now(), step: this.step, hasStarted: this.hasStarted };
  }

  private get hasStarted(): boolean {
    return this.epoch !== undefined;
  }

  private get step(): number {
    return this.epoch === undefined ? 0 : Math.floor((this.port.now() - this.epoch) / this.deployment.step);
  }

  start(): void {
    this.listen();
    this.retry();
  }

  hear(topic: string, text: string, isRetained = false): void {
    const { registry, locator } = this.parts;
    const [vehicle, now] = [registry.on(topic), this.port.now()];
    if (vehicle) {
      const state = vehicle.hear(topic, text, isRetained, now);
      if (state) locator.follow(vehicle, state, now, this.step);
    } else {
      const { length } = registry.vehicles;
      dispatch(this.parts, topic, text, isRetained, this.step);
      if (registry.vehicles.length > length) this.listen();
    }
    // The next message may repeat a job that this one has ended.
    this.carryOutEvents();
  }

  flush(): void {
    this.advance(false);
  }

  retry(): void {
    // The timer must not slow down, as it also ends dwells and finds silences.
    this.progress++;
    const { registry, locator } = this.parts;
    const now = this.port.now();
    for (const vehicle of registry.vehicles.filter(({ saved }) => !saved.isOff)) {
      const { state } = vehicle.contact;
      // Another vehicle that was too close to it may have driven on.
      if (state && vehicle.astray) locator.follow(vehicle, state, now, this.step);
      const isAwaited =
        !state ||
        !locator.has(vehicle) ||
        !!vehicle.astray ||
        !!vehicle.work.due ||
        locator.wayOf(vehicle).edges.length > 0;
      vehicle.ask(now, isAwaited);
    }
    this.advance(true);
  }

  private alarmsAt(now: number): Map<string, string> {
    return alarmsOf(this.parts, now, this.hasStarted, this.tooClose);
  }

  private listen(): void {
    const { registry, channel } = this.parts;
    const any = { manufacturer: "+", serialNumber: "+" };
    const fleet = [any, ...registry.vehicles.map(({ saved }) => saved.agv)];
    this.port.listen([...channel.messages.wildcards(fleet), inboxOf("manager")]);
  }

  private advance(isTimer: boolean): void {
    const { ledger, channel } = this.parts;
    const now = this.port.now();
    this.carryOutEvents();
    if (!this.hasStarted && this.isEveryoneFound(now)) this.epoch = now;
    if (this.tooClose.length > 0) this.restoreConflicts();
    if (this.hasStarted) this.drive(now);
    if (this.tracer.saved) this.tracer.noteActivities(activitiesOf(this.parts, this.moment));
    const booking = ledger.due(now, isTimer);
    if (booking) channel.send(topicTo("accountant", "manager"), booking);
    if (isTimer) this.status.report(this.moment, this.alarmsAt(now));
    const line = this.journal.lineFor(this.saved);
    if (line) this.port.save(line, this.tracer.take());
    for (const [topic, text] of this.outgoing.splice(0)) this.port.send(topic, text);
    if (!this.deployment.serves && this.hasStarted) Object.assign(this, progressOfRun(this.parts, now));
  }

  /** Nobody moves until each vehicle has reported, or has stayed away and is presumed somewhere. */
  private isEveryoneFound(now: number): boolean {
    const { registry, locator } = this.parts;
    const { obstacles } = locator;
    const missing = registry.vehicles.filter(
      (it) => !it.saved.isOff && !locator.has(it) && !it.contact.state?.agvPosition?.positionInitialized,
    );
    const unknown = missing.filter(({ name, contact, listed }) => {
      if (!contact.state && !contact.isGone && !contact.isSilent(now)) return true;
      if (obstacles.of(name).length > 0) return false;
      if (contact.retained) locator.avoid(name, contact.retained);
      if (listed?.from !== undefined && listed.jobs.length > 0)
        obstacles.set(name, [...obstacles.of(name), listed.from]);
      return obstacles.of(name).length === 0;
    });
    return unknown.length === 0;
  }

  private restoreConflicts(): void {
    const { registry, controller } = this.parts;
    const { floor } = this.deployment.site;
    this.tooClose = tooCloseIn(floor, controller.snapshot(), registry.vehicles);
    if (this.tooClose.length === 0) controller.changeConflicts(floor.conflicts);
  }

  private drive(now: number): void {
    const { registry, controller, locator, ledger } = this.parts;
    const { trace } = this.deployment;
    if (trace !== undefined && !this.tracer.saved) this.tracer.begin(trace);
    const placed = registry.vehicles.filter((vehicle) => locator.has(vehicle));
    for (const vehicle of placed) this.followWork(vehicle);
    this.carryOutEvents();
    const ready = placed.filter((vehicle) => {
      const isHeld = vehicle.trouble(now) !== undefined || vehicle.saved.entry !== undefined;
      // Until this process has heard from it, it stays as it was.
      if (isHeld || vehicle.contact.state) controller.hold(vehicle.id, isHeld);
      return !isHeld && vehicle.contact.state;
    });
    for (let round = 0; round < MOST_ROUNDS; round++) {
      controller.pauseJobs(ledger.backlog >= MOST_UNBOOKED);
      controller.plan(this.step);
      if (!this.carryOutEvents().some(({ kind }) => kind === "arrived")) break;
    }
    for (const { id } of ready) controller.release(id);
    this.carryOutEvents();
    for (const vehicle of placed) {
      vehicle.work.expect(locator.actionsDue(vehicle));
      vehicle.command(locator.wayOf(vehicle), now);
    }
  }

  /** Tells the controller of the vehicle's load, and of the end of its pick or drop. */
  private followWork(vehicle: ManagedVehicle): void {
    const { controller, locator } = this.parts;
    const { id, work, contact } = vehicle;
    work.expect(locator.actionsDue(vehicle));
    if (!contact.state) return;
    controller.reportLoad(id, hasLoad(contact.state) === true);
    if (!work.isDone(contact.state)) return;
    controller.finishActions(id, this.step);
    work.forget();
  }

  private carryOutEvents(): ControllerEvent[] {
    const events = this.parts.controller.takeEvents();
    for (const event of events) {
      this.tracer.note(event);
      carryOut(event, this.parts, this.port);
    }
    return events;
  }
}
