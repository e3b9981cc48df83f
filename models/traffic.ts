import { mayDepart } from "../kernel/guard.js";
import { guardEntry, integers } from "../kernel/index.js";
import type { Auctioneer } from "./adapter.js";
import { Docks } from "./docks.js";
import { InputError } from "./input-error.js";
import { Lanes } from "./lanes.js";
import { Ledger } from "./ledger.js";
import { isClearAhead } from "./metering.js";
import { NONE, type Roads } from "./roads.js";
import type { Robot } from "./robot.js";

/** The rules that hold between the auctions. */
export interface Policy {
  readonly guard: boolean;
  readonly metering: boolean;
  /** How long a robot may stand before the docks close for its sake. */
  readonly patience: number;
}

interface Stepped {
  readonly moved: boolean;
  /** The robots that left the road for their goal's dock. */
  readonly docked: readonly Robot[];
}

/** A mechanism moved a robot where it must not go. */
export class Collision extends InputError {}

/** The robots on a network, and the step that moves them. */
export class Traffic {
  /** The number of steps made. */
  time = 0;
  readonly onRoad: Robot[] = [];
  readonly occupant: (Robot | undefined)[];
  readonly lanes: Lanes;
  readonly docks = new Docks();
  readonly ledger = new Ledger();
  /** Whether a robot has stood so long that the docks are closed to all who have not. */
  draining = false;
  /** The step at which a robot was last sent into each cell, and at which each ring last had bidders. */
  private readonly claimedAt: Int32Array;
  private readonly biddingAt: Int32Array;
  private anyBroken = false;

  constructor(
    readonly roads: Roads,
    private readonly decide: Auctioneer,
    private readonly policy: Policy,
  ) {
    const { cells, rings } = roads.network;
    this.occupant = new Array<Robot | undefined>(cells.length).fill(undefined);
    this.lanes = new Lanes(roads.network, this.occupant);
    this.claimedAt = new Int32Array(cells.length);
    this.biddingAt = new Int32Array(rings.length);
  }

  /** Puts a robot in its dock. It may take the road at the next step. */
  join(robot: Robot): void {
    this.ledger.join(robot);
    this.docks.add(robot);
  }

  /** Puts a robot straight onto a cell of its route, between steps, with no regard for the guard. */
  place(robot: Robot, cell: number): void {
    this.ledger.join(robot);
    this.onRoad.push(robot);
    this.occupant[cell] = robot;
    this.lanes.load[robot.lane]++;
    robot.cell = cell;
  }

  /** Lifts a robot off the road, between steps. */
  lift(robot: Robot): void {
    this.onRoad.splice(this.onRoad.indexOf(robot), 1);
    this.takeOff(robot);
    robot.lifted = true;
  }

  /** The cell that a robot on the road wants next. */
  wanted(robot: Robot): number {
    const { laneOut, ahead, network } = this.roads;
    return laneOut[robot.cell] === robot.lane ? network.lanes[robot.lane].cells[0] : ahead[robot.cell];
  }

  /** Makes one step. All decisions read the positions as they were before it. */
  step(): Stepped {
    this.time++;
    this.ledger.open();
    const admitted: Robot[] = [];
    for (const ring of this.driveLanes()) this.holdAuction(ring, admitted);
    for (const robot of admitted) this.lanes.load[robot.nextLane]++;
    const departing = this.docks.release((robot) => this.depart(robot));
    for (const robot of admitted) this.lanes.load[robot.route.lanes[robot.leg++]]--;
    return this.commit(departing);
  }

  private send(robot: Robot, cell: number): void {
    robot.target = cell;
    this.claimedAt[cell] = this.time;
  }

  /** Sends robots along their lanes, and returns the rings that have bidders. */
  private driveLanes(): number[] {
    const { ringOf, ahead } = this.roads;
    const rings: number[] = [];
    let overdue = this.docks.longestStand >= this.policy.patience;
    this.anyBroken = false;
    for (const robot of this.onRoad) {
      robot.target = NONE;
      overdue ||= robot.stood >= this.policy.patience;
      this.anyBroken ||= robot.broken;
      if (robot.arrivedAt) continue;
      // A slot's next cell is in its ring too, so this finds those inside and those about to enter.
      const next = ahead[robot.cell];
      const ring = ringOf[next];
      if (ring === NONE) {
        if (!robot.broken && !this.occupant[next]) this.send(robot, next);
      } else if (this.biddingAt[ring] !== this.time) {
        this.biddingAt[ring] = this.time;
        rings.push(ring);
      }
    }
    // Emptying the roads would not free a robot that is stuck behind a broken one.
    this.draining = overdue && !this.anyBroken;
    return rings;
  }

