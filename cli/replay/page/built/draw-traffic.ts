// The upper layer of a run as built, drawn for every frame.
import { between, distance, type Point } from "../../../../models/math/geometry.js";
import { NONE } from "../../built/recording.js";
import type { Box } from "../../road-geometry.js";
import { ALARM, GOLD, INK } from "../colours.js";
import { drawNames, type Label } from "../draw-names.js";
import type { Pen } from "../pen.js";
import { BADGES } from "./badges.js";
import type { BuiltScene } from "./scene.js";

const WAITING = "#e8590c";
export const DISPUTED = "#ffc9a3";
export const LOAD = "#8c5632";
/** A longer name is written beside its robot. */
const LONGEST_INSIDE = 3;

/** Large enough for its name where the fleet is small. */
const radiusOf = (pen: Pen, robots: number): number => pen.size(0.38, robots <= 30 ? 8 : 3);

function drawArrow(pen: Pen, from: Point, to: Point, radius: number, colour: string, width: number): void {
  pen.line([from, to], width, colour, width > 2 ? [] : [5, 3]);
  // A chevron sits halfway between its two points.
  const pixels = distance(from, to) * pen.camera.scale;
  const share = Math.max(0.5, 1 - (1.7 * radius) / pixels);
  pen.chevron(between(from, to, 2 * share - 1), to, Math.min(7, 0.7 * radius), Math.max(2, width), colour);
}

function drawChosen(
  pen: Pen,
  { replay, floor, step, points, colourOf }: BuiltScene,
  robot: number,
  radius: number,
): void {
  const [point, job] = [points[robot], replay.jobOf(robot, step)];
  const way = replay.wayAhead(robot, step);
  const { state, stretch = [] } = replay.activityOf(robot, step) ?? {};
  for (const [k, cell] of state === "waiting" ? stretch.entries() : []) {
    pen.disc(floor.cells[cell], pen.size(0.3, 5), DISPUTED);
    if (k > 0) pen.line(floor.line(stretch[k - 1], cell), pen.size(0.6, 10), DISPUTED);
  }
  for (let k = 1; k < way.length; k++)
    pen.line(floor.line(way[k - 1], way[k]), pen.size(0.12, 2.5), colourOf(robot));
  if (job) pen.circle(floor.cells[job.to], radius, 2.5, colourOf(robot));
  if (job?.via !== undefined && !replay.isPastPickup(job, step))
    pen.circle(floor.cells[job.via], radius, 2.5, LOAD);
  if (point) pen.circle(point, radius + 4, 2, INK);
}

function drawRobot(
  pen: Pen,
  { replay, step, colourOf }: BuiltScene,
  robot: number,
  point: Point,
  radius: number,
): void {
  const state = replay.activityOf(robot, step)?.state;
  const waits = replay.waits(robot, step);
  const corner = (side: number): Point => {
    const reach = (0.9 * radius) / pen.camera.scale;
    return { x: point.x + side * reach, y: point.y - reach };
  };
  if (replay.isLoaded(robot, step)) pen.square(corner(-1), 1.1 * radius, LOAD);
  pen.disc(point, radius, state === "broken" ? INK : colourOf(robot));
  if (state === "broken") return pen.cross(point, radius * 0.4, "#fff");
  if (waits) pen.disc(point, radius * (radius >= 8 ? 0.74 : 0.45), "#fff");
  const name = replay.nameOf(robot);
  if (radius >= 8 && name.length <= LONGEST_INSIDE)
    pen.text(name, point, radius * Math.min(1.2, 2.1 / name.length), waits ? INK : "#fff");
  const badge = state && BADGES[state];
  if (!badge) return;
  const size = 0.65 * radius;
  pen.disc(corner(1), size + 1, state === "held" ? ALARM : INK);
  pen.disc(corner(1), size, "#fff");
  if (radius >= 8) pen.text(badge.sign, corner(1), 1.7 * size, INK);
}

/** A name that has no room is left out, and the chosen robot's gets its room first. */
function drawRobotNames(
  pen: Pen,
  { replay, points, chosen }: BuiltScene,
  radius: number,
  taken: readonly Box[],
): void {
  const labels = [...points.keys()]
    .sort((a, b) => Number(b === chosen) - Number(a === chosen))
    .flatMap((robot): Label[] => {
      const [point, name] = [points[robot], replay.nameOf(robot)];
      return point ? [{ ...point, names: name.length > LONGEST_INSIDE ? [name] : [], avoids: [] }] : [];
    });
  drawNames(pen, labels, radius + 2, { colour: INK, taken });
}

/** @param names Where the floor's names are written, which the robots' keep clear of. */
export function drawTraffic(pen: Pen, scene: BuiltScene, names: readonly Box[]): void {
  const { replay, floor, step, points, chosen } = scene;
  const { auctions, waiting = [], steps } = replay.facts;
  const radius = radiusOf(pen, points.length);
  pen.clear();
  for (const [from, to] of replay.closedAt(step)) {
    pen.line(floor.line(from, to), pen.size(0.16, 2), ALARM);
    pen.cross(floor.pointOf({ from, to, share: 0.5 }), pen.size(0.15, 3), ALARM);
  }
  for (const { auction } of auctions.filter(({ t }) => t === step))
    for (const { robot } of auction.payments) {
      const point = points[replay.indexOf(robot)];
      if (point) pen.disc(point, radius + 6, GOLD);
    }
  if (chosen !== undefined) drawChosen(pen, scene, chosen, radius);
  const locked = new Map(
    (step === steps ? waiting : []).map((it) => [replay.indexOf(it.robot), it.waitsFor]),
  );
  points.forEach((point, robot) => {
    const other =
      points[locked.has(robot) ? replay.indexOf(locked.get(robot) ?? NONE) : replay.waitsFor(robot, step)];
    if (point && locked.has(robot)) pen.disc(point, radius + 4, ALARM);
    if (point && other)
      drawArrow(pen, point, other, radius, locked.has(robot) ? ALARM : WAITING, locked.has(robot) ? 3 : 1.5);
  });
  points.forEach(
    (point, robot) => point && pen.camera.sees(point, 1) && drawRobot(pen, scene, robot, point, radius),
  );
  if (radius >= 8) drawRobotNames(pen, scene, radius, names);
}
