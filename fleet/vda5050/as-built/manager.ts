import type { RightOfWayRule } from "../../../kernel/index.js";
import { Diagnosis } from "../../../models/as-built/simulation/no-order.js";
import { InputError } from "../../../models/io/input-error.js";
import { inboxOf, topicTo, type Machine, type Port } from "../../mqtt/wire.js";
import { Messages } from "../messages.js";
import { AlarmLog, alarmsOf } from "./alarms.js";
import { Books } from "./books.js";
import { fingerprintOf, type Deployment } from "./deployment.js";
import type { Driver } from "./driver.js";
import { dispatch, type ManagerParts } from "./inbox.js";
import { Jobs, presentJob } from "./jobs.js";
import { Owners } from "./owners.js";
import { STATUS_TOPIC } from "./requests.js";
import { VehicleRegistry } from "./registry.js";
import type { Saved } from "./saved.js";
import { Traffic } from "./traffic.js";

export interface ManagerPort extends Port {
  /** Milliseconds that never fall. Only the first start needs them to be the time of day. */
  readonly now: () => number;
  /** Milliseconds since 1970 by the system's clock, which may be set meanwhile. It only dates the ledger's entries. */
  readonly timeOfDay: () => number;
  /** Appends to the trace, and returns when the state is on disk. */
  readonly save: (state: Saved, trace: string) => void;
  /** Unlike `warn`, it passes on every message. */
  readonly alarm: (message: string) => void;
}

/** With this many entries that the accountant has not acknowledged, no further job is begun. */
const MOST_UNBOOKED = 200;
const STATUS_MS = 1000;
const MOST_ALARMS = 50;
/** Jobs that are done where the vehicle stands follow each other at once, but not without end. */
const MOST_ROUNDS = 20;

/**
 * The manager of a site as built. It has no timer, socket or file. Whatever it sends waits until what led to it is saved,
 * so after a kill nobody knows more than its journal does.
 */
