import { isClear } from "../../kernel/guard.js";
import { guardEntry, integers, MAX_SLOTS, type Auction, type Outcome } from "../../kernel/index.js";
import { NONE, type Roads } from "../network/roads.js";
import type { Auctioneer } from "./adapter.js";
import { Docks } from "./docks.js";
import { collision, drivesOn, isDraining, isOverdue, mayLeaveDock, prepareEntrant } from "./driving.js";
import {
  prepareInside,
  ringAt,
  ruleThatHolds,
  stayInDock,
  wantedCell,
  type DockRule,
  type Policy,
} from "./driving.js";
import { Lanes } from "./lanes.js";
import { Ledger } from "./ledger.js";
import type { Robot } from "./robot.js";

export { Collision, type Policy } from "./driving.js";

/** A ring's auction, lined up and not yet decided. */
export interface OpenAuction extends Auction {
  readonly ring: number;
  readonly bidders: readonly Robot[];
}

export interface Stepped {
  readonly moved: boolean;
  /** The robots that left the road for their goal's dock. */
  readonly docked: readonly Robot[];
}

/** In step `t`, a rule kept the front robot of the dock at `cell` off the road, though that cell was clear. */
export interface DockHold {
  readonly t: number;
  readonly cell: number;
  readonly rule: DockRule;
}

const NO_ROOM = Array.from({ length: MAX_SLOTS + 1 }, (_, length) => Array.from({ length }, () => 0));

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
  anyBroken = false;
  /** The step at which a robot was last sent into each cell, and at which each ring last had bidders. */
  private readonly claimedAt: Int32Array;
  private readonly biddingAt: Int32Array;

  constructor(
    readonly roads: Roads,
    private readonly decide: Auctioneer,
    private readonly policy: Policy,
    private readonly onDockHold?: (hold: DockHold) => void,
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
    return wantedCell(this.roads, robot);
  }

  /** Makes one step. All decisions read the positions as they were before it. */
  step(): Stepped {
    const admitted: Robot[] = [];
    // Each auction is decided before the next is opened, since keeping them all alive costs garbage collection.
    for (const ring of this.begin()) {
      const auction = this.lineUp(ring);
      this.obey(auction.bidders, this.decide(auction), admitted);
    }
    return this.finish(admitted);
  }

  /** The first half of a step. No auction depends on another's outcome, so they may be decided anywhere. */
  open(): OpenAuction[] {
    return this.begin().map((ring) => this.lineUp(ring));
  }

  /** The second half, given an outcome for each auction of `open`. */
  close(auctions: readonly OpenAuction[], outcomes: readonly Outcome[]): Stepped {
    const admitted: Robot[] = [];
    auctions.forEach(({ bidders }, i) => this.obey(bidders, outcomes[i], admitted));
    return this.finish(admitted);
  }

  private begin(): number[] {
    this.time++;
    this.ledger.open();
    return this.driveLanes();
  }

  private finish(admitted: readonly Robot[]): Stepped {
    const { load } = this.lanes;
    for (const robot of admitted) load[robot.nextLane]++;
    const departing = this.docks.release((robot) => this.depart(robot));
    for (const robot of admitted) {
      load[robot.lane]--;
      robot.leg++;
    }
    return this.commit(departing);
  }

  private send(robot: Robot, cell: number): void {
    robot.target = cell;
    this.claimedAt[cell] = this.time;
  }

  /** Sends robots along their lanes, and returns the rings that have bidders. */
  private driveLanes(): number[] {
    const { roads, policy } = this;
    const rings: number[] = [];
    let overdue = isOverdue(policy, this.docks.longestStand);
    this.anyBroken = false;
    for (const robot of this.onRoad) {
      robot.target = NONE;
      overdue ||= isOverdue(policy, robot.stood);
      this.anyBroken ||= robot.broken;
      if (robot.arrivedAt) continue;
      const ring = ringAt(roads, robot.cell);
      if (ring === NONE) {
        const next = roads.ahead[robot.cell];
        if (drivesOn(robot, !!this.occupant[next])) this.send(robot, next);
      } else if (this.biddingAt[ring] !== this.time) {
        this.biddingAt[ring] = this.time;
        rings.push(ring);
      }
    }
    this.draining = isDraining(overdue, this.anyBroken);
    return rings;
  }

  private lineUp(ring: number): OpenAuction {
    const { feeder, ahead, firstSlot } = this.roads;
    const slots = this.roads.slots[ring];
    const bidders: Robot[] = [];
    let room: number[] | undefined;
    let cell = firstSlot[ring];
    for (let slot = 0; slot < slots; slot++) {
      if (slot > 0) cell = ahead[cell];
      const inside = this.occupant[cell];
      if (inside) {
        prepareInside(this.roads, inside, !!this.occupant[this.wanted(inside)]);
        bidders.push(inside);
      }
      const entrant = feeder[cell] === NONE ? undefined : this.occupant[feeder[cell]];
      if (!entrant || entrant.arrivedAt) continue;
      const entry = this.policy.guard
        ? guardEntry(this.lanes.stateOf, entrant.lane, entrant.nextLane)
        : undefined;
      const exit = prepareEntrant(this.roads, entrant, entry?.barred ?? false);
      if (entry) (room ??= NO_ROOM[slots].slice())[exit] = entry.room;
      bidders.push(entrant);
    }
    return { ring, slots, bidders, room };
  }

  private obey(bidders: readonly Robot[], { go, pay }: Outcome, admitted: Robot[]): void {
    this.ledger.charge(bidders, pay);
    for (let i = 0; i < bidders.length; i++) {
      const robot = bidders[i];
      if (!go[i]) continue;
      if (robot.barred) throw collision(this.time, `moved robot ${robot.id}, which was barred`);
      robot.win();
      if (robot.move === "enter") admitted.push(robot);
      this.send(robot, this.wanted(robot));
    }
  }

  /** Sends the front robot of a dock onto the road, if it may go. */
  private depart(robot: Robot): boolean {
    const { from } = robot.job;
    const isOpen = isClear(integers, !!this.occupant[from], this.claimedAt[from] === this.time);
    const mayGo = mayLeaveDock(this.policy, this, this.lanes, robot, isOpen);
    if (this.onDockHold && isOpen && !mayGo)
      this.onDockHold({
        t: this.time,
        cell: from,
        rule: ruleThatHolds(this.policy, this, this.lanes, robot),
      });
    if (mayGo) {
      this.lanes.load[robot.lane]++;
      this.send(robot, from);
    } else stayInDock(this.policy, this, robot);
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
    for (const robot of departing) onRoad.push(robot);

    for (const robot of onRoad) {
      const { target } = robot;
      if (target === NONE) continue;
      const other = occupant[target];
      if (other) throw collision(this.time, `sent robots ${other.id} and ${robot.id} to one cell`);
      occupant[target] = robot;
      robot.reach(target, this.time);
    }
    return { moved, docked };
  }
}
