import { NO_LANE } from "../../kernel/index.js";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { robotFor } from "../../models/simulation/run-lifecycle.js";
import { isDraining, isOverdue } from "../../models/simulation/driving.js";
import { InputError } from "../../models/io/input-error.js";
import { NONE } from "../../models/network/roads.js";
import type { Robot } from "../../models/simulation/robot.js";
import type { Site } from "../../models/simulation/simulate.js";
import {
  bidding,
  biddingAt,
  isEntrant,
  lanesRead,
  standing,
  viewOf,
  type Intent,
  type Rules,
} from "./intent.js";
import { Letters } from "./service-requests.js";
import { afterStep, robotOf, tripStart, type Memory, type Seen } from "./robot-state.js";
import { flag, laneTopic, probeTopic, type Report, type Seal } from "./messages.js";
import { followLane, hold, leaveDock, obey, type Order, type Waiting } from "./move.js";
import { Radio, type Heard } from "./peer-messages.js";
import { ringAfter } from "./view.js";
import { digestOf, inboxOf, listed, robotName, type Machine, type Port } from "../mqtt/wire.js";

export interface PilotRules extends Site, Rules {
  /** When it docks, it stays and takes its next job from the recorder. */
  readonly stays?: boolean;
  /** It has been taken off the road, and leaves the fleet at the end of its step. */
  readonly isLifted?: boolean;
}

export interface PilotPort extends Port {
  /** Returns when the memory would outlive a kill. */
  save(memory: Memory): void;
  /** After a restart the last order may come again, with the robot on its way or there already. */
  drive(order: Order, onArrival: () => void): void;
  /** Told when it has bid, has heard every bid, and has the outcome. */
  onAuction?(moment: "bid" | "heard" | "decided", t: number, ring: number): void;
}

/** One robot. It knows its job and the map, and all else from messages. */
export class Pilot implements Machine {
  progress = 0;
  awaited: string | undefined;
  private readonly radio: Radio;
  private readonly letters: Letters;
  private readonly work: Waiting;
  private isWorking = false;
  /** What round 1 showed, for as long as probes may come. */
  private seen: Seen | undefined;
  private readonly carried = new WeakSet<Heard>();

  constructor(
    private readonly rules: PilotRules,
    private readonly port: PilotPort,
    public memory: Memory,
  ) {
    this.radio = new Radio(memory.job.id, rules.roads.network, port);
    this.letters = new Letters(memory.job.id, this.radio, rules.mechanism.name);
    this.work = this.live();
  }

  get isDone(): boolean {
    return this.memory.isEnded === true;
  }

  start(): void {
    if (this.isDone) return;
    this.port.save(this.memory);
    this.port.listen([inboxOf(robotName(this.memory.job.id))]);
    for (const [topic, text] of this.memory.told) this.radio.keep(topic, text);
    this.goOn();
  }

  hear(topic: string, text: string): void {
    if (!topic.startsWith("to/")) this.radio.hear(topic, text);
    else if (this.letters.hear(topic, text, this.memory) === "end")
      this.save({ ...this.memory, isEnded: true });
    this.goOn();
  }

  retry(): void {
    this.radio.retry();
  }

  private goOn(): void {
    if (this.isWorking || this.isDone) return;
    this.isWorking = true;
    this.carryProbes();
    this.awaited = this.work.next().value ?? undefined;
    this.isWorking = false;
  }

  private save(memory: Memory): void {
    this.port.save((this.memory = memory));
    this.progress++;
  }

  private *live(): Waiting {
    for (;;) {
      if (this.memory.round === 1) {
        yield* this.letters.account(this.memory);
        if (this.memory.stage === "docked" && this.rules.stays) yield* this.takeJob();
        yield* this.look(robotOf(this.memory));
      }
      yield* this.move(robotOf(this.memory), this.memory.seen as Seen);
    }
  }

  private *takeJob(): Waiting {
    const { memory, rules } = this;
    const { t, trip, to } = yield* this.letters.nextJob(memory.t - 1);
    if (!(rules.roads.laneOf[to] >= 0))
      throw new InputError(`the recorder names cell ${to}, which is on no lane`);
    const robot = robotFor(rules, { ...memory.job, from: memory.job.to, to, start: t }, trip);
    this.save({ ...memory, ...tripStart(robot), stage: "driving" });
  }

