import type { RightOfWayRule } from "../../../kernel/index.js";
import { SiteController } from "../../../models/as-built/control/controller.js";
import type { ControllerEvent } from "../../../models/as-built/control/events.js";
import type { BuiltSummary } from "../../../models/as-built/control/summary.js";
import { nodeFinder } from "../../../models/layouts/robot-jobs.js";
import { inboxOf, topicTo, type Machine, type Port } from "../../mqtt/wire.js";
import { Messages } from "../messages.js";
import { activitiesOf, type Moment } from "./activities.js";
import { alarmsOf } from "./alarms.js";
import { Closures } from "./closures.js";
import { fingerprintOf, type Deployment } from "./deployment.js";
import { carryOut } from "./events.js";
import { dispatch } from "./inbox.js";
import { JournalWriter, type JournalLine } from "./journal.js";
import { layoutOf } from "./layout-change.js";
import { LedgerQueue } from "./ledger-queue.js";
import { Locator } from "./locator.js";
import { overviewOf } from "./overview.js";
import type { SiteOverview } from "./overview-format.js";
import { Owners } from "./owners.js";
import type { ManagerParts } from "./parts.js";
import { Pauses } from "./pauses.js";
import { VehicleRegistry } from "./registry.js";
import { Removals } from "./removals.js";
import { progressOfRun } from "./run-progress.js";
import type { Saved } from "./saved.js";
import { SiteMap } from "./site-map.js";
import { Stalls } from "./stalls.js";
import { StatusReporter } from "./status.js";
import { Stops } from "./stops.js";
import { chaseReports, followWork, holdIfHindered, isEveryoneFound, stopAndStart } from "./supervision.js";
import { conflictsExcept, tooCloseIn, type TooClose } from "./too-close.js";
import { Tracer } from "./tracer.js";

export interface ManagerSummary extends BuiltSummary {
  readonly dropped: number;
  /** It is left out while it is 0. */
  readonly cancelled?: number;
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
  private readonly layout: Saved["layout"];
  /** The step at which this process found the run. */
  private readonly firstStep: number;
  private readonly tracer: Tracer;
  private readonly status: StatusReporter;
  private readonly journal = new JournalWriter();
  /** The time of step 0, had the manager never been down. There is none until the vehicles have first reported. */
  private epoch?: number;
  /** While there are any, the controller runs without their conflicts. */
  private tooClose: readonly TooClose[];
  private outgoing: [topic: string, text: string][] = [];

  /**
   * @param saved What `savedFor` has made of the journal.
   * @param ownRule The one in the deployment's file, if it names one.
   * @throws InputError if `saved` does not fit the vehicles or the floor.
   */
  constructor(
    private readonly deployment: Deployment,
    private readonly port: ManagerPort,
    saved?: Saved,
    ownRule?: RightOfWayRule,
  ) {
    this.fingerprint = fingerprintOf(deployment);
    this.layout = layoutOf(deployment);
    this.firstStep = saved?.controller.now ?? 0;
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
    const locator = new Locator(channel, controller, registry.vehicles, saved?.obstacles);
    this.parts = {
      deployment,
      channel,
      registry,
      controller,
      locator,
      owners: new Owners(send, saved?.owners),
      ledger: new LedgerQueue(saved?.books),
      closures: new Closures(site.floor, locator.obstacles, saved?.closures),
      pauses: new Pauses(channel, locator, saved?.pauses),
      stops: new Stops(channel, controller, locator, saved?.stops),
      stalls: new Stalls(deployment, controller),
      removals: new Removals(locator.obstacles, registry.vehicles, port.now(), saved?.removals),
      findNodes: nodeFinder(site),
    };
    this.tracer = new Tracer(site.floor, controller, registry.vehicles, saved?.trace);
    this.status = new StatusReporter(this.parts, port.alarm);
    if (saved?.hasStarted) this.epoch = port.now() - this.firstStep * step;
  }

  get saved(): Saved {
    const { channel, registry, controller, locator, owners, ledger, closures, pauses, stops, removals } =
      this.parts;
    return {
      fingerprint: this.fingerprint,
      layout: this.layout,
      run: channel.run,
      hasStarted: this.hasStarted,
      controller: controller.snapshot(),
      vehicles: registry.vehicles.map(({ saved }) => ({ ...saved })),
      owners: owners.saved,
      obstacles: locator.obstacles.all,
      closures: closures.all,
      pauses: pauses.saved,
      stops: stops.saved,
      removals: removals.saved,
      books: ledger.saved,
      trace: this.tracer.saved,
    };
  }

