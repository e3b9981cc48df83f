// M* (Wagner and Choset, 2011). Robots follow their own policies, and the search branches only for those in a state's
// collision set. A collision adds its robots to the set of every state that leads to it, and reopens those states.
import FlatQueue from "flatqueue";
import { JointStates } from "./joint-states.js";
import type { Budget, Path } from "./plan.js";
import { IndividualPolicy } from "./individual-policy.js";
import { GONE, type RoadMap, type Traveller } from "./road-map.js";
import type { ReservationTable } from "./reservation-table.js";

/** A robot of this weight in the reservation table must be avoided. Lighter ones only break ties. */
export const BLOCKING = 1024;

/** What the searches of one plan share. */
export interface SearchContext {
  readonly map: RoadMap;
  readonly table: ReservationTable;
  readonly budget: Budget;
  /** The factor on the heuristic, in whole tenths. The cost found is at most this times the least. */
  readonly inflation: number;
  /** Each robot's place at step 0, by its index. */
  readonly places: readonly number[];
  /** For each cell, the member on it before and after the move in hand, plus one. Zeros between expansions. */
  readonly before: Int32Array;
  readonly after: Int32Array;
}

/** Bounds on the sum of the members' steps: one known to hold, and one past which a plan is of no use. */
export interface Bounds {
  readonly atLeast?: number;
  readonly atMost?: number;
}

// A state's row has the members' places, and then these. Its key ends with the cost, so no cheaper way to it exists.
const [TIME, COST, PARENT, LEFT, MOVING, TOLL, TOLL_AHEAD, DELAY, BACK, COLUMNS] = Array(10).keys();
const SPENT = -1;

class Search {
  private readonly size: number;
  private readonly policies: IndividualPolicy[];
  private readonly bits: bigint[];
  private readonly states: JointStates;
  private readonly collisionSets: bigint[] = [];
  /** Linked lists of the states that lead to a state: pairs of a state and the next pair's position. */
  private readonly backLinks = [0, 0];
  private readonly open = new FlatQueue<number>();
  // The current expansion: the state, its successor so far, the members that may branch, and the collisions found.
  private readonly here: Int32Array;
  private readonly next: Int32Array;
  private readonly coupled: number[] = [];
  private colliding = 0n;
  private nextDelay = Infinity;

  constructor(
    private readonly context: SearchContext,
    private readonly members: readonly Traveller[],
    private readonly bounds: Required<Bounds>,
  ) {
    this.size = members.length;
    this.policies = members.map((robot) => new IndividualPolicy(robot, context.table, context.map.size));
    this.bits = members.map((_, i) => 1n << BigInt(i));
    this.states = new JointStates(this.size + COST + 1, this.size + COLUMNS);
    this.here = new Int32Array(this.size);
    this.next = new Int32Array(this.size + COST + 1);
  }

  run(): Path[] | undefined {
    const { places, table, budget } = this.context;
    const start = this.members.map(({ index }) => places[index]);
    budget.check(0);
    // A robot that starts on the road cannot get out of the way of one that drives onto its cell at once.
    if (start.some((place) => table.toll(place, 0) >= BLOCKING)) return undefined;
    this.next.set(start);
    this.describe(this.states.intern(this.next), 0);
    while (this.open.length > 0) {
      const priority = this.open.peekValue();
      const state = this.open.pop() as number;
      if (this.get(state, DELAY) === SPENT || priority !== this.priority(state)) continue;
      if (this.get(state, LEFT) === 0) return this.pathsTo(state);
      this.expand(state);
    }
    return undefined;
  }

  private get(state: number, column: number): number {
    return this.states.rows[state * this.states.width + this.size + column];
  }

  private set(state: number, column: number, value: number): void {
    this.states.rows[state * this.states.width + this.size + column] = value;
  }

  /** That of the successors that are due next: by estimated cost, then by toll, then by nearness to the goal. */
  private priority(state: number): number {
    const moving = this.get(state, MOVING);
    const left = this.get(state, LEFT) - moving + this.get(state, DELAY);
    const tenths = 10 * (this.get(state, COST) + moving) + Math.round(10 * this.context.inflation) * left;
    const toll = Math.min(this.get(state, TOLL_AHEAD), 63);
    return (Math.max(tenths, 10 * this.bounds.atLeast) * 64 + toll) * 2 ** 20 + Math.min(left, 2 ** 20 - 1);
  }

  /** Queues a state for those of its successors that lose `delay` steps in all. The rest may never be needed. */
  private schedule(state: number, delay: number): void {
    const isOfUse =
      delay < Infinity && this.get(state, COST) + this.get(state, LEFT) + delay <= this.bounds.atMost;
    this.set(state, DELAY, isOfUse ? delay : SPENT);
    if (isOfUse) this.open.push(state, this.priority(state));
  }

