// Why no passing order was found: because there is none, or because the search gave up.
import { InputError } from "../../io/input-error.js";
import { bayGapOf, placeLabel, type BuiltFloor } from "../floor/floor.js";
import { Distances } from "../order/distances.js";
import { edgeTable } from "../order/edge-table.js";
import { neighboursOf, solve } from "../order/joint-search.js";
import type { UnplannedJob } from "../order/coordinator.js";
import { robotsLabel, type StartingRobot } from "./setup.js";

/** The search found no passing order for some job, and could not show that there is none. */
export class NoOrderError extends Error {
  override readonly name = "NoOrderError";
}

/** The most jobs, and the most robots for each, that are searched for a proof. */
const MOST_JOBS = 4;
const MOST_ROBOTS = 8;

/** The places of the single track, with no branch and no loop, that is all that a robot at `start` can reach. */
function lineThrough(floor: BuiltFloor, start: number): number[] | undefined {
  const beside = (place: number): number[] => neighboursOf(floor, place);
  const from = (first: number): number[] => {
    const seen = new Set([first]);
    for (const place of seen) for (const next of beside(place)) seen.add(next);
    return [...seen];
  };
  const part = from(start);
  const end = part.find((place) => beside(place).length === 1);
  return end !== undefined && part.every((place) => beside(place).length <= 2) ? from(end) : undefined;
}

/** On a line, robots keep their order. These are the ones that must get beyond the goal, if there is no room for them. */
function crowdedOut(
  floor: BuiltFloor,
  robot: StartingRobot,
  goal: number,
  all: readonly StartingRobot[],
): StartingRobot[] {
  const line = lineThrough(floor, robot.from) ?? [];
  if (line.indexOf(goal) < line.indexOf(robot.from)) line.reverse();
  const ahead = all.filter(({ from }) => line.indexOf(from) > line.indexOf(robot.from));
  return ahead.length > line.length - 1 - line.indexOf(goal) ? ahead : [];
}

/** Robots with which this one can never get from its start to the goal. More robots could only make it harder. */
function provedBlockers(
  floor: BuiltFloor,
  robot: StartingRobot,
  job: UnplannedJob,
  all: readonly StartingRobot[],
): StartingRobot[] {
  const { goal, inTheWay } = job;
  const crowded = crowdedOut(floor, robot, goal, all);
  if (crowded.length > 0) return crowded;
  // The robots may take and leave loads on the way, so a proof must grant them the edges of both states.
  const edges = edgeTable(floor, false);
  const distances = new Distances(edges);
  const others = all.filter((it) => it !== robot);
  const blockers = others.filter(({ id }) => inTheWay.includes(id)).slice(0, MOST_ROBOTS);
  const gap = ({ from }: StartingRobot): number => Math.min(2 ** 30, distances.to(goal, robot)[from]);
  const nearest = others.sort((a, b) => gap(a) - gap(b)).slice(0, MOST_ROBOTS);
  const isImpossible = (rivals: readonly StartingRobot[]): boolean =>
    solve(
      {
        floor,
        edges,
        goal,
        pieces: [robot, ...rivals].map(({ from, fleet }) => ({ place: from, fleet })),
        wayFrom: (place) => distances.way(place, goal, robot),
      },
      true,
    ) === "impossible";
  return (
    (blockers.length < nearest.length ? [blockers, nearest] : [blockers]).find(
      (rivals) => rivals.length > 0 && isImpossible(rivals),
    ) ?? []
  );
}

const bayFor = (floor: BuiltFloor): string =>
  `a passing bay (a dead end at least ${+bayGapOf(floor).toFixed(2)} m clear of the track) or a loop`;

/** Explains jobs that have no route. */
export class Diagnosis {
  /** The jobs for which a proof was sought in vain. */
  private readonly tried = new Set<string>();

  /** @param staying The robots that are never lifted off. */
  constructor(
    private readonly floor: BuiltFloor,
    private readonly robots: readonly StartingRobot[],
    private readonly staying: readonly StartingRobot[],
  ) {}

  /** @throws InputError if one of the jobs can be shown to be impossible from the robots' starts. */
  requirePossible(jobs: readonly UnplannedJob[]): void {
    const { floor, staying, tried } = this;
    for (const job of jobs.slice(0, MOST_JOBS)) {
      const robot = this.robotOf(job.robot);
      if (!staying.includes(robot) || tried.size === tried.add(`${job.robot} ${job.goal}`).size) continue;
      const blockers = provedBlockers(floor, robot, job, staying);
      const [from, to] = [robot.from, job.goal].map((place) => placeLabel(floor, place));
      if (blockers.length > 0)
        throw new InputError(
          `${robotsLabel([robot])} can never get from ${from} to ${to}: it cannot pass ${robotsLabel(blockers)}, and the track has no room to make way; add ${bayFor(floor)} between ${from} and ${to}, or use fewer robots`,
        );
    }
  }

  noOrder([{ robot, goal, inTheWay }, ...others]: readonly UnplannedJob[]): NoOrderError {
    const label = (ids: readonly number[]): string => robotsLabel(ids.map((id) => this.robotOf(id)));
    const past = inTheWay.length > 0 ? ` past ${label(inTheWay)}` : "";
    const more = others.length > 0 ? `, nor for the next job of ${label(others.map((it) => it.robot))}` : "";
    return new NoOrderError(
      `no passing order was found that takes ${label([robot])} to ${placeLabel(this.floor, goal)}${past}${more}; there may be one, but the search is bounded. Start the robots on parking places (layout --as-built shows them), use fewer, or add ${bayFor(this.floor)}`,
    );
  }

  private robotOf(id: number): StartingRobot {
    return this.robots.find((it) => it.id === id) as StartingRobot;
  }
}
