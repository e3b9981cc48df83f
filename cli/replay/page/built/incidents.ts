// The deadlock, the stops, the closures and the undone jobs of a run as built, in words.
import { counted, figure } from "../../../../models/io/figure.js";
import { NONE } from "../../built/recording.js";
import type { BuiltReplay } from "../../built/replay.js";
import { doing, robotName } from "../../built/sentences.js";
import type { Disturbances, Jam } from "../overview.js";

const STOPS = ["broken", "held", "paused"];

export function deadlockOf(replay: BuiltReplay): Jam | undefined {
  const { waiting } = replay.facts;
  if (!waiting) return undefined;
  const name = (id: number | null): string => (id === null ? "none" : replay.nameOf(replay.indexOf(id)));
  return {
    title: "Deadlock",
    text: `At the last step ${counted(waiting.length, "robot")} wait for each other in a cycle, marked in red.`,
    waits: waiting.map(({ robot, at, waitsFor }) => ({
      robot: name(robot),
      at,
      waitsFor: `robot ${name(waitsFor)}`,
    })),
  };
}

export function disturbancesOf(replay: BuiltReplay): Disturbances {
  const { robots, steps, closures, jobs } = replay.facts;
  const events: Disturbances["events"][number][] = [];
  const add = (t: number, cells: readonly number[], what: string): void => {
    events.push({ t, cells, text: `Step ${figure(t)}: ${what}` });
  };
  for (const { t, edges } of closures.slice(1))
    add(
      t,
      edges.flat(),
      edges.length > 0 ? "the edges marked in red are closed" : "all edges are open again",
    );
  robots.forEach((_, robot) => {
    for (let t = 1; t <= steps; t++) {
      const [was, is] = [replay.read(robot, "at", t - 1), replay.read(robot, "at", t)];
      const [before, now] = [replay.activityOf(robot, t - 1), replay.activityOf(robot, t)];
      const stops =
        now && now.state !== before?.state && STOPS.includes(now.state) && doing(replay, robot, t);
      const what = was === NONE ? is !== NONE && "joins" : is === NONE ? "is taken off" : stops;
      if (what) add(t, [Math.max(was, is)], `${robotName(replay, robot)} ${what}`);
    }
  });
  for (const { robot, to, ended, undone } of jobs)
    if (ended !== undefined && undone)
      add(ended, [to], `the job of ${robotName(replay, robot)} to ${replay.places.place(to)} is ${undone}`);
  return { title: "Incidents", events: events.sort((a, b) => a.t - b.t) };
}