  /** Commits to a note, and publishes it only when the clock has sealed the round, by when all are listening. */
  private *round(robot: Robot, { says, reads }: Intent, marks?: Partial<Report>): Waiting<[Seal, Heard[]]> {
    const { radio, port, rules } = this;
    const { life, t, round } = this.memory;
    const isOnLane = robot.cell !== NONE && rules.roads.ringOf[robot.cell] === NONE;
    const probes = isOnLane && rules.policy.guard ? [probeTopic(ringAfter(rules.roads, robot.lane))] : [];
    // Lanes stay subscribed through round 2, as most will be read again at the next step.
    const places = [...reads, ...probes, ...(this.seen?.lanes.map(laneTopic) ?? [])];
    port.listen([inboxOf(robotName(robot.id)), ...places.map((place) => `${place}/+`)]);
    const promise = says && { place: says.place, digest: digestOf(JSON.stringify(says.note)) };
    const seal = yield* this.letters.report({ life, t, round, says: promise, reads, ...marks });
    this.progress++;
    this.seen = undefined;
    radio.forget();
    radio.turnTo(seal.t);
    if (says) radio.say(says);
    for (;;) {
      const { notes, missing } = radio.match(seal, reads);
      if (missing.length === 0) return [seal, notes];
      yield listed(missing.map(robotName));
    }
  }

  /** Round 1, and then the probe if the guard needs one. */
  private *look(robot: Robot): Waiting {
    const { memory, rules, radio } = this;
    const leaves = memory.stage === "docked" || memory.stage === "lifted";
    const lanes = lanesRead(rules, robot, memory);
    const trip = robot.trip === robot.id ? undefined : robot.trip;
    const [seal, notes] = yield* this.round(robot, standing(robot, memory.t, lanes), {
      joins: memory.stage === "joining" ? memory.rules : undefined,
      leaves: flag(leaves),
      dock: robot.cell === NONE && !leaves ? { cell: robot.job.from, trip } : undefined,
      overdue: flag(isOverdue(rules.policy, robot.stood)),
      broken: flag(robot.broken),
    });
    const { t, turn, anyOverdue = false, anyBroken = false } = seal;
    const sights = lanes.flatMap((lane) =>
      notes.flatMap(({ place, id, note }) =>
        note.kind === "at" && place === laneTopic(lane)
          ? { id, lane, cell: note.cell, next: note.next, drives: note.drives }
          : [],
      ),
    );
    const seen = {
      lanes,
      sights,
      draining: isDraining(anyOverdue, anyBroken),
      anyBroken,
      turn,
      closer: NO_LANE,
    };
    this.seen = seen;
    this.carryProbes();
    const view = viewOf(rules.roads, seen);
    if (rules.policy.guard && isEntrant(rules.roads, robot) && view.stateOf(robot.nextLane).free === 1) {
      const asked = robot.nextLane;
      const first = view.carry({ kind: "probe", t, asked, at: asked, hops: 0, mark: NO_LANE }, robot.id);
      let answer = first.note.kind === "answer" ? first.note : undefined;
      if (!answer) radio.say(first);
      while (!(answer ??= radio.all(t, "answer").find(({ note }) => note.asked === asked)?.note))
        yield `the answer to its probe of lane ${asked}`;
      seen.closer = answer.closer;
    }
    this.save({
      ...memory,
      t,
      round: 2,
      stage: "driving",
      seen,
      told: radio.told,
      owed: [],
      status: undefined,
    });
  }

  /** The head of a lane passes on each probe that has come to that lane. */
  private carryProbes(): void {
    const { seen, radio, memory } = this;
    for (const heard of seen ? radio.all(memory.t, "probe") : []) {
      const view = viewOf(this.rules.roads, seen as Seen);
      if (this.carried.has(heard) || view.headOf(heard.note.at)?.id !== memory.job.id) continue;
      this.carried.add(heard);
      radio.say(view.carry(heard.note, memory.job.id));
    }
  }

  /** Round 2, and then the move. */
  private *move(robot: Robot, seen: Seen): Waiting {
    const { memory, rules, radio, port } = this;
    const { t } = memory;
    const ring = biddingAt(rules.roads, robot);
    const intent = bidding(rules, robot, t, seen);
    this.seen = seen;
    if (ring !== NONE) port.onAuction?.("bid", t, ring);
    const [, notes] = yield* this.round(robot, intent);
    const drive = (order: Order): Waiting => this.drive(order);
    const scene = { ...rules, t, robot, seen, notes, radio, drive, warn: (text: string) => port.warn(text) };
    let held: HeldAuction | undefined;
    if (robot.cell === NONE) yield* leaveDock(scene, intent.says !== undefined);
    else if (ring === NONE) yield* followLane(scene);
    else {
      port.onAuction?.("heard", t, ring);
      held = hold(scene, ring);
      port.onAuction?.("decided", t, ring);
      yield* obey(scene, held);
    }
    this.save({ ...afterStep(memory, robot, held, rules.isLifted ?? false), told: radio.told });
  }

  private *drive(order: Order): Waiting {
    let hasArrived = false;
    this.port.drive(order, () => {
      hasArrived = true;
      this.goOn();
    });
    while (!hasArrived) yield "its drive";
  }
}
