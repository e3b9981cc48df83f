import type { Robot } from "./robot.js";

interface Waiting {
  readonly job: { readonly from: number };
  readonly stood: number;
}

interface Queue<T> {
  readonly robots: T[];
  front: number;
}

/** The robots that wait to take the road. Each dock lets them out in the order they came. */
export class Docks<T extends Waiting = Robot> {
  /** The docks with someone waiting, by cell. The one whose front robot has been there longest is first. */
  private readonly queues = new Map<number, Queue<T>>();

  get isEmpty(): boolean {
    return this.queues.size === 0;
  }

  /** How long the longest-waiting front robot has stood. */
  get longestStand(): number {
    const first = this.queues.values().next().value;
    return first ? first.robots[first.front].stood : 0;
  }

  /** Each dock's robots, front first, in the order in which the docks are offered the road. */
  get lines(): T[][] {
    return [...this.queues.values()].map(({ robots, front }) => robots.slice(front));
  }

  add(robot: T): void {
    const { from } = robot.job;
    if (!this.queues.get(from)?.robots.push(robot)) this.queues.set(from, { robots: [robot], front: 0 });
  }

  /** Offers the road to the front robot of each dock, and returns those for which `depart` says yes. */
  release(depart: (robot: T) => boolean): T[] {
    const served: [number, Queue<T>][] = [];
    for (const entry of this.queues) if (depart(entry[1].robots[entry[1].front])) served.push(entry);
    return served.map(([cell, queue]) => {
      this.queues.delete(cell);
      const robot = queue.robots[queue.front++];
      if (queue.front < queue.robots.length) this.queues.set(cell, queue);
      // A busy dock never empties, so those that have left are dropped once they are half of its list.
      if (2 * queue.front > queue.robots.length) queue.front -= queue.robots.splice(0, queue.front).length;
      return robot;
    });
  }
}
