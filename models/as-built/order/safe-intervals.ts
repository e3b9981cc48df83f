// A safe interval is a span of steps in which nobody else holds a resource or one in conflict with it.
import type { PlannedRobot } from "./plan.js";
import { StayLists } from "./stay-lists.js";
import type { Timetable } from "./timetable.js";

/** Stands for the robot of a span that is busy for some other reason than one robot's stay. */
const NOBODY = -1;

/** What a robot must keep off, beyond the others' stays. */
export interface Restrictions {
  /** Resources, of any layer, that the robot must have left soon. It may come back to them later. */
  readonly vacate?: ReadonlySet<number>;
  /** Robots that make way for this one. It may follow them even where routes are locked. */
  readonly follows?: readonly PlannedRobot[];
}

/**
 * The safe intervals of plain resources, for one robot in one search. Most are read straight from the timetable.
 * Where conflicts, closures or restrictions count too, all that is busy is first merged into a list for that search.
 */
export class SafeIntervals {
  /** What `list` found last. */
  readonly opens: number[] = [];
  readonly closes: number[] = [];
  private readonly merged: StayLists;
  /** By resource: the search for which its list was last merged. */
  private readonly mergedIn: Float64Array;
  private searches = 0;
  private id = NOBODY;
  private offset = 0;
  private start = 0;
  private vacate: Restrictions["vacate"];
  private follows = new Set<number>();

  /** With `locks`, a robot keeps off all that is still ahead of any other. */
  constructor(
    private readonly table: Timetable,
    private readonly locks: boolean,
  ) {
    this.merged = new StayLists(table.closures.length);
    this.mergedIn = new Float64Array(table.closures.length);
  }

  /** Begins a search from the place `start`. The timetable must not change during it. */
  begin(robot: PlannedRobot, start: number, { vacate, follows }: Restrictions): void {
    this.searches++;
    this.id = robot.id;
    this.offset = this.table.heldBy(robot, 0);
    this.start = start;
    this.vacate = vacate;
    if (this.locks) this.follows = new Set(follows?.map(({ id }) => id));
  }

  /**
   * Fills `opens` and `closes` with the intervals that close after `after` and open before `before`, and counts them.
   * One that is open at `after` may be given as open from an earlier step than it is.
   */
  list(resource: number, after: number, before: number): number {
    const { opens, closes, id } = this;
    const held = this.offset + resource;
    const lists = this.listsOf(held);
    const { from, to, robot } = lists;
    let count = 0;
    let free = -Infinity;
    const end = lists.end[held];
    let stay = lists.first[held];
    while (stay < end && to[stay] <= after) stay++;
    for (; stay < end; stay++) {
      if (to[stay] <= after || robot[stay] === id) continue;
      if (from[stay] > free && from[stay] > after) {
        opens[count] = free;
        closes[count++] = from[stay];
      }
      if (to[stay] > free) free = to[stay];
      if (free >= before) return count;
    }
    opens[count] = free;
    closes[count] = Infinity;
    return count + 1;
  }

  /** The first step from `earliest` on at which a resource is free for long enough. */
  firstGap(resource: number, earliest: number, steps: number): number {
    const held = this.offset + resource;
    const { from, to, robot, first, end } = this.listsOf(held);
    let start = earliest;
    for (let stay = first[held]; stay < end[held] && from[stay] < start + steps; stay++)
      if (to[stay] > start && robot[stay] !== this.id) start = to[stay];
    return start;
  }

  private listsOf(held: number): StayLists {
    const { table } = this;
    const isPlain = !this.locks && table.edges.hasConflicts[held] + table.closures[held] === 0;
    if (isPlain && !this.vacate?.has(held)) return table.stays;
    if (this.mergedIn[held] !== this.searches) this.merge(held);
    return this.merged;
  }

  private merge(held: number): void {
    const { table, merged } = this;
    this.mergedIn[held] = this.searches;
    merged.clear(held);
    // A robot may always leave the place that it is on.
    const isStart = held === this.offset + this.start;
    this.mergeStays(held, held, this.locks && !isStart);
    for (const other of table.floor.conflicts[held]) this.mergeStays(held, other, this.locks && !isStart);
    if (table.closures[held] > 0 && !isStart) merged.add(held, NOBODY, -Infinity, table.horizon);
    if (this.vacate?.has(held)) merged.add(held, NOBODY, table.soon, table.soon + 1);
  }

  private mergeStays(held: number, source: number, areLocks: boolean): void {
    const { from, to, robot, first, end } = this.table.stays;
    for (let stay = first[source]; stay < end[source]; stay++) {
      if (robot[stay] === this.id) continue;
      if (areLocks && !this.follows.has(robot[stay])) this.merged.add(held, NOBODY, -Infinity, Infinity);
      else this.merged.add(held, NOBODY, from[stay], to[stay]);
    }
  }
}
