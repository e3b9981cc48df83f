// M* is exponential in the robots that it couples, so it is run on groups that are as small as the cost allows.
// Each group keeps within its allowance. So once no two paths clash, the plan costs at most the inflation times the least.
import { BLOCKING, mStar, type Bounds, type SearchContext } from "./m-star.js";
import { stepsOf, type Path } from "./plan.js";
import type { Traveller } from "./road-map.js";
import { NOBODY } from "./reservation-table.js";

type Members = readonly Traveller[];

interface Group {
  readonly members: Members;
  /** The steps that it may take: at most the inflation times what it needs with the roads to itself. */
  readonly allowance: number;
}

/** How often two robots may clash before their groups are merged for good. Without a limit they could dodge for ever. */
const DODGES = 8;

class Groups {
  readonly paths: Path[] = [];
  private readonly groupOf: Group[] = [];
  /** The robots whose paths have changed since they were last found clear. */
  private readonly unchecked = new Set<Traveller>();
  private readonly clashes = new Map<string, number>();

  constructor(
    private readonly context: SearchContext,
    private readonly robots: Members,
    earlier: readonly Path[],
  ) {
    const kept = new Set(
      robots.filter((robot, i) => earlier[i].length > 0 && stepsOf([earlier[i]]) <= this.allowed([robot])),
    );
    robots.forEach((robot, i) => kept.has(robot) && this.found([robot], [earlier[i]]));
    // They were clear of each other in the earlier plan.
    this.unchecked.clear();
    for (const robot of robots)
      if (!kept.has(robot)) this.found([robot], this.search([robot], [], {}) as Path[]);
    const byIndex = new Map(robots.map((robot) => [robot.index, robot]));
    while (this.unchecked.size > 0) {
      const robot = this.smallestUnchecked();
      const rival = byIndex.get(this.firstRival(robot));
      if (rival) this.resolve(robot, rival);
      else this.unchecked.delete(robot);
    }
  }

  /** Small groups are cheap to plan again, and their new paths may spare a large one the trouble. */
  private smallestUnchecked(): Traveller {
    const sizeOf = ({ index }: Traveller): number => this.groupOf[index].members.length;
    let best: Traveller | undefined;
    for (const robot of this.unchecked) {
      if (!best || sizeOf(robot) < sizeOf(best)) best = robot;
      if (sizeOf(best) === 1) break;
    }
    return best as Traveller;
  }

  private weigh(robots: Members, weight: number): void {
    for (const { index } of robots) this.context.table.weights[index] = weight;
  }

  private firstRival(robot: Traveller): number {
    const { members } = this.groupOf[robot.index];
    const path = this.paths[robot.index];
    // A robot of the group may be in a full ring too, but the group never fills one alone. So outsiders weigh more,
    // and are found first.
    this.weigh(this.robots, 2);
    this.weigh(members, 1);
    this.weigh([robot], 0);
    let rival = NOBODY;
    for (let t = 0; t < path.length && rival === NOBODY; t++) rival = this.context.table.rival(path[t], t);
    this.weigh(this.robots, 1);
    return rival;
  }

  private search(members: Members, avoiding: Members, bounds: Bounds): Path[] | undefined {
    this.weigh(avoiding, BLOCKING);
    this.weigh(members, 0);
    const paths = mStar(this.context, members, bounds);
    this.weigh([...avoiding, ...members], 1);
    return paths;
  }

  private resolve(a: Traveller, b: Traveller): void {
    const pair = a.index < b.index ? `${a.index} ${b.index}` : `${b.index} ${a.index}`;
    const clashes = (this.clashes.get(pair) ?? 0) + 1;
    this.clashes.set(pair, clashes);
    const mayDodge = clashes <= DODGES;
    const groups = [a, b].map(({ index }) => this.groupOf[index]);
    const [small, large] = groups.toSorted((x, y) => x.members.length - y.members.length);
    const both = [...small.members, ...large.members];
    const ways = [
      [a],
      [b],
      ...[small, large].map(({ members }) => members).filter(({ length }) => length > 1),
    ];
    // With inflation, try first for a path that avoids every robot. Without it, the search's tolls find such a path anyway.
    const hasSlack = this.context.inflation > 1;
    if (hasSlack && [a, b].some((robot) => this.dodge([robot], this.robots))) return;
    if (mayDodge && ways.some((movers) => this.dodge(movers, both))) return;

    const atLeast = hasSlack ? 0 : small.allowance + large.allowance;
    const paths = this.search(both, [], { atLeast }) as Path[];
    const smallSteps = stepsOf(paths.slice(0, small.members.length));
    const costsNothing = smallSteps <= small.allowance && stepsOf(paths) - smallSteps <= large.allowance;
    if (mayDodge && costsNothing) this.adopt(both, paths);
    else this.found(both, paths);
  }

  /** Plans some robots of one group round the rest of `others`, if the group's allowance lets them. */
  private dodge(movers: Members, others: Members): boolean {
    const { members, allowance } = this.groupOf[movers[0].index];
    const steps = (robots: Members): number => stepsOf(robots.map(({ index }) => this.paths[index]));
    const atMost = allowance - steps(members) + steps(movers);
    const paths = this.search(movers, others, { atLeast: this.context.inflation === 1 ? atMost : 0, atMost });
    if (paths) this.adopt(movers, paths);
    return paths !== undefined;
  }

  /** The inflation times the steps that some robots need if each has the roads to itself. */
  private allowed(members: Members): number {
    const { places, inflation } = this.context;
    return Math.floor(
      inflation * members.reduce((sum, robot) => sum + robot.stepsLeft(places[robot.index]), 0),
    );
  }

  /** Makes a group of robots whose paths cost no more than they would with no regard for the others. */
  private found(members: Members, paths: Path[]): void {
    const group = { members, allowance: Math.max(stepsOf(paths), this.allowed(members)) };
    for (const { index } of members) this.groupOf[index] = group;
    this.adopt(members, paths);
  }

  private adopt(members: Members, paths: Path[]): void {
    members.forEach((robot, i) => {
      this.context.table.remove(robot.index, this.paths[robot.index] ?? []);
      this.context.table.add(robot.index, (this.paths[robot.index] = paths[i]));
      this.unchecked.add(robot);
    });
  }
}

/**
 * M* with independence detection: the robots' paths, in their order.
 * @param earlier What is left of each robot's path in the last plan, if any. It is the first guess if it is short enough.
 */
export function mStarInGroups(context: SearchContext, robots: Members, earlier: readonly Path[]): Path[] {
  const { paths } = new Groups(context, robots, earlier);
  return robots.map(({ index }) => paths[index]);
}
