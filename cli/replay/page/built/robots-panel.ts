import { counted, figure } from "../../../../models/io/figure.js";
import { NONE } from "../../built/recording.js";
import type { BuiltReplay } from "../../built/replay.js";
import { byId, element, list, note, terms } from "../dom.js";
import type { BuiltScene } from "./scene.js";

/** The most waiting robots that are listed. A longer list would take too long to rebuild at each step. */
const MOST_WAITS = 100;

function waitOf(replay: BuiltReplay, robot: number, t: number): string | undefined {
  const other = replay.read(robot, "waitsFor", t);
  if (other === NONE) return undefined;
  const isBroken = replay.read(other, "broken", t) !== NONE;
  return `robot ${replay.nameOf(other)}${isBroken ? ", which has broken down" : ""}`;
}

export function aboutRobot(replay: BuiltReplay, robot: number, t: number): string[] {
  const { owner } = replay.facts.robots[robot];
  const title = `Robot ${replay.nameOf(robot)}${owner === undefined ? "" : `, owned by ${owner}`}`;
  const [at, to] = [replay.read(robot, "at", t), replay.read(robot, "moving", t)];
  if (at === NONE) return [title, "Off the floor"];
  const [job, wait] = [replay.jobOf(robot, t), waitOf(replay, robot, t)];
  let waited = 0;
  while (replay.read(robot, "waitsFor", t - waited) !== NONE) waited++;
  return [
    title,
    to === NONE
      ? `At ${replay.placeName(at)}`
      : `Between ${replay.placeName(at)} and ${replay.placeName(to)}`,
    job
      ? `Its job (${job.kind}) is to reach ${replay.placeName(job.to)}, since step ${figure(job.given)}`
      : "It has no job",
    ...(replay.read(robot, "broken", t) === NONE ? [] : ["It has broken down"]),
    ...(wait ? [`It has waited ${counted(waited, "step")}, now for ${wait}`] : []),
  ];
}

const waitingRobots = ({ replay, step, points }: BuiltScene): number[] =>
  [...points.keys()].filter((robot) => replay.read(robot, "waitsFor", step) !== NONE);

export function showCounts(scene: BuiltScene): void {
  const { replay, step, points } = scene;
  const counts = {
    robots: points.filter(Boolean).length,
    waiting: waitingRobots(scene).length,
    "jobs done": replay.facts.jobs.reduce((all, { done = Infinity }) => all + Number(done <= step), 0),
  };
  byId("counts").replaceChildren(
    ...terms(Object.entries(counts).map(([name, count]) => [name, figure(count)])),
  );
}

/** The chosen robot, or else who waits for whom. */
export function showRobots(scene: BuiltScene, choose: (robot: number) => void): void {
  const { replay, step, chosen } = scene;
  const line = (robot: number): HTMLElement => {
    const place = replay.placeName(replay.read(robot, "at", step));
    const text = `Robot ${replay.nameOf(robot)} at ${place} waits for ${waitOf(replay, robot, step)}`;
    return element("button", { onclick: () => choose(robot) }, text);
  };
  const waiting = waitingRobots(scene);
  const [title, ...lines] = chosen === undefined ? ["Waiting"] : aboutRobot(replay, chosen, step);
  const none = note("No robot waits for another at this step. Click a robot to see its job and its way.");
  const body =
    chosen !== undefined ? list(lines) : waiting.length > 0 ? list(waiting, line, MOST_WAITS) : none;
  byId("waits").replaceChildren(element("h2", {}, title), body);
}
