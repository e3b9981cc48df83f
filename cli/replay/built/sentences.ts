// What the page says of a robot as built at one step.
import { activityText, briefText, type Names } from "../../../models/as-built/control/activity-text.js";
import { figure } from "../../../models/io/figure.js";
import { capital, shortName } from "../words.js";
import { NONE } from "./recording.js";
import type { BuiltReplay } from "./replay.js";

export const robotName = (replay: BuiltReplay, robot: number): string =>
  robot === NONE ? "another robot" : `robot ${shortName(replay.nameOf(robot))}`;

export const stepName = ({ facts: { liveStep = 0 } }: BuiltReplay, t: number): string =>
  `step ${figure(liveStep + t)}`;

function namesIn(replay: BuiltReplay): Names<number> {
  const { auctions } = replay.facts;
  return {
    robot: (id) => robotName(replay, replay.indexOf(id)),
    stretch: (cells) => replay.places.stretch(cells),
    edge: (cells) => replay.places.edge(cells),
    contest: (index) => `the ${replay.contestNoun} at ${stepName(replay, auctions[index].t)}`,
  };
}

/** The rest of a sentence about the robot: what it does, and why it stands if it does. */
export function doing(replay: BuiltReplay, robot: number, t: number): string {
  const activity = replay.activityOf(robot, t);
  if (activity) return activityText(activity, namesIn(replay));
  const at = replay.read(robot, "at", t);
  if (at === NONE) return "is off the floor";
  if (t === 0) return "stands at its start, as the run has yet to begin";
  const isDriving = replay.read(robot, "moving", t) !== NONE || at !== replay.read(robot, "at", t - 1);
  return isDriving ? "is driving" : "has no state in the trace at this step";
}

/** The robot's line in the list of those that stand. It tells a wait that is not counted from one that is. */
export function sentenceOn(replay: BuiltReplay, robot: number, t: number): string {
  const isHeldBack = replay.activityOf(robot, t)?.state === "held-back";
  const hasNoJob = replay.waits(robot, t) && !replay.losesStep(robot, t) && !isHeldBack;
  return `${capital(robotName(replay, robot))} ${hasNoJob ? "has no job now, and " : ""}${doing(replay, robot, t)}.`;
}

function whereabouts(replay: BuiltReplay, robot: number, t: number): string[] {
  const { places, facts } = replay;
  const [at, to] = [replay.read(robot, "at", t), replay.read(robot, "moving", t)];
  if (at === NONE) return [];
  if (to !== NONE) return [`It is between ${places.place(at)} and ${places.place(to)}.`];
  if (facts.isByEvent) return [`It last reached ${places.place(at)}.`];
  let since = t;
  while (replay.read(robot, "at", since - 1) === at && replay.read(robot, "moving", since - 1) === NONE)
    since--;
  return [`It is at ${places.place(at)}${since < t ? `, since ${stepName(replay, since)}` : ""}.`];
}

function work(replay: BuiltReplay, robot: number, t: number): string[] {
  const [job, activity] = [replay.jobOf(robot, t), replay.activityOf(robot, t)];
  if (!job) {
    const { state, makesWayFor } = activity ?? {};
    if (makesWayFor !== undefined && state !== "making-way")
      return [`It has no job now, and makes way for ${robotName(replay, replay.indexOf(makesWayFor))}.`];
    const isSaid =
      ["idle", "early", "held-back"].includes(state ?? "") || replay.read(robot, "at", t) === NONE;
    return isSaid ? [] : ["It has no job now."];
  }
  const { via, to, kind, loaded } = job;
  const [pickup, goal] = [via, to].map((cell) => (cell === undefined ? "" : replay.places.place(cell)));
  const isPast = replay.isPastPickup(job, t);
  const task = loaded
    ? `take ${isPast ? "its load" : `a load${pickup && ` from ${pickup}`}`} to ${goal}`
    : `reach ${isPast ? goal : `${pickup}, and then ${goal}`}`;
  // The actions of a drop are the end of the job itself, and the time of a drop comes after its job.
  const isOver =
    activity?.state === "dwelling" || (activity?.state === "dropping" && to !== replay.read(robot, "at", t));
  return [`Its ${isOver && job.ended !== t ? "next " : ""}job (${kind}) is to ${task}.`];
}

export interface RobotText {
  readonly title: string;
  readonly doing: string;
  /** What the robot that it waits for is doing. */
  readonly other?: string;
  readonly details: readonly string[];
}

export function aboutRobot(replay: BuiltReplay, robot: number, t: number): RobotText {
  const { owner, agv } = replay.facts.robots[robot];
  const name = capital(robotName(replay, robot));
  const other = replay.waitsFor(robot, t);
  const theirs = other === NONE ? undefined : replay.activityOf(other, t);
  const further = other === NONE ? NONE : replay.waitsFor(other, t);
  const theirText =
    further === NONE
      ? theirs && (theirs.trouble ?? briefText(theirs.state))
      : `waits for ${robotName(replay, further)}`;
  return {
    title: `${name}${agv === undefined ? "" : ` (${shortName(agv)})`}${owner === undefined ? "" : `, owned by ${shortName(owner)}`}`,
    doing: `It ${doing(replay, robot, t)}.`,
    other: theirText && `${capital(robotName(replay, other))} ${theirText}.`,
    details: [...whereabouts(replay, robot, t), ...work(replay, robot, t)],
  };
}