export class AsBuiltManager implements Machine {
  progress = 0;
  isDone = false;
  /** Why the run ends with jobs for which no order was found. */
  stuck?: string;
  readonly parts: ManagerParts;
  private readonly fingerprint: string;
  private readonly log: AlarmLog;
  /** The time of step 0, had the manager never been down. */
  private readonly epoch: number;
  private outgoing: [topic: string, text: string][] = [];
  private hasStarted: boolean;
  private countedTo = Infinity;
  private told = { at: -Infinity, arrived: 0 };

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
    const { dialect, retry, silence, step } = deployment;
    const send = (topic: string, text: string): void => void this.outgoing.push([topic, text]);
    const traffic = new Traffic(deployment, saved, (driver) => jobs.reach(driver, this.step), ownRule);
    const run = saved?.run ?? Math.round(port.now()).toString(36);
    const channel = { map: traffic.map, messages: new Messages(dialect), run, retry, silence, send };
    const owners = new Owners(send, saved?.owners);
    const jobs: Jobs = new Jobs(deployment, traffic, owners, port.alarm, saved);
    const registry = new VehicleRegistry(deployment, channel, saved?.vehicles);
    this.parts = { channel, registry, traffic, jobs, owners, books: new Books(saved?.books) };
    this.log = new AlarmLog(port.alarm);
    this.epoch = port.now() - (saved?.keeper.now ?? 0) * step;
    this.hasStarted = saved?.hasStarted ?? false;
  }

  get saved(): Saved {
    const { channel, registry, traffic, jobs, owners, books } = this.parts;
    return {
      fingerprint: this.fingerprint,
      run: channel.run,
      hasStarted: this.hasStarted,
      keeper: traffic.keeper.snapshot(),
      vehicles: registry.drivers.map(({ saved }) => saved),
      owners: owners.saved,
      obstacles: traffic.obstacles.all,
      books: books.saved,
      totals: jobs.totals,
      tally: jobs.tally.saved,
      trace: traffic.tracer.saved,
    };
  }

  private get step(): number {
    return Math.floor((this.port.now() - this.epoch) / this.deployment.step);
  }

  start(): void {
    this.listen();
    this.retry();
  }

  hear(topic: string, text: string, isRetained = false): void {
    const { registry, traffic } = this.parts;
    const [driver, now] = [registry.on(topic), this.port.now()];
    if (!driver) {
      const { length } = registry.drivers;
      dispatch(this.parts, topic, text, isRetained);
      if (registry.drivers.length > length) this.listen();
      return;
    }
    const state = driver.contact.hear(topic, text, isRetained, now);
    driver.mayBeMoved ||= driver.contact.isGone;
    if (state) traffic.follow(driver, state, now, this.step);
  }

  flush(): void {
    this.advance(false);
  }

  retry(): void {
    // The timer must not slow down, as it also ends dwells and finds silences.
    this.progress++;
    const { registry, traffic } = this.parts;
    const now = this.port.now();
    for (const driver of registry.drivers.filter(({ saved }) => !saved.isOff)) {
      const { state } = driver.contact;
      // What kept it out of the order may have gone by.
      if (state && driver.astray) traffic.follow(driver, state, now, this.step);
      driver.ask(
        now,
        !state || !traffic.has(driver) || !!driver.astray || traffic.wayOf(driver).edges.length > 0,
      );
    }
    this.advance(true);
  }

  private listen(): void {
    const { registry, channel } = this.parts;
    const any = { manufacturer: "+", serialNumber: "+" };
    const fleet = [any, ...registry.drivers.map(({ saved }) => saved.agv)];
    this.port.listen([...channel.messages.wildcards(fleet), inboxOf("manager")]);
  }

  private advance(isTimer: boolean): void {
    const { registry, traffic, books, channel } = this.parts;
    const now = this.port.now();
    const placed = registry.drivers.filter((driver) => traffic.has(driver));
    for (const { saved } of placed.filter((it) => !it.saved.hasJoined)) {
      books.add({ kind: "join", id: saved.id, owner: saved.agv.owner });
      saved.hasJoined = traffic.isDirty = true;
    }
    if (this.hasStarted || this.awaitFirstReports(now)) this.drive(placed, now);
    const booking = books.due(now, isTimer);
    if (booking) channel.send(topicTo("accountant", "manager"), booking);
    if (isTimer) this.report(now);
    if (traffic.isDirty) this.port.save(this.saved, traffic.tracer.take());
    traffic.isDirty = false;
    for (const [topic, text] of this.outgoing.splice(0)) this.port.send(topic, text);
    if (!this.deployment.serves && this.hasStarted) this.conclude(now);
  }

  /** Nobody moves until each vehicle has reported, or has stayed away and is presumed somewhere. */
  private awaitFirstReports(now: number): boolean {
    const { registry, traffic } = this.parts;
    const missing = registry.drivers.filter(
      (it) => !it.saved.isOff && !traffic.has(it) && !it.contact.state?.agvPosition?.positionInitialized,
    );
    const unknown = missing.filter(({ name, contact, listed }) => {
      if (!contact.state && !contact.isGone && !contact.isSilent(now)) return true;
      if (traffic.obstacles.of(name).length > 0) return false;
      if (contact.retained) traffic.avoid(name, contact.retained);
      if (listed?.from !== undefined && listed.jobs.length > 0)
        traffic.block(name, [...traffic.obstacles.of(name), listed.from]);
      return traffic.obstacles.of(name).length === 0;
    });
    if (unknown.length > 0) return false;
    return (this.hasStarted = traffic.isDirty = true);
  }

  private drive(placed: readonly Driver[], now: number): void {
    const { registry, traffic, jobs, books } = this.parts;
    const { keeper, tracer } = traffic;
    const { step, deployment } = this;
    if (deployment.trace !== undefined && !tracer.saved) {
      tracer.begin(deployment.trace, deployment.site.floor, placed);
      traffic.isDirty = true;
    }
    const ready = placed.filter((driver) => {
      const isHeld = driver.trouble(now) !== undefined || driver.saved.entry !== undefined;
      // Until this process has heard from it, it stays as it was.
      if (isHeld || driver.contact.state) keeper.hold(driver.id, isHeld);
      return !isHeld && driver.contact.state;
    });
    if (step > this.countedTo) for (const driver of ready) jobs.stand(driver, step - this.countedTo);
    this.countedTo = step;
    for (let round = 0, isAgain = true; isAgain && round < MOST_ROUNDS; round++) {
      if (books.backlog < MOST_UNBOOKED) for (const driver of ready) jobs.feed(driver, step);
      const { auctions, done } = keeper.update(step);
      for (const auction of auctions) {
        jobs.charge(auction, (id) => registry.of(id));
        const payments = auction.payments.map((it) => ({
          ...it,
          ...presentJob(registry.of(it.robot).saved),
        }));
        books.add({ kind: "offers", time: this.port.timeOfDay(), ...auction, payments });
      }
      if (auctions.length > 0) tracer.note({ auctions });
      for (const { robot, job } of done) traffic.reach(registry.of(robot), job);
      traffic.isDirty ||= auctions.length > 0;
      isAgain = done.length > 0;
    }
    for (const driver of ready) traffic.release(driver);
    for (const driver of placed)
      traffic.isDirty = driver.command(traffic.wayOf(driver), now) || traffic.isDirty;
  }

  private report(now: number): void {
    const { registry, jobs, books, channel } = this.parts;
    const alarms = alarmsOf(this.parts, now, this.hasStarted);
    const { arrived, dropped } = jobs.totals;
    if (!this.log.update(alarms) && arrived === this.told.arrived && now - this.told.at < STATUS_MS) return;
    this.told = { at: now, arrived };
    const open = registry.drivers.reduce((sum, { saved }) => sum + saved.jobs.length, 0);
    const texts = [...alarms].slice(0, MOST_ALARMS).map((alarm) => alarm.join(" ").slice(0, 400));
    channel.send(
      STATUS_TOPIC,
      JSON.stringify({ step: this.step, arrived, dropped, open, unbooked: books.backlog, alarms: texts }),
    );
  }

  /** @throws InputError if a job is shown to be impossible, with no fault to blame that could end. */
  private conclude(now: number): void {
    const { registry, traffic, jobs, books } = this.parts;
    const { keeper, obstacles } = traffic;
    this.stuck = undefined;
    const onFloor = registry.drivers.filter(({ saved }) => !saved.isOff);
    if (
      keeper.isStuck &&
      obstacles.all.length === 0 &&
      onFloor.every((it) => it.contact.state && !it.trouble(now) && traffic.has(it))
    ) {
      const robots = onFloor.map(({ id, listed, saved: { fleet } }) => ({
        id,
        name: listed?.name,
        fleet,
        from: keeper.view(id).place,
        takesRandomJobs: false,
        jobs: [],
      }));
      const diagnosis = new Diagnosis(this.deployment.site.floor, robots, robots);
      diagnosis.requirePossible(keeper.unplanned());
      this.stuck = diagnosis.noOrder(keeper.unplanned()).message;
    }
    const isBusy = (it: Driver): boolean =>
      it.saved.jobs.length > 0 ||
      jobs.hasMore(it, this.step) ||
      (traffic.has(it) && traffic.wayOf(it).edges.length > 0);
    this.isDone = books.backlog === 0 && (this.stuck !== undefined || !onFloor.some(isBusy));
  }
}