  /** Fills in and queues the new state whose key is `next`. */
  private describe(state: number, parent: number): void {
    const t = this.get(state, TIME);
    let [left, moving, toll, ahead] = [0, 0, 0, 0];
    for (let i = 0; i < this.size; i++) {
      const steps = this.members[i].stepsLeft(this.next[i]);
      left += steps;
      if (steps > 0) moving++;
      toll += this.context.table.toll(this.next[i], t);
      ahead += this.policies[i].tollFrom(this.next[i], t);
    }
    this.set(state, PARENT, parent);
    this.set(state, LEFT, left);
    this.set(state, MOVING, moving);
    this.set(state, TOLL_AHEAD, this.get(parent, TOLL) + ahead);
    this.set(state, TOLL, this.get(parent, TOLL) + toll);
    this.collisionSets.push(0n);
    this.schedule(state, 0);
  }

  private expand(state: number): void {
    const { here, next, size, coupled } = this;
    const { before, after } = this.context;
    const set = this.collisionSets[state];
    const t = this.get(state, TIME);
    next[size + TIME] = t + 1;
    next[size + COST] = this.get(state, COST) + this.get(state, MOVING);
    this.colliding = 0n;
    this.nextDelay = Infinity;
    coupled.length = 0;
    for (let i = 0; i < size; i++) {
      here[i] = this.states.rows[state * this.states.width + i];
      if (here[i] >= 0) before[here[i]] = i + 1;
    }
    for (let i = 0; i < size; i++) {
      if (set !== 0n && (set & this.bits[i]) !== 0n) coupled.push(i);
      else this.move(i, this.policies[i].next(here[i], t));
    }
    if (this.colliding === 0n) this.branch(state, 0, 0);
    for (let i = 0; i < size; i++) {
      if (here[i] >= 0) before[here[i]] = 0;
      if (next[i] >= 0) after[next[i]] = 0;
    }
    this.schedule(state, this.nextDelay);
    if (this.colliding !== 0n) this.backPropagate(state, this.colliding);
  }

  /** Tries every move of the coupled members from the `k`th on, given that the earlier ones have lost `lost`. */
  private branch(state: number, k: number, lost: number): void {
    const { collisionSets, backLinks, open } = this;
    this.context.budget.check(
      this.states.bytes + 8 * (collisionSets.length + backLinks.length + 2 * open.length),
    );
    const due = this.get(state, DELAY);
    if (k === this.coupled.length) return lost === due ? this.reach(state) : undefined;
    const i = this.coupled[k];
    for (const place of this.members[i].moves(this.here[i])) {
      const delay = lost + this.policies[i].delay(this.here[i], place);
      if (delay > due) this.nextDelay = Math.min(this.nextDelay, delay);
      else if (this.move(i, place)) {
        this.branch(state, k + 1, delay);
        if (place >= 0) this.context.after[place] = 0;
      }
    }
  }

  /** Adds member `i`'s move to the successor, or else notes who collides. */
  private move(i: number, place: number): boolean {
    const { map, table, before, after } = this.context;
    if (place >= 0) {
      const mates = map.ringMates[place];
      const other = after[place] || (mates || before[place] === i + 1 ? 0 : before[place]);
      if (other > 0) return this.collide(i, this.bits[other - 1]);
      if (mates?.every((cell) => after[cell] > 0))
        return this.collide(
          i,
          mates.reduce((set, cell) => set | this.bits[after[cell] - 1], 0n),
        );
      if (table.toll(place, this.next[this.size + TIME]) >= BLOCKING) return this.collide(i, 0n);
      after[place] = i + 1;
    }
    this.next[i] = place;
    return true;
  }

  private collide(i: number, others: bigint): false {
    this.colliding |= this.bits[i] | others;
    return false;
  }

  private reach(parent: number): void {
    const state = this.states.intern(this.next);
    if (state === this.collisionSets.length) this.describe(state, parent);
    else this.colliding |= this.collisionSets[state];
    const { backLinks } = this;
    for (let k = this.get(state, BACK); k > 0; k = backLinks[k + 1]) if (backLinks[k] === parent) return;
    this.set(state, BACK, backLinks.push(parent, this.get(state, BACK)) - 2);
  }

  private backPropagate(from: number, robots: bigint): void {
    const { collisionSets, backLinks } = this;
    const stack = [from];
    for (let state = stack.pop(); state !== undefined; state = stack.pop()) {
      const set = collisionSets[state] | robots;
      if (set === collisionSets[state]) continue;
      collisionSets[state] = set === robots ? robots : set;
      if (this.get(state, DELAY) !== 0) this.schedule(state, 0);
      for (let k = this.get(state, BACK); k > 0; k = backLinks[k + 1]) stack.push(backLinks[k]);
    }
  }

  private pathsTo(goal: number): Path[] {
    const way = [goal];
    for (let state = goal; state > 0;) way.push((state = this.get(state, PARENT)));
    const { rows, width } = this.states;
    way.reverse();
    return this.members.map((_, i) =>
      way.map((state) => rows[state * width + i]).filter((it) => it !== GONE),
    );
  }
}

/** The members' paths with the least sum of steps, up to the inflation, or nothing if none is within the bounds. */
export const mStar = (
  context: SearchContext,
  members: readonly Traveller[],
  { atLeast = 0, atMost = Infinity }: Bounds = {},
): Path[] | undefined => new Search(context, members, { atLeast, atMost }).run();
