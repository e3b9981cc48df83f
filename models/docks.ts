import type { Robot } from "./robot.js";

interface Queue {
  readonly robots: Robot[];
  front: number;
}

/** The robots that wait to take the road. Each dock lets them out in the order they came. */
export class Docks {
  /** The docks with someone waiting, by cell. The one whose front robot has been there longest is first. */
  private readonly queues = new Map<number, Queue>();

  get isEmpty(): boolean {
    return this.queues.size === 0;
  }

  /** How long the longest-waiting front robot has stood. */
  get longestStand(): number {
    const first = this.queues.values().next().value;
    return first ? first.robots[first.front].stood : 0;
  }

  add(robot: Robot): void {
    const { from } = robot.job;
    if (!this.queues.get(from)?.robots.push(robot)) this.queues.set(from, { robots: [robot], front: 0 });
  }

  /** Offers the road to the front robot of each dock, and returns those for which `depart` says yes. */
  release(depart: (robot: Robot) => boolean): Robot[] {
    const served: [number, Queue][] = [];
    for (const entry of this.queues) if (depart(entry[1].robots[entry[1].front])) served.push(entry);
    return served.map(([cell, queue]) => {
      this.queues.delete(cell);
      if (++queue.front < queue.robots.length) this.queues.set(cell, queue);
      return queue.robots[queue.front - 1];
    });
  }
}
