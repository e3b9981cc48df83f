const FIRST_ROOM = 4;

function doubled(old: Float64Array, least: number): Float64Array {
  const larger = new Float64Array(Math.max(least, 2 * old.length));
  larger.set(old);
  return larger;
}

/**
 * Lists of stays, each sorted by start and then by end. They are kept in flat arrays, since the searches spend most of
 * their time reading them. The stays of a list are those from `first[list]` up to, but not including, `end[list]`.
 */
export class StayLists {
  readonly first: Int32Array;
  readonly end: Int32Array;
  /** By stay: its first step, the step after its last, and its robot's id. Adding a stay may replace these arrays. */
  from: Float64Array = new Float64Array(0);
  to: Float64Array = new Float64Array(0);
  robot: Float64Array = new Float64Array(0);
  private readonly room: Int32Array;
  private used = 0;

  constructor(lists: number) {
    this.first = new Int32Array(lists);
    this.end = new Int32Array(lists);
    this.room = new Int32Array(lists);
  }

  add(list: number, robot: number, from: number, to: number): void {
    if (this.end[list] - this.first[list] === this.room[list]) this.grow(list);
    this.settle(list, this.end[list]++, robot, from, to);
  }

  /** Removes the robot's earliest stay, if it has one. */
  removeFirst(list: number, robot: number): void {
    const { from, to, robot: robots } = this;
    const last = this.end[list] - 1;
    let stay = this.first[list];
    while (stay <= last && robots[stay] !== robot) stay++;
    if (stay > last) return;
    this.end[list] = last;
    for (; stay < last; stay++) {
      from[stay] = from[stay + 1];
      to[stay] = to[stay + 1];
      robots[stay] = robots[stay + 1];
    }
  }

  clear(list: number): void {
    this.end[list] = this.first[list];
  }

  clearAll(): void {
    this.end.set(this.first);
  }

  /** The robot's stay that ends at this step. */
  find(list: number, robot: number, to: number): number {
    for (let stay = this.first[list]; stay < this.end[list]; stay++)
      if (this.robot[stay] === robot && this.to[stay] === to) return stay;
    throw new RangeError(`robot ${robot}: it has no stay that ends at step ${to}; this is a bug`);
  }

  /** Gives a stay a start and an end that are no later than they were. */
  bringForward(list: number, stay: number, from: number, to: number): void {
    this.settle(list, stay, this.robot[stay], from, to);
  }

  /** Writes a stay into a free position, or as far before it as the list's order needs. */
  private settle(list: number, free: number, robot: number, start: number, end: number): void {
    const { from, to, robot: robots } = this;
    const first = this.first[list];
    let stay = free;
    for (; stay > first && (from[stay - 1] === start ? to[stay - 1] > end : from[stay - 1] > start); stay--) {
      from[stay] = from[stay - 1];
      to[stay] = to[stay - 1];
      robots[stay] = robots[stay - 1];
    }
    from[stay] = start;
    to[stay] = end;
    robots[stay] = robot;
  }

  /** Moves a full list to the end of the arrays. Its room doubles, so at most half of them is ever lost to moves. */
  private grow(list: number): void {
    const [first, end, moved] = [this.first[list], this.end[list], this.used];
    this.room[list] = Math.max(FIRST_ROOM, 2 * this.room[list]);
    this.used += this.room[list];
    if (this.used > this.from.length) {
      this.from = doubled(this.from, this.used);
      this.to = doubled(this.to, this.used);
      this.robot = doubled(this.robot, this.used);
    }
    for (const column of [this.from, this.to, this.robot]) column.copyWithin(moved, first, end);
    this.first[list] = moved;
    this.end[list] = moved + end - first;
  }
}
