import { NO_LANE } from "../../kernel/index.js";
import type { HeldAuction } from "../../models/simulation/auction-record.js";
import { robotFor } from "../../models/simulation/run-lifecycle.js";
import { isDraining, isOverdue } from "../../models/simulation/driving.js";
import { InputError } from "../../models/io/input-error.js";
import { NONE } from "../../models/network/roads.js";
import type { Robot } from "../../models/simulation/robot.js";
import type { Site } from "../../models/simulation/setup.js";
import {
  bidding,
  biddingAt,
  isEntrant,
  lanesRead,
  standing,
  viewOf,
  type Intent,
  type DrivingRules,
} from "./intent.js";
import { ServiceRequests } from "./service-requests.js";
import { afterStep, robotOf, tripStart, type RobotState, type Seen } from "./robot-state.js";
import { flag, laneTopic, probeTopic, type Report, type Seal } from "./messages.js";
import { followLane, hold, leaveDock, obey, type Order, type Waiting } from "./move.js";
import { PeerMessages, type Heard } from "./peer-messages.js";
import { ringAfter } from "./view.js";
import { digestOf, inboxOf, listed, robotName, type Machine, type Port } from "../mqtt/wire.js";

export interface RobotRules extends Site, DrivingRules {
  /** When it docks, it stays and takes its next job from the recorder. */
  readonly stays?: boolean;
  /** It has been taken off the road, and leaves the fleet at the end of its step. */
  readonly isLifted?: boolean;
}

export interface RobotPort extends Port {
  /** Returns when the state would outlive a kill. */
  save(state: RobotState): void;
  /** After a restart the last order may come again, with the robot on its way or there already. */
  drive(order: Order, onArrival: () => void): void;
  /** Told when it has bid, has heard every bid, and has the outcome. */
  onAuction?(moment: "bid" | "heard" | "decided"): void;
}

/** One robot. It knows its job and the map, and all else from messages. */
export class RobotMachine implements Machine {
  progress = 0;
  awaited: string | undefined;
  private readonly peers: PeerMessages;
  private readonly requests: ServiceRequests;
  private readonly work: Waiting;
  private isWorking = false;
  /** What round 1 showed, for as long as probes may come. */
  private seen: Seen | undefined;
  private readonly carried = new WeakSet<Heard>();

  constructor(
    private readonly rules: RobotRules,
    private readonly port: RobotPort,
    public state: RobotState,
  ) {
    this.peers = new PeerMessages(state.job.id, rules.roads.network, port);
    this.requests = new ServiceRequests(state.job.id, this.peers, rules.mechanism.name);
    this.work = this.live();
  }

  get isDone(): boolean {
    return this.state.isEnded === true;
  }

  start(): void {
    if (this.isDone) return;
    this.port.save(this.state);
    this.port.listen([inboxOf(robotName(this.state.job.id))]);
    for (const [topic, text] of this.state.told) this.peers.keep(topic, text);
    this.goOn();
  }

  hear(topic: string, text: string): void {
    if (!topic.startsWith("to/")) this.peers.hear(topic, text);
    else if (this.requests.hear(topic, text, this.state) === "end")
      this.save({ ...this.state, isEnded: true });
    this.goOn();
  }

  retry(): void {
    this.peers.retry();
  }

  private goOn(): void {
    if (this.isWorking || this.isDone) return;
    this.isWorking = true;
    this.carryProbes();
    this.awaited = this.work.next().value ?? undefined;
    this.isWorking = false;
  }

  private save(state: RobotState): void {
    this.port.save((this.state = state));
    this.progress++;
  }

  private *live(): Waiting {
    for (;;) {
      if (this.state.round === 1) {
        yield* this.requests.account(this.state);
        if (this.state.stage === "docked" && this.rules.stays) yield* this.takeJob();
        yield* this.look(robotOf(this.state));
      }
      yield* this.move(robotOf(this.state), this.state.seen as Seen);
    }
  }