  /** All that has been done since the journal was begun. Its money is what the ledger has once all is booked. */
  get summary(): ManagerSummary {
    const { controller } = this.parts;
    const { dropped, cancelled, open } = controller.jobCounts;
    return { ...controller.summary(), dropped, cancelled, open };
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
    return this.epoch === undefined
      ? this.firstStep
      : Math.floor((this.port.now() - this.epoch) / this.deployment.step);
  }

  start(): void {
    this.port.listen([...this.parts.channel.messages.everyVehicle, inboxOf("manager")]);
    this.retry();
  }

  hear(topic: string, text: string, isRetained = false): void {
    const { registry, locator, removals } = this.parts;
    const [vehicle, now] = [registry.on(topic), this.port.now()];
    if (vehicle) {
      const state = vehicle.hear(topic, text, isRetained, now);
      if (state) locator.follow(vehicle, state, now, this.step);
      if (state) removals.noteReport(vehicle.name, now);
    } else dispatch(this.parts, topic, text, isRetained, now, this.step);
    // The next message may repeat a job that this one has ended.
    this.carryOutEvents();
  }

  flush(): void {
    this.advance(false);
  }

  retry(): void {
    // The timer must not slow down, as it also ends dwells and finds silences.
    this.progress++;
    chaseReports(this.parts, this.port.now(), this.step);
    this.advance(true);
  }

  private alarmsAt(now: number): Map<string, string> {
    return alarmsOf(this.parts, now, this.hasStarted, this.tooClose);
  }

  private advance(isTimer: boolean): void {
    const { ledger, channel } = this.parts;
    const now = this.port.now();
    this.carryOutEvents();
    stopAndStart(this.parts, now);
    if (!this.hasStarted && isEveryoneFound(this.parts, now))
      this.epoch = now - this.firstStep * this.deployment.step;
    if (this.tooClose.length > 0) this.restoreConflicts();
    if (this.hasStarted) this.drive(now);
    this.traceClosures();
    // Every line needs the activities. A change that brings no line of its own can wait for the timer.
    if (this.tracer.saved && (isTimer || this.tracer.hasNewLines))
      this.tracer.noteActivities(activitiesOf(this.parts, this.moment));
    const booking = ledger.due(now, isTimer);
    if (booking) channel.send(topicTo("accountant", "manager"), booking);
    if (isTimer) this.status.report(this.moment, this.alarmsAt(now));
    const line = this.journal.lineFor(this.saved);
    if (line) this.port.save(line, this.tracer.take());
    for (const [topic, text] of this.outgoing.splice(0)) this.port.send(topic, text);
    if (!this.deployment.serves && this.hasStarted) Object.assign(this, progressOfRun(this.parts, now));
  }

  private restoreConflicts(): void {
    const { registry, controller } = this.parts;
    const { floor } = this.deployment.site;
    this.tooClose = tooCloseIn(floor, controller.snapshot(), registry.vehicles);
    if (this.tooClose.length === 0) controller.changeConflicts(floor.conflicts);
  }

  private drive(now: number): void {
    const { registry, controller, locator, ledger, pauses, stops } = this.parts;
    const { trace } = this.deployment;
    if (trace !== undefined && !this.tracer.saved) this.tracer.begin(trace);
    const placed = registry.vehicles.filter((vehicle) => locator.has(vehicle));
    for (const vehicle of placed) followWork(this.parts, vehicle, this.step);
    this.carryOutEvents();
    const ready = placed.filter((vehicle) => holdIfHindered(this.parts, vehicle, now, this.step));
    for (let round = 0; round < MOST_ROUNDS; round++) {
      controller.pauseJobs(ledger.backlog >= MOST_UNBOOKED);
      controller.plan(this.step);
      if (!this.carryOutEvents().some(({ kind }) => kind === "arrived")) break;
    }
    for (const { id } of ready) controller.release(id);
    this.carryOutEvents();
    for (const vehicle of placed) {
      vehicle.work.expect(locator.actionsDue(vehicle));
      if (pauses.has(vehicle) || (stops.has(vehicle) && !stops.needsOrder(vehicle))) continue;
      vehicle.command(locator.wayOf(vehicle), now);
    }
  }

  private traceClosures(): void {
    const { registry, controller, closures } = this.parts;
    const isHeld = (edge: number): boolean =>
      registry.vehicles.some(({ id }) => controller.view(id).released.includes(edge));
    this.tracer.noteClosed([...closures.entries].filter((edge) => !isHeld(edge)));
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
