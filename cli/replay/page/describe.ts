import { counted, figure } from "../../../models/io/figure.js";
import { placeName, type Cell } from "../../../models/network/network.js";
import { nearest } from "../road-geometry.js";
import { cellAt, type Replay } from "../replay.js";
import type { Heat } from "./draw-roads.js";
import type { DrawnStep } from "./draw-robots.js";

interface Shown {
  readonly replay: Replay;
  readonly scene: DrawnStep;
  readonly heat: Heat;
}

function aboutRobot({ replay, scene: { moment } }: Shown, cell: number): string[] {
  const trip = moment.trips.find((it) => cellAt(it, moment.t) === cell);
  const robot = trip && replay.robots.get(trip.robot);
  if (!trip || !robot) return [];
  let stood = 0;
  while (cellAt(trip, moment.t - stood - 1) === cell) stood++;
  const [from, to] = [trip.from, trip.to].map((end) => placeName(replay.facts.network, end));
  const broken = moment.broken.get(robot.id);
  return [
    `Robot ${robot.id}${robot.name === undefined ? "" : ` (${robot.name})`} at step ${figure(moment.t)}`,
    robot.owner === undefined ? robot.kind : `${robot.kind}, owned by ${robot.owner}`,
    `From ${from} to ${to}`,
    ...(broken ? [`Broken down from step ${figure(broken.first)} to ${figure(broken.last)}`] : []),
    ...(stood > 0 ? [`Has stood here for ${counted(stood, "step")}`] : []),
  ];
}

/** What there is to say of the robot, cell or dock nearest a point of the floor. */
export function describe(viewer: Shown, point: Cell, reach: number): string[] {
  const { heat, scene, replay } = viewer;
  const { floor } = scene;
  const docks = [...floor.docks.values()];
  const found = nearest([...floor.cells, ...docks], point, reach);
  if (found === undefined) return [];
  if (found >= floor.cells.length) {
    const { cell, names } = docks[found - floor.cells.length];
    return [
      `Dock ${names.join(", ")}`,
      `${counted(scene.moment.docked.get(cell) ?? 0, "robot")} waiting at step ${figure(scene.moment.t)}`,
      `${counted(heat.dock[cell], "step")} of waiting over the whole run`,
    ];
  }
  const robot = aboutRobot(viewer, found);
  if (robot.length > 0) return robot;
  const ring = replay.facts.network.rings.findIndex((cells) => cells.includes(found));
  return [
    ring < 0 ? "Lane" : `Ring ${ring}, slot ${replay.facts.network.rings[ring].indexOf(found)}`,
    `${counted(heat.road[found], "step")} of waiting on this cell over the whole run`,
  ];
}