  private *takeJob(): Waiting {
    const { state, rules } = this;
    const { t, trip, to } = yield* this.requests.nextJob(state.t - 1);
    if (!(rules.roads.laneOf[to] >= 0))
      throw new InputError(`the recorder names cell ${to}, which is on no lane`);
    const robot = robotFor(rules, { ...state.job, from: state.job.to, to, start: t }, trip);
    this.save({ ...state, ...tripStart(robot), stage: "driving" });
  }

  /** Commits to a note, and publishes it only when the clock has sealed the round, by when all are listening. */
  private *round(robot: Robot, { says, reads }: Intent, marks?: Partial<Report>): Waiting<[Seal, Heard[]]> {
    const { peers, port, rules } = this;
    const { life, t, round } = this.state;
    const isOnLane = robot.cell !== NONE && rules.roads.ringOf[robot.cell] === NONE;
    const probes = isOnLane && rules.policy.guard ? [probeTopic(ringAfter(rules.roads, robot.lane))] : [];
    // Lanes stay subscribed through round 2, as most will be read again at the next step.
    const places = [...reads, ...probes, ...(this.seen?.lanes.map(laneTopic) ?? [])];
    port.listen([inboxOf(robotName(robot.id)), ...places.map((place) => `${place}/+`)]);
    const promise = says && { place: says.place, digest: digestOf(JSON.stringify(says.note)) };
    const seal = yield* this.requests.report({ life, t, round, says: promise, reads, ...marks });
    this.progress++;
    this.seen = undefined;
    peers.forget();
    peers.turnTo(seal.t);
    if (says) peers.say(says);
    for (;;) {
      const { notes, missing } = peers.match(seal, reads);
      if (missing.length === 0) return [seal, notes];
      yield listed(missing.map(robotName));
    }
  }

  /** Round 1, and then the probe if the guard needs one. */
  private *look(robot: Robot): Waiting {
    const { state, rules, peers } = this;
    const leaves = state.stage === "docked" || state.stage === "lifted";
    const lanes = lanesRead(rules, robot, state);
    const trip = robot.trip === robot.id ? undefined : robot.trip;
    const [seal, notes] = yield* this.round(robot, standing(robot, state.t, lanes), {
      joins: state.stage === "joining" ? state.rules : undefined,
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
      if (!answer) peers.say(first);
      while (!(answer ??= peers.all(t, "answer").find(({ note }) => note.asked === asked)?.note))
        yield `the answer to its probe of lane ${asked}`;
      seen.closer = answer.closer;
    }
    this.save({
      ...state,
      t,
      round: 2,
      stage: "driving",
      seen,
      told: peers.told,
      owed: [],
      status: undefined,
    });
  }

  /** The head of a lane passes on each probe that has come to that lane. */
  private carryProbes(): void {
    const { seen, peers, state } = this;
    for (const heard of seen ? peers.all(state.t, "probe") : []) {
      const view = viewOf(this.rules.roads, seen as Seen);
      if (this.carried.has(heard) || view.headOf(heard.note.at)?.id !== state.job.id) continue;
      this.carried.add(heard);
      peers.say(view.carry(heard.note, state.job.id));
    }
  }

  /** Round 2, and then the move. */
  private *move(robot: Robot, seen: Seen): Waiting {
    const { state, rules, peers, port } = this;
    const { t } = state;
    const ring = biddingAt(rules.roads, robot);
    const intent = bidding(rules, robot, t, seen);
    this.seen = seen;
    if (ring !== NONE) port.onAuction?.("bid");
    const [, notes] = yield* this.round(robot, intent);
    const drive = (order: Order): Waiting => this.drive(order);
    const context = {
      ...rules,
      t,
      robot,
      seen,
      notes,
      peers,
      drive,
      warn: (text: string) => port.warn(text),
    };
    let held: HeldAuction | undefined;
    if (robot.cell === NONE) yield* leaveDock(context, intent.says !== undefined);
    else if (ring === NONE) yield* followLane(context);
    else {
      port.onAuction?.("heard");
      held = hold(context, ring);
      port.onAuction?.("decided");
      yield* obey(context, held);
    }
    this.save({ ...afterStep(state, robot, held, rules.isLifted ?? false), told: peers.told });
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
