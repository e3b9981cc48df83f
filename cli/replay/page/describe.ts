import { counted, figure } from "../../../models/io/figure.js";
import { placeName, type Cell, type Network } from "../../../models/network/network.js";
import { whyDocked } from "../dock-waits.js";
import { explain } from "../explain.js";
import { nearest } from "../road-geometry.js";
import { cellAt, type Moment, type Replay } from "../replay.js";
import type { Heat } from "./draw-roads.js";
import type { DrawnStep } from "./draw-robots.js";

interface Shown {
  readonly replay: Replay;
  readonly scene: DrawnStep;
  readonly heat: Heat;
}

export function cellTitle(network: Network, cell: number): string {
  const ring = network.rings.findIndex((cells) => cells.includes(cell));
  return ring < 0
    ? `Lane at ${placeName(network, cell)}`
    : `Ring ${ring}, slot ${network.rings[ring].indexOf(cell)}`;
}

/** Why a robot that has not broken down stayed on its cell in the moment's step. */
function whyStood(replay: Replay, { t, trips, broken }: Moment, id: number, cell: number): string[] {
  const { network } = replay.facts;
  const held = replay.auctionsAt(t).find(({ auction }) => auction.bidders.some((it) => it.id === id));
  if (held) {
    const { rows } = explain(held, replay.facts, (it) => broken.has(it));
    return [`At ring ${held.ring}: ${rows.find(({ bidder }) => bidder.id === id)?.why}`];
  }
  const lane = network.lanes.find(({ cells }) => cells.includes(cell))?.cells ?? [];
  const next = lane.at(lane.indexOf(cell) + 1);
  const ahead = trips.find((it) => cellAt(it, t - 1) === next)?.robot;
  if (ahead !== undefined)
    return [
      `It waited for robot ${ahead}, which ${broken.has(ahead) ? "has broken down" : "was"} on the next cell`,
    ];
  const entering = trips.find((it) => cellAt(it, t) === next)?.robot;
  return entering === undefined
    ? []
    : [`It waited for robot ${entering}, which came out of its dock onto the next cell`];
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
    ...(stood > 0 && !broken ? whyStood(replay, moment, robot.id, cell) : []),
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
      ...whyDocked(replay, scene.moment, cell),
      `${counted(heat.dock[cell], "step")} of waiting over the whole run`,
    ];
  }
  const robot = aboutRobot(viewer, found);
  if (robot.length > 0) return robot;
  return [
    cellTitle(replay.facts.network, found),
    `${counted(heat.road[found], "step")} of waiting on this cell over the whole run`,
  ];
}
