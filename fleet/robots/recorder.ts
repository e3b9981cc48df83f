import type { Run } from "../../models/results/summary.js";
import { RunLifecycle, type Fleet } from "../../models/simulation/run-lifecycle.js";
import { Lanes } from "../../models/simulation/lanes.js";
import { NONE, type Roads } from "../../models/network/roads.js";
import type { Robot } from "../../models/simulation/robot.js";
import type { Simulation, Site } from "../../models/simulation/setup.js";
import type { TraceStep } from "../../models/results/trace.js";
import type { Stepped } from "../../models/simulation/traffic.js";
import type { Audit } from "../accounting/audit.js";
import { readPass, readStatus, type Dispatch, type Status } from "./messages.js";
import { BadMessage, idOf, inboxOf, topicTo, listed, reading, robotName, senderOf } from "../mqtt/wire.js";
import type { Machine, Port } from "../mqtt/wire.js";

/** The fleet as its robots report it. Nothing here works out a move. */
class Reported implements Fleet {
  time = 0;
  onRoad: Robot[] = [];
  readonly occupant: (Robot | undefined)[] = [];
  readonly lanes: Lanes;
  readonly members = new Map<number, Robot>();

  constructor(readonly roads: Roads) {
    this.lanes = new Lanes(roads.network, this.occupant);
  }

  get docks(): { isEmpty: boolean } {
    return { isEmpty: this.members.size === this.onRoad.length };
  }

  join(robot: Robot): void {
    this.members.set(robot.id, robot);
  }

  lift(): void {
    // Nothing to do here, since a robot reports in its own status that it was lifted.
  }

  follow(statuses: ReadonlyMap<number, Status>): Stepped & { lifted: Robot[] } {
    const before = new Map(this.onRoad.map((robot) => [robot, robot.cell]));
    for (const { cell } of this.onRoad) this.occupant[cell] = undefined;
    for (const robot of this.onRoad) this.lanes.load[robot.lane]--;
    const members = [...this.members.values()];
    for (const robot of members) Object.assign(robot, statuses.get(robot.id)?.figures);
    const turnOf = ({ id }: Robot): number => statuses.get(id)?.turn ?? 0;
    const departed = members.filter((robot) => robot.cell !== NONE && !before.has(robot));
    const off = this.onRoad.filter(({ cell }) => cell === NONE);
    const docked = off.filter(({ lifted }) => !lifted);
    this.onRoad = this.onRoad
      .filter(({ cell }) => cell !== NONE)
      .concat(departed.sort((a, b) => turnOf(a) - turnOf(b)));
    for (const robot of this.onRoad) this.occupant[robot.cell] = robot;
    for (const robot of this.onRoad) this.lanes.load[robot.lane]++;
    for (const { id } of [...docked, ...members.filter(({ lifted }) => lifted)]) this.members.delete(id);
    this.time++;
    const moved = off.length > 0 || this.onRoad.some((robot) => robot.cell !== before.get(robot));
    return { moved, docked, lifted: off.filter(({ lifted }) => lifted) };
  }
}

/** Writes down what the robots say they did, hands out new jobs, and tells the clock when the run is over. */
export class Recorder implements Machine {
  progress = 0;
  isDone = false;
  private readonly lifecycle: RunLifecycle;
  private readonly fleet: Reported;
  private readonly statuses = new Map<number, Status>();
  private jobs = new Map<number, Dispatch>();
  private lifted: number[] = [];
  private isOver = false;

  /** @throws InputError for a run that `simulate` would refuse. */
  constructor(
    site: Site,
    plan: Omit<Simulation, "network">,
    private readonly port: Port,
  ) {
    // The robots' reports decide who was lifted. The planned list only puts them in the simulator's order.
    const onStep = ({ t, at, lifted: planned = [] }: TraceStep): void => {
      const lifted = this.lifted.toSorted((a, b) => planned.indexOf(a) - planned.indexOf(b));
      plan.onStep?.({ t, at, ...(lifted.length > 0 && { lifted }) });
    };
    this.fleet = new Reported(site.roads);
    this.lifecycle = new RunLifecycle(site, { ...plan, onStep }, this.fleet);
  }

  get silent(): string {
    const ids = [...this.fleet.members.keys()].filter((id) => !this.statuses.has(id));
    return this.isOver ? "the clock and the accountant" : listed(ids.map(robotName));
  }

  start(): void {
    this.port.listen([inboxOf("recorder")]);
    this.lifecycle.begin();
    this.advance();
  }

  hear(topic: string, text: string): void {
    if (senderOf(topic) === "clock") {
      this.isDone ||= reading(() => readPass(text)).over === true && this.isOver;
      return;
    }
    const status = reading(() => readStatus(text));
    const robot = this.fleet.members.get(idOf(senderOf(topic)) ?? NONE);
    if (!robot || this.isOver) return;
    if (status.t === this.fleet.time) this.dispatch(robot.id);
    if (status.t !== this.fleet.time + 1 || this.statuses.has(robot.id)) return;
    const { cell, leg } = status.figures;
    if (cell >= this.fleet.roads.network.cells.length || leg >= robot.route.lanes.length)
      throw new BadMessage("it is not on the robot's route");
    this.statuses.set(robot.id, status);
    this.advance();
  }

  retry(): void {
    const pass = { t: this.fleet.time, ...(this.isOver && { over: true }) };
    this.port.send(topicTo("clock", "recorder"), JSON.stringify(pass));
  }

  /**
   * The trips as the robots report them, with rebates from the ledger, and the robots whose payments differ from the
   * ledger's.
   */
  result({ accounts, held }: Audit): Run & { disagreeing: number[] } {
    const stays = new Map(accounts.map((stay) => [`${stay.id} ${stay.from}`, stay]));
    const disagreeing: number[] = [];
    const trips = this.lifecycle.trips().map((trip) => {
      const stay = stays.get(`${trip.job.id} ${(trip.job.start ?? 0) + 1}`);
      if (trip.paid !== (stay?.paid ?? 0)) disagreeing.push(trip.job.id);
      return { ...trip, rebate: stay?.rebate ?? 0 };
    });
    return { summary: this.lifecycle.summary(trips, held), trips, disagreeing };
  }

  private dispatch(id: number): void {
    const job = this.jobs.get(id);
    if (job) this.port.send(topicTo(robotName(id), "recorder"), JSON.stringify(job));
  }

  private advance(): void {
    const { fleet, lifecycle, statuses, progress } = this;
    while (!this.isOver && statuses.size === fleet.members.size) {
      const stepped = fleet.follow(statuses);
      statuses.clear();
      this.lifted = stepped.lifted.map(({ trip }) => trip);
      lifecycle.end(stepped);
      this.isOver = lifecycle.isOver;
      this.jobs = new Map();
      for (const { trip, job } of stepped.docked.flatMap(({ id }) => fleet.members.get(id) ?? []))
        this.jobs.set(job.id, { t: fleet.time, trip, to: job.to });
      if (!this.isOver) lifecycle.begin();
      this.progress++;
    }
    if (progress === this.progress) return;
    for (const id of this.jobs.keys()) this.dispatch(id);
    this.retry();
  }
}