  private holdAuction(ring: number, admitted: Robot[]): void {
    const { feeder, laneOut, placeOf, network } = this.roads;
    const cells = network.rings[ring];
    const bidders: Robot[] = [];
    let room: number[] | undefined;
    for (let slot = 0; slot < cells.length; slot++) {
      const cell = cells[slot];
      const inside = this.occupant[cell];
      if (inside) {
        const leaves = laneOut[cell] === inside.lane;
        inside.prepare(leaves ? "leave" : "circle", slot, leaves && !!this.occupant[this.wanted(inside)]);
        bidders.push(inside);
      }
      const entrant = feeder[cell] === NONE ? undefined : this.occupant[feeder[cell]];
      if (!entrant || entrant.arrivedAt) continue;
      const exit = placeOf[network.lanes[entrant.nextLane].from];
      const entry = this.policy.guard
        ? guardEntry(this.lanes.stateOf, entrant.lane, entrant.nextLane)
        : undefined;
      if (entry) (room ??= cells.map(() => 0))[exit] = entry.room;
      entrant.prepare("enter", slot, entry?.barred ?? false, exit);
      bidders.push(entrant);
    }
    const { go, pay } = this.decide({ slots: cells.length, bidders, room });
    this.ledger.charge(bidders, pay);
    for (let i = 0; i < bidders.length; i++) {
      const robot = bidders[i];
      if (!go[i]) continue;
      if (robot.barred) throw this.collision(`moved robot ${robot.id}, which was barred`);
      if (robot.move !== "leave") robot.value += robot.bid;
      if (robot.move === "enter") admitted.push(robot);
      this.send(robot, this.wanted(robot));
    }
  }

  /** Sends the front robot of a dock onto the road, if it may go. */
  private depart(robot: Robot): boolean {
    const { from } = robot.job;
    // The clocks at the docks stop too, or the robots held back now would keep the docks closed.
    if (this.draining && robot.stood < this.policy.patience) return false;
    const isClear = !this.occupant[from] && this.claimedAt[from] !== this.time;
    const mayGo =
      (this.policy.guard ? mayDepart(integers, this.lanes.free(robot.lane), isClear) : isClear) &&
      (!this.policy.metering || isClearAhead(this.lanes, robot));
    if (mayGo) {
      this.lanes.load[robot.lane]++;
      this.send(robot, from);
    } else if (!this.anyBroken) robot.stood++;
    return mayGo;
  }

  private takeOff(robot: Robot): void {
    this.occupant[robot.cell] = undefined;
    this.lanes.load[robot.lane]--;
    this.ledger.leave(robot);
    robot.cell = NONE;
  }

  private commit(departing: readonly Robot[]): Stepped {
    const { occupant, onRoad } = this;
    let moved = departing.length > 0;
    let kept = 0;
    const docked: Robot[] = [];
    for (const robot of onRoad) {
      const docks = robot.arrivedAt > 0;
      moved ||= docks || robot.target !== NONE;
      if (docks) this.takeOff(robot);
      else if (robot.target === NONE) robot.stand();
      else occupant[robot.cell] = undefined;
      if (docks) docked.push(robot);
      else onRoad[kept++] = robot;
    }
    onRoad.length = kept;
    for (const robot of departing) {
      robot.departedAt = this.time;
      onRoad.push(robot);
    }

    for (const robot of onRoad) {
      const { target } = robot;
      if (target === NONE) continue;
      const other = occupant[target];
      if (other) throw this.collision(`sent robots ${other.id} and ${robot.id} to one cell`);
      occupant[target] = robot;
      robot.cell = target;
      robot.stood = 0;
      if (target === robot.job.to && robot.nextLane === NONE) robot.arrivedAt = this.time;
    }
    return { moved, docked };
  }

  private collision(what: string): Collision {
    return new Collision(`step ${this.time}: the mechanism ${what}; verify it for collision-free`);
  }
}
